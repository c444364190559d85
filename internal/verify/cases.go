package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"

	"rwx/engine"
	"rwx/term"
)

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

// fewTrials is the number below which the parts of the example are put together anew.
const fewTrials = 12

// stages lists the simplest trials first, so that a counterexample is small. count tells how many have been found.
func (b *bench) stages(count func() int) []stage {
	drawn := func(v variety) func(context.Context, *rand.Rand, int) []*trial {
		return func(ctx context.Context, random *rand.Rand, attempt int) []*trial {
			return b.newDraw(random, v, 1+attempt%maxArity).trials(ctx)
		}
	}
	compounds, variants := 8, 3
	if b.inspects || b.rule.From == nil {
		compounds, variants = 24, 8
	}
	if b.rule.From == nil && !b.inspects {
		compounds = 10
	}
	return []stage{
		{maxInstances, 1, func(ctx context.Context, _ *rand.Rand, _ int) []*trial { return b.try(ctx, b.example()) }},
		{12, 300, drawn(plain)},
		{12, 300, drawn(related)},
		{variants, 100, func(ctx context.Context, random *rand.Rand, _ int) []*trial {
			return b.try(ctx, b.newDraw(random, compound, 1).vary(b.example()))
		}},
		{compounds, 600, drawn(compound)},
		{maxPairings, maxPairings, b.withPairing},
		{fewTrials, 600, func(ctx context.Context, random *rand.Rand, _ int) []*trial {
			if !b.inspects || count() >= fewTrials {
				return nil
			}
			return b.try(ctx, b.newDraw(random, plain, 1).recombine(b.example()))
		}},
	}
}

// patience is how many trials in a row may be repeats before a stage ends.
const patience = 24

// trials yields distinct applications of the rule. Past a stage's quota it still takes one that brings a new
// operator, arity or length, since a guard or an attribute may be wrong for just that one.
func (b *bench) trials(ctx context.Context) iter.Seq[*trial] {
	return func(yield func(*trial) bool) {
		seen, features := map[*term.Term]bool{}, map[string]bool{}
		for i, s := range b.stages(func() int { return len(seen) }) {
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
		return b.canonical(b.store.List(b.store.List(t.given...), t.right))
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

// openRelations returns the relations that a law leaves open. The engine may have numbered their names.
func (b *bench) openRelations(t *trial) []*term.Term {
	return slices.DeleteFunc(slices.Clone(t.right.Free()), func(v *term.Term) bool {
		return cmp.Or(b.rule.Sorts[v.Name()], b.rule.Sorts[strings.TrimRight(v.Name(), "0123456789")]) != relationSort
	})
}

// specialised puts terms for some of the relations that a law leaves open.
func (d *draw) specialised(t *trial) *trial {
	special := *t
	for _, variable := range d.openRelations(t) {
		if d.variety == compound && !d.oneIn(3) {
			value := d.value("Q", relationSort, 2, nil, 1+d.random.IntN(2))
			special.right = d.store.Substitute(special.right, []*term.Term{variable}, []*term.Term{value})
		}
	}
	if !d.typing.fits(special.right) {
		return t
	}
	return &special
}

// maxPairings is enough to give each of two open relations each of the six pairings.
const maxPairings = 12

// withPairing puts a function between points and pairs, or its converse, for a relation that a law leaves open.
// These are infinite in a way that no table is: `id <> id` is total and one-to-one, but not onto.
func (b *bench) withPairing(ctx context.Context, random *rand.Rand, attempt int) []*trial {
	if b.rule.From != nil {
		return nil
	}
	var pairings []*term.Term
	for _, function := range []*term.Term{b.apply("fork", b.apply("id"), b.apply("id")), b.apply("first"), b.apply("second")} {
		pairings = append(pairings, function, b.apply("converse", function))
	}
	trials := b.newDraw(random, plain, 1).trials(ctx)
	for i, t := range trials {
		open := b.openRelations(t)
		if at := attempt / len(pairings); at < len(open) {
			special := *t
			special.right = b.store.Substitute(t.right, open[at:at+1], []*term.Term{pairings[attempt%len(pairings)]})
			trials[i] = &special
		}
	}
	return trials
}
