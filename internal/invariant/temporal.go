package invariant

import (
	"slices"

	"rwx/internal/finder/ground"
	"rwx/internal/instance"
	"rwx/internal/model"
	"rwx/term"
)

// In a model with var signatures or fields the states are no atoms: a formula is read in a state, and has no column for it.

// prefixStrategy reads a formula on the first few states of a trace, which need not close a loop.
const prefixStrategy = "toPrefix"

var (
	// promises are the operators on which a few states cannot decide.
	promises = []string{"eventually", "until"}
	// memories are those that a trace which starts anywhere gets wrong.
	memories = []string{"once", "since", "historically", "triggered", "before"}
)

func (v *vocabulary) isTemporal() bool { return v.states.Signature == ground.Time }

func uses(formula *term.Term, operators ...string) bool {
	found := false
	term.Walk(func(t *term.Term) bool {
		found = found || slices.ContainsFunc(operators, t.Is)
		return !found
	}, formula)
	return found
}

// reference returns a signature or field as the model writes it.
func (v *vocabulary) reference(symbol *term.Term, isVar bool) *term.Term {
	if isVar {
		return v.store.Apply("mutable", symbol)
	}
	return symbol
}

func (v *vocabulary) set(signature *model.Signature) *term.Term {
	return v.reference(signature.Symbol, signature.Var)
}

// now returns the formula which says that the present state fits none of the cubes.
func (v *vocabulary) now(cubes []cube) *term.Term {
	var parts []*term.Term
	for _, c := range cubes {
		parts = append(parts, v.excluded(c, nil))
	}
	return v.store.Apply("and", parts...)
}

func (v *vocabulary) temporalSnapshots(in *instance.Instance) []*snapshot {
	var all []*snapshot
	for state := range in.States {
		s := &snapshot{atoms: v.atomsAt(in, state)}
		for _, f := range v.features {
			tuples, _ := in.Lookup(f.symbol, state)
			if f.order {
				tuples = f.tuples(in)
			}
			s.rows = append(s.rows, rowsOf(tuples))
		}
		all = append(all, s)
	}
	return all
}
