package verify

import (
	"slices"
	"strconv"

	"rwx/term"
)

// valuePrefix starts the name of a variable that holds the value of a call.
const valuePrefix = "value$"

// functions replaces each function of first-order logic by its graph, and each constant by a variable.
type functions struct {
	*bench
	constants []*term.Term
	graphs    []*term.Term // an application of each function
}

func (f *functions) remove(t *term.Term) *term.Term {
	return f.bottomUp(t, func(t *term.Term) *term.Term {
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
	})
}

// nameCalls gives a variable to the value of each call in a formula, unless the formula binds what the call depends on.
func (f *functions) nameCalls(atom *term.Term) *term.Term {
	var call *term.Term
	term.Walk(func(t *term.Term) bool {
		if (t.Is("function") || t.Is("atomOf")) && !slices.ContainsFunc(t.Free(), func(v *term.Term) bool { return !atom.HasFree(v) }) {
			call = t
		}
		return true
	}, atom)
	if call == nil {
		return atom
	}
	value := f.store.Variable(valuePrefix+strconv.Itoa(atom.Size()), 1)
	named := f.bottomUp(atom, func(t *term.Term) *term.Term {
		if t == call {
			return value
		}
		return t
	})
	return f.apply("exists", f.store.List(value), f.apply("and", f.nameCalls(f.graph(call, value)), f.nameCalls(named)))
}

// graph says that the call has the value.
func (f *functions) graph(call, value *term.Term) *term.Term {
	if call.Is("atomOf") {
		return f.apply("member", value, f.apply("integerAtom", call.Arg(0)))
	}
	if !slices.ContainsFunc(f.graphs, func(other *term.Term) bool { return other.Arg(0) == call.Arg(0) }) {
		f.graphs = append(f.graphs, call)
	}
	return f.apply("predicate", call.Arg(0), f.store.List(append(slices.Clone(call.Arg(1).Args()), value)...))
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
