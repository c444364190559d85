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

// realTemporalSteps is the length of a real trace. Such models interleave small steps, so it is longer than realSteps.
const realTemporalSteps = 10

// promises are the operators on which a few states cannot decide.
var promises = []string{"eventually", "until"}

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
			if f.offered {
				tuples = f.evaluated(in, state)
			} else if f.order {
				tuples = f.tuples(in)
			} else if f.value != nil {
				tuples = endingIn(tuples, in.Relations[f.value.Symbol.Name()])
			}
			s.rows = append(s.rows, rowsOf(tuples))
		}
		all = append(all, s)
	}
	return all
}

// enumeration returns the members of a var field's last column, if they are all `one` signatures, as those of a program counter are.
func enumeration(field *model.Field) []*model.Signature {
	if !field.Var || len(field.Type) != 1 {
		return nil
	}
	last := field.Type[0][len(field.Type[0])-1]
	if !last.Abstract || slices.ContainsFunc(last.Children, func(child *model.Signature) bool { return !child.One || child.Var }) {
		return nil
	}
	return last.Children
}

// addValues makes a feature of each value, so that a pattern needs no variable to name it.
func (v *vocabulary) addValues(field *model.Field, values []*model.Signature) {
	columns := columnsOf(field)
	for _, value := range values {
		expr := v.store.Apply("dot", v.reference(field.Symbol, true), value.Symbol)
		v.add(&feature{expr: expr, symbol: field.Symbol.Name(), value: value}, columns[:len(columns)-1])
	}
}

// ordersEnum reports whether the field is part of the order that each enum comes with.
func (v *vocabulary) ordersEnum(field *model.Field) bool {
	return v.isTemporal() && field.Owner.Private && len(field.Type) == 1 && field.Type[0][1].Enum
}

// isIdleMember reports whether the signature is one atom of a sort that no field's feature has.
func (v *vocabulary) isIdleMember(s *model.Signature) bool {
	return v.isTemporal() && s.One && !s.Var && !slices.Contains(v.sorts, soleSort(s))
}

func endingIn(tuples, atom instance.Relation) instance.Relation {
	var starts instance.Relation
	for _, tuple := range tuples {
		if last := len(tuple) - 1; len(atom) == 1 && tuple[last] == atom[0][0] {
			starts = append(starts, tuple[:last])
		}
	}
	return starts
}
