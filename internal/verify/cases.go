package verify

import (
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"

	"rwx/engine"
	"rwx/term"
)

// bench holds what the check of one rule works with. It is not safe for concurrent use.
type bench struct {
	*schema
	set    *engine.Set
	store  *term.Store
	typing typing
	bySort map[term.Sort][]*term.Operator
	// rewrite stands in for the engine where the rule is an operator's law.
	rewrite func(b *bench, subject *term.Term) (left, right *term.Term)
	runs    map[string]*engine.Run // by their flags
	fault   error                  // the first error of the rule's own expressions
}

func newBench(set *engine.Set, rule *engine.Rule) *bench {
	b := &bench{schema: newSchema(set.Signature(), rule), set: set, store: term.NewStore(set.Signature()),
		bySort: map[term.Sort][]*term.Operator{}, runs: map[string]*engine.Run{}}
	b.typing = typing{declared: b.declaredArity(), defined: b.defined, known: map[*term.Term]int{}}
	return b
}

// declaredArity reads the attribute `arity` through a rule, which is the engine's only way to it.
func (b *bench) declaredArity() func(*term.Term) int {
	var reader *engine.Rule
	return func(t *term.Term) int {
		if reader == nil {
			spec := engine.Spec{From: "X", To: "atom(num(n))", Let: []string{"n = arity(X)"}}
			if reader, _ = b.set.Compile("arity", spec); reader == nil {
				return illTyped
			}
		}
		result, err := b.run(&setting{}).Rewrite(context.Background(), reader, t)
		if err != nil {
			return illTyped
		}
		return result.Arg(0).Arg(0).Value()
	}
}

// definition unfolds an operator whose meaning restricts its arguments: by a guard, as that of proj(n, i) does,
// or by the arities that it gives them. It is nil if the guard fails.
func (b *bench) definition(t *term.Term) (_ *term.Term, restricts bool) {
	if t.Op() == nil || t.Sort() != relationSort && t.Sort() != formulaSort {
		return nil, false
	}
	meaning := b.set.Rule("meaning." + t.Name())
	if meaning == nil || meaning.Spec.When == "" && !slices.ContainsFunc(t.Op().Params, func(p term.Param) bool { return p.Sort == exprSort }) {
		return nil, false
	}
	if t.Sort() == relationSort {
		t = b.apply("apply", b.store.Fresh("u", 1, t.Free()), t, b.store.Fresh("v", 1, t.Free()))
	}
	definition, _ := b.run(&setting{}).Rewrite(context.Background(), meaning, t)
	return definition, true
}

func (b *bench) defined(t *term.Term) bool {
	definition, restricts := b.definition(t)
	return !restricts || definition != nil && (t.Sort() == relationSort || slices.Contains(operatorsOf(definition), t.Op()) || b.typing.fits(definition))
}

func (b *bench) apply(operator string, args ...*term.Term) *term.Term {
	return b.store.Make(b.store.Signature().Operator(operator), args...)
}

func (b *bench) predicate(name string, points []*term.Term) *term.Term {
	return b.apply("predicate", b.store.Symbol(name, 0), b.store.List(points...))
}

// random returns a generator that depends only on the rule's name and the purpose.
func (b *bench) random(purpose uint64) *rand.Rand {
	hash := fnv.New64a()
	hash.Write([]byte(b.rule.Name))
	return rand.New(rand.NewPCG(hash.Sum64(), purpose))
}

// setting is what a rule is applied to.
type setting struct {
	subjects     []*term.Term // one for a rewrite; what the `for` patterns match for a law
	given, scope []*term.Term
	flags        []string
}

// trial is one application of a rule.
type trial struct {
	*setting
	sort        term.Sort
	left, right *term.Term // a law has only a right side
	// general is a trial of which this one is an instance, so that one proof serves both; it may be this one.
	general *trial
}

// stepsOfOneRule bounds the strategies that a guard calls.
const stepsOfOneRule = 100_000

