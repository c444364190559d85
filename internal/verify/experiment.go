package verify

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"rwx/internal/eval"
	"rwx/term"
)

// experiment is some closed formulas, compiled together so that they agree on the shapes of their symbols.
type experiment struct {
	program   *eval.Program
	selectors []*term.Term // for each formula, the predicate that switches it on
	// fresh lists the symbols whose values a rule may choose.
	fresh, alloySymbols, varying []*term.Term
	texts                        []string
	counts, varies               bool                        // whether integers matter, and time
	columns                      map[*term.Term][]*term.Term // the bounds that a declaration gives to the columns of a field
	unlisted                     bool                        // whether it can reach integers that a world does not list
	timed, loops                 bool                        // whether the atoms are instants, and whether they go round
	budget, steps                int                         // for one evaluation, and those spent on all
}

const (
	stepsOfOneStructure = 400_000
	stepsOfSetUp        = 100 // what an evaluation costs before it starts
)

var errCostly = errors.New("the evaluation is over its budget even in the smallest structures")

func (b *bench) compile(ctx context.Context, formulas ...*term.Term) (*experiment, error) {
	e := &experiment{budget: stepsOfOneStructure, columns: map[*term.Term][]*term.Term{}}
	var parts []*term.Term
	for i, formula := range formulas {
		selector := b.predicate("question$"+strconv.Itoa(i), nil)
		e.selectors = append(e.selectors, selector.Arg(0))
		parts = append(parts, b.apply("implies", selector, b.closed(formula)))
	}
	whole := b.apply("and", parts...)
	e.timed = isTimed(whole) || mentions(whole, "mutable") && slices.ContainsFunc(symbolsOf(whole), func(s *term.Term) bool {
		return strings.HasSuffix(s.Name(), historySuffix)
	})
	e.loops = mentions(whole, temporalOperators...) || slices.ContainsFunc(symbolsOf(whole), func(s *term.Term) bool {
		return s.Name() == timePrefix+"back" || s.Name() == timePrefix+"loop"
	})
	whole = b.withAlloyIntegers(b.withInstants(whole))
	e.unlisted = usesIntegers(whole) || mentions(whole, "univ", "iden", "reflexiveClosure")
	if bounded := b.overAtoms(whole); bounded != whole && (e.timed || mentions(whole, "higherOrder")) {
		if e.unlisted {
			return e, errors.New("its points must range over the listed atoms, but it speaks of all integers")
		}
		whole = bounded
	}
	e.survey(whole)
	var err error
	e.program, err = eval.CompileOpen(ctx, b.set, b.store, whole)
	return e, err
}

// mentions reports whether an operator with one of the names or tags occurs.
func mentions(t *term.Term, words ...string) bool {
	return slices.ContainsFunc(operatorsOf(t), func(op *term.Operator) bool {
		return slices.ContainsFunc(words, func(word string) bool { return op.Name == word || slices.Contains(op.Tags, word) })
	})
}

// allAtoms names the set of the atoms that a world lists.
const allAtoms = "Atoms$"

// overAtoms lets points range over the listed atoms only, since a quantifier over relations cannot reach beyond them,
// and no other point is an instant.
func (b *bench) overAtoms(t *term.Term) *term.Term {
	connectives := map[string]string{"forall": "implies", "exists": "and", "forallIn": "and", "existsIn": "and"}
	return b.bottomUp(t, func(t *term.Term) *term.Term {
		if connectives[t.Name()] == "" {
			return t
		}
		args := slices.Clone(t.Args())
		for _, x := range t.Bound() {
			if strings.HasPrefix(x.Name(), valuePrefix) {
				continue
			}
			args[1] = b.apply(connectives[t.Name()], b.apply("member", x, b.store.Symbol(allAtoms, 1)), args[1])
		}
		return b.store.Make(t.Op(), args...)
	})
}

// bottomUp changes each application in a term, the innermost first.
func (b *bench) bottomUp(t *term.Term, change func(*term.Term) *term.Term) *term.Term {
	if t.Op() == nil {
		return t
	}
	args := slices.Clone(t.Args())
	for i := range args {
		args[i] = b.bottomUp(args[i], change)
	}
	if t = b.store.Make(t.Op(), args...); t.Op() == nil {
		return t
	}
	return change(t)
}

func (b *bench) closed(formula *term.Term) *term.Term { return b.forall(formula.Free(), formula) }

func factors(bound *term.Term) []*term.Term {
	if bound.Is("product") || bound.Is("arrow") {
		return append(factors(bound.Arg(0)), factors(bound.Arg(len(bound.Args())-1))...)
	}
	return []*term.Term{bound}
}

func usesIntegers(formula *term.Term) bool {
	return mentions(formula, "integers", "indices", "intNext", "sequence", "finite") ||
		slices.ContainsFunc(operatorsOf(formula), func(op *term.Operator) bool { return op.Result == integerSort || op.Name == "atomOf" })
}

func (e *experiment) survey(formula *term.Term) {
	e.varies, e.counts = mentions(formula, temporalOperators...), usesIntegers(formula)
	term.Walk(func(t *term.Term) bool {
		switch {
		case t.Is("string"):
			e.texts = append(e.texts, t.Arg(0).Name())
		case t.Is("field") && t.Arg(1).Kind() == term.Symbol:
			e.columns[t.Arg(1)] = append([]*term.Term{t.Arg(2)}, factors(t.Arg(4))...)
		case t.Is("mutable"):
			e.varying = append(e.varying, t.Arg(0))
		case t.Op() == term.List:
			return true
		}
		for i, arg := range t.Args() {
			for _, item := range flatten([]*term.Term{arg}) {
				if item.Kind() == term.Symbol && t.Op().Param(i).Sort == exprSort && !slices.Contains(e.alloySymbols, item) {
					e.alloySymbols = append(e.alloySymbols, item)
				}
			}
		}
		return true
	}, formula)
}

// holds evaluates one of the formulas. The tables, if any, take the place of the world's.
func (e *experiment) holds(ctx context.Context, formula int, w *world, tables map[*term.Term]eval.Table) (bool, error) {
	s := &eval.Structure{Instance: w.instance(e), Tables: map[*term.Term]eval.Table{}}
	for _, symbol := range e.program.Symbols() {
		switch at := slices.Index(e.selectors, symbol.Term); {
		case symbol.Alloy:
		case at >= 0:
			s.Tables[symbol.Term] = func([]int) bool { return at == formula }
		case tables[symbol.Term] != nil:
			s.Tables[symbol.Term] = tables[symbol.Term]
		default:
			s.Tables[symbol.Term] = w.table(symbol.Term, e)
		}
	}
	s.Options = eval.Options{Budget: e.budget, ListedRelations: true, Arbitrary: true}
	holds, err := e.program.HoldsIn(ctx, s)
	if e.steps += s.Steps + stepsOfSetUp + len(w.old.trail); s.Steps > e.budget {
		err = errCostly
	}
	return holds, err
}
