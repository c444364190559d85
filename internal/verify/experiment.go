package verify

import (
	"context"
	"errors"
	"slices"
	"strconv"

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
	counts, temporal             bool // whether integers matter, and time
	budget, steps                int  // for one evaluation, and those spent on all
}

const (
	stepsOfOneStructure = 400_000
	stepsOfSetUp        = 100 // what an evaluation costs before it starts
)

var errCostly = errors.New("the evaluation is over its budget even in the smallest structures")

func (b *bench) compile(ctx context.Context, formulas ...*term.Term) (*experiment, error) {
	e := &experiment{budget: stepsOfOneStructure}
	var parts []*term.Term
	for i, formula := range formulas {
		selector := b.predicate("question$"+strconv.Itoa(i), nil)
		e.selectors = append(e.selectors, selector.Arg(0))
		parts = append(parts, b.apply("implies", selector, b.closed(formula)))
	}
	whole := b.apply("and", parts...)
	e.survey(whole)
	if bounded := b.overAtoms(whole); bounded != whole && mentions(whole, "higherOrder") {
		if e.counts || mentions(whole, "univ", "iden", "reflexiveClosure") {
			return e, errors.New("it quantifies over the relations on infinitely many atoms")
		}
		whole, e.alloySymbols = bounded, append(e.alloySymbols, b.store.Symbol(allAtoms, 1))
	}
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

// overAtoms lets points range over the listed atoms only, since a quantifier over relations cannot reach beyond them.
func (b *bench) overAtoms(t *term.Term) *term.Term {
	if t.Op() == nil {
		return t
	}
	args := slices.Clone(t.Args())
	for i := range args {
		args[i] = b.overAtoms(args[i])
	}
	connective := map[string]string{"forall": "implies", "exists": "and", "forallIn": "and", "existsIn": "and"}[t.Name()]
	if connective != "" {
		for _, x := range t.Bound() {
			args[1] = b.apply(connective, b.apply("member", x, b.store.Symbol(allAtoms, 1)), args[1])
		}
	}
	return b.store.Make(t.Op(), args...)
}

func (b *bench) closed(formula *term.Term) *term.Term { return b.forall(formula.Free(), formula) }

func (e *experiment) survey(formula *term.Term) {
	term.Walk(func(t *term.Term) bool {
		e.temporal = e.temporal || t.Op() != nil && slices.Contains(temporalOperators, t.Name())
		e.counts = e.counts || t.Sort() == integerSort || t.Op() != nil && slices.Contains([]string{"integers", "indices", "intNext", "sequence", "finite"}, t.Name())
		switch {
		case t.Is("string"):
			e.texts = append(e.texts, t.Arg(0).Name())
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
	s.Options = eval.Options{Budget: e.budget, ListedRelations: true}
	holds, err := e.program.HoldsIn(ctx, s)
	if e.steps += s.Steps + stepsOfSetUp + len(w.old.trail); s.Steps > e.budget {
		err = errCostly
	}
	return holds, err
}

// functions replaces each function of first-order logic by its graph, and each constant by a variable.
type functions struct {
	*bench
	constants []*term.Term
	graphs    []*term.Term // an application of each function
}

func (f *functions) remove(t *term.Term) *term.Term {
	if t.Op() == nil {
		return t
	}
	args := slices.Clone(t.Args())
	for i := range args {
		args[i] = f.remove(args[i])
	}
	t = f.store.Make(t.Op(), args...)
	switch {
	case t.Is("function") && len(t.Arg(1).Args()) == 0:
		constant := f.store.Variable(t.Arg(0).Name()+"$", 1)
		if !slices.Contains(f.constants, constant) {
			f.constants = append(f.constants, constant)
		}
		return constant
	case t.Sort() == formulaSort:
		return f.nameCalls(t)
	}
	return t
}

func (f *functions) nameCalls(atom *term.Term) *term.Term {
	var call *term.Term
	term.Walk(func(t *term.Term) bool {
		if t.Is("function") && !slices.ContainsFunc(t.Free(), func(v *term.Term) bool { return !atom.HasFree(v) }) {
			call = t
		}
		return true
	}, atom)
	if call == nil {
		return atom
	}
	if !slices.ContainsFunc(f.graphs, func(other *term.Term) bool { return other.Arg(0) == call.Arg(0) }) {
		f.graphs = append(f.graphs, call)
	}
	value := f.store.Variable("value$"+strconv.Itoa(atom.Size()), 1)
	graph := f.apply("predicate", call.Arg(0), f.store.List(append(slices.Clone(call.Arg(1).Args()), value)...))
	return f.apply("exists", f.store.List(value), f.apply("and", f.nameCalls(graph), f.nameCalls(f.replaced(atom, call, value))))
}

func (b *bench) replaced(t, old, replacement *term.Term) *term.Term {
	if t == old {
		return replacement
	}
	if t.Op() == nil {
		return t
	}
	args := slices.Clone(t.Args())
	for i := range args {
		args[i] = b.replaced(args[i], old, replacement)
	}
	return b.store.Make(t.Op(), args...)
}

// totality says that the graphs of the chosen functions give one value for all arguments.
func (f *functions) totality(chosen func(symbol *term.Term) bool) []*term.Term {
	var formulas []*term.Term
	for _, call := range f.graphs {
		if !chosen(call.Arg(0)) {
			continue
		}
		y, z, _ := f.threePoints()
		var xs []*term.Term
		for range call.Arg(1).Args() {
			xs = append(xs, f.store.Fresh("x", 1, xs))
		}
		gives := f.apply("predicate", call.Arg(0), f.store.List(append(slices.Clone(xs), z)...))
		only := f.forall([]*term.Term{z}, f.apply("iff", gives, f.apply("same", y, z)))
		formulas = append(formulas, f.forall(xs, f.apply("exists", f.store.List(y), only)))
	}
	return formulas
}