func (b *bench) run(s *setting) *engine.Run {
	options := engine.Options{Given: s.given, Flags: s.flags, Scope: s.scope, MaxSteps: stepsOfOneRule}
	if len(s.given)+len(s.scope) > 0 {
		return b.set.NewRun(b.store, options)
	}
	key := strings.Join(s.flags, " ")
	if b.runs[key] == nil {
		b.runs[key] = b.set.NewRun(b.store, options)
	}
	return b.runs[key]
}

// hasNamesakes reports whether two symbols differ only in rank, as no two of a model do.
func hasNamesakes(s *setting) bool {
	seen := map[string]bool{}
	return slices.ContainsFunc(symbolsOf(slices.Concat(s.subjects, s.given)...), func(symbol *term.Term) bool {
		taken := seen[symbol.Name()]
		seen[symbol.Name()] = true
		return taken
	})
}

// maxInstances bounds the instances of a law that one setting contributes.
const maxInstances = 3

// try applies the rule, as the engine would in a translation.
func (b *bench) try(ctx context.Context, s *setting) []*trial {
	if s == nil || !b.typing.fits(s.subjects...) || !b.typing.fits(s.given...) || hasNamesakes(s) {
		return nil
	}
	t := trial{setting: s, sort: formulaSort}
	results, err := []*term.Term{nil}, error(nil)
	switch {
	case b.rule.From == nil:
		results, err = b.run(s).Instances(ctx, b.rule, s.subjects...)
		results = slices.DeleteFunc(results, func(t *term.Term) bool { return !b.typing.fits(t) })
	case b.rewrite != nil:
		t.sort = b.rootSort(b.rule.From)
		t.left, results[0] = b.rewrite(b, s.subjects[0])
	default:
		t.sort, t.left = b.rootSort(b.rule.From), s.subjects[0]
		results[0], err = b.run(s).Rewrite(ctx, b.rule, t.left)
	}
	if err != nil {
		if b.fault == nil && !errors.Is(err, engine.ErrFailed) {
			b.fault = err
		}
		return nil
	}
	var trials []*trial
	for _, result := range results[:min(len(results), maxInstances)] {
		next := t
		next.right, next.general = result, &next
		trials = append(trials, &next)
	}
	return trials
}

// stage is a way to find trials, and how many to look for.
type stage struct {
	wanted, attempts int
	next             func(ctx context.Context, random *rand.Rand, attempt int) []*trial
}

// stages lists the simplest trials first, so that a counterexample is small.
func (b *bench) stages() []stage {
	drawn := func(v variety) func(context.Context, *rand.Rand, int) []*trial {
		return func(ctx context.Context, random *rand.Rand, attempt int) []*trial {
			return b.newDraw(random, v, 1+attempt%maxArity).trials(ctx)
		}
	}
	compounds, variants := 8, 3
	if b.inspects || b.rule.From == nil {
		compounds, variants = 24, 8
	}
	return []stage{
		{maxInstances, 1, func(ctx context.Context, _ *rand.Rand, _ int) []*trial { return b.try(ctx, b.example()) }},
		{12, 300, drawn(plain)},
		{12, 300, drawn(related)},
		{variants, 100, func(ctx context.Context, random *rand.Rand, _ int) []*trial {
			return b.try(ctx, b.newDraw(random, compound, 1).vary(b.example()))
		}},
		{compounds, 600, drawn(compound)},
	}
}

// patience is how many trials in a row may be repeats before a stage ends.
const patience = 24

