package verify

import (
	"slices"

	"rwx/engine"
	"rwx/term"
)

// operatorLaw is a law that an operator declares, and that matching and equality of terms take for granted.
type operatorLaw struct {
	name     string
	operands []string
	declared func(*term.Operator) bool
	// sides returns the terms that the law equates, given an application of the operator to the operands.
	sides func(b *bench, t *term.Term) (left, right *term.Term)
}

var laws = []*operatorLaw{
	{"commutative", []string{"A", "B"}, func(op *term.Operator) bool { return op.Commutative && !op.Binder },
		func(b *bench, t *term.Term) (left, right *term.Term) {
			first, rest := b.halves(t, 1)
			return b.store.Make(t.Op(), first, rest), b.store.Make(t.Op(), rest, first)
		}},
	{"associative", []string{"A", "B", "C"}, func(op *term.Operator) bool { return op.Associative },
		func(b *bench, t *term.Term) (left, right *term.Term) {
			first, rest := b.halves(t, 1)
			most, last := b.halves(t, len(t.Args())-1)
			return b.store.Make(t.Op(), first, rest), b.store.Make(t.Op(), most, last)
		}},
	{"unit", []string{"A", "B"}, func(op *term.Operator) bool { return op.Unit != nil },
		func(b *bench, t *term.Term) (left, right *term.Term) {
			unit := b.store.Make(t.Op().Unit)
			return b.store.Make(t.Op(), unit, t.Arg(0), unit), t.Arg(0)
		}},
}

// halves divides the operands of an application in two, neither of which merges with the operator again.
func (b *bench) halves(t *term.Term, at int) (first, second *term.Term) {
	group := func(operands []*term.Term) *term.Term {
		if len(operands) == 1 {
			return operands[0]
		}
		return b.shielded(b.store.Make(t.Op(), operands...))
	}
	return group(t.Args()[:at]), group(t.Args()[at:])
}

// shielded returns a term with the same value and another operator at its head.
func (b *bench) shielded(t *term.Term) *term.Term {
	switch t.Sort() {
	case formulaSort:
		return b.apply("not", b.apply("not", t))
	case relationSort:
		return b.apply("converse", b.apply("converse", t))
	case exprSort:
		return b.apply("conditional", b.apply("true"), t, t)
	case integerSort:
		return b.apply("integerConditional", b.apply("true"), t, t)
	}
	return t
}

// operatorLaws returns an item, named as in "commutative.meet", for each law that an operator declares.
func operatorLaws(set *engine.Set) []*Item {
	var items []*Item
	store := term.NewStore(set.Signature())
	for _, op := range set.Signature().Operators() {
		for _, law := range laws {
			if !law.declared(op) {
				continue
			}
			var operands []*term.Term
			for _, name := range law.operands {
				operands = append(operands, store.Variable(name, 0))
			}
			pattern := store.Make(op, slices.Clone(operands)...)
			items = append(items, &Item{Rule: &engine.Rule{Name: law.name + "." + op.Name, From: pattern, To: pattern}, law: law})
		}
	}
	return items
}
