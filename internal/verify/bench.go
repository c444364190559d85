package verify

import (
	"context"
	"hash/fnv"
	"math/rand/v2"
	"slices"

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

	hadLongTraces bool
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