// trials yields distinct applications of the rule. Past a stage's quota it still takes one that brings a new
// operator, arity or length, since a guard or an attribute may be wrong for just that one.
func (b *bench) trials(ctx context.Context) iter.Seq[*trial] {
	return func(yield func(*trial) bool) {
		seen, features := map[*term.Term]bool{}, map[string]bool{}
		for i, s := range b.stages() {
			var found []*trial
			random, idle := b.random(uint64(i)), 0
			for attempt := 0; attempt < s.attempts && idle < patience && ctx.Err() == nil; attempt++ {
				for _, t := range s.next(ctx, random, attempt) {
					key := b.key(t)
					if novel := b.notice(features, t); seen[key] || len(found) >= s.wanted && !novel {
						idle++
					} else {
						seen[key], found, idle = true, append(found, t), 0
					}
				}
			}
			slices.SortStableFunc(found, func(s, t *trial) int { return b.key(s).Size() - b.key(t).Size() })
			if slices.ContainsFunc(found, func(t *trial) bool { return !yield(t) }) {
				return
			}
		}
	}
}

func (b *bench) key(t *trial) *term.Term {
	if t.left == nil {
		return b.store.List(b.store.List(t.given...), t.right)
	}
	return b.store.List(b.store.List(t.given...), t.left, t.right, b.store.Text(strings.Join(t.flags, " ")))
}

// notice records what a guard or let could tell the trial by, and reports whether any of it is new.
func (b *bench) notice(features map[string]bool, t *trial) (novel bool) {
	if !b.inspects {
		return false
	}
	term.Walk(func(part *term.Term) bool {
		feature := fmt.Sprint(part.Kind(), part.Rank(), part.Value())
		if part.Op() != nil {
			feature = fmt.Sprint(part.Name(), min(len(part.Args()), maxArity))
		}
		novel, features[feature] = novel || !features[feature], true
		return true
	}, t.subjects...)
	return novel
}

func (d *draw) trials(ctx context.Context) []*trial {
	d.fill()
	trials := d.try(ctx, d.mend())
	if d.variety == plain || len(trials) == 0 {
		return trials
	}
	if len(trials) == 1 {
		if general := d.try(ctx, d.generalised(trials[0].setting)); len(general) == 1 {
			trials[0].general = general[0]
		}
	}
	if d.rule.From == nil {
		for i, t := range trials {
			trials[i] = d.specialised(t)
		}
	}
	return trials
}

// generalised returns the setting with a symbol in place of each formula and relation that no let looks into.
func (d *draw) generalised(s *setting) *setting {
	for _, h := range d.holes {
		if h.bound || h.nameOnly || d.computesFrom(h) {
			continue
		}
		hint := strings.TrimSuffix(h.name, "s") + "0"
		values := slices.Clone(d.values[h])
		for i, value := range values {
			switch {
			case h.sort == formulaSort:
				values[i] = d.predicate(d.name(hint), value.Free())
			case h.sort == relationSort:
				values[i] = d.relationOver(hint, value.Free())
			case h.sort == exprSort && len(value.Free()) == 0:
				values[i] = d.store.Symbol(d.name(hint), d.typing.arity(value))
			case h.sort == pointSort && !d.inspects && len(h.under) == 0:
				values[i] = d.store.Variable(d.name(hint), 1)
			}
		}
		d.values[h] = values
	}
	general := d.setting()
	if general != nil {
		general.flags = s.flags
	}
	return general
}

// specialised puts terms for some of the relations that a law leaves open. They can be infinite in ways that
// a table cannot, as `id <> id` is.
func (d *draw) specialised(t *trial) *trial {
	special := *t
	for _, variable := range t.right.Free() {
		if d.rule.Sorts[variable.Name()] == relationSort && d.variety == compound && !d.oneIn(3) {
			value := d.value("Q", relationSort, 2, nil, 1+d.random.IntN(2))
			if d.oneIn(3) {
				value = d.pairing()
			}
			special.right = d.store.Substitute(special.right, []*term.Term{variable}, []*term.Term{value})
		}
	}
	if !d.typing.fits(special.right) {
		return t
	}
	return &special
}

// pairing draws one of the functions between points and pairs: each is total, and either one-to-one or onto.
func (d *draw) pairing() *term.Term {
	function := pick(d.random, []*term.Term{d.apply("fork", d.apply("id"), d.apply("id")), d.apply("first"), d.apply("second")})
	if d.oneIn(2) {
		return d.apply("converse", function)
	}
	return function
}
