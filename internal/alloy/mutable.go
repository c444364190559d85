package alloy

import (
	"slices"

	"rwx/internal/alloy/check"
	"rwx/internal/model"
	"rwx/term"
)

// invariant is a statement that holds in every state, unlike a fact.
func (l *lowering) invariant(label string, formula *term.Term) model.Statement {
	if l.varies(formula) {
		formula = l.apply("always", formula)
	}
	return model.Statement{Label: label, Formula: formula, Pos: l.site}
}

func (l *lowering) declareInitially(label string, formula *term.Term) {
	l.model.Declarations = append(l.model.Declarations, model.Statement{Label: label, Formula: formula, Pos: l.site})
}

// declareTimeline comes last, when all that the model says has been lowered.
func (l *lowering) declareTimeline() {
	if l.model.Temporal {
		l.site = l.model.Declarations[0].Pos
		l.declareInitially("time", l.apply("timeline"))
	}
}

// varies tells whether a formula's value can depend on the state.
func (l *lowering) varies(formula *term.Term) bool {
	return l.model.Temporal && mentions(formula, "mutable", "before")
}

func mentions(whole *term.Term, operators ...string) (found bool) {
	term.Walk(func(t *term.Term) bool {
		found = found || slices.ContainsFunc(operators, t.Is)
		return !found
	}, whole)
	return found
}

// declareWithinType keeps a field whose bound looks ahead among the present atoms of its type, as the Analyzer does.
func (l *lowering) declareWithinType(label string, field *check.Field, bound *term.Term) {
	if !l.model.Temporal || !mentions(bound, "prime") {
		return
	}
	var products []*term.Term
	for _, classes := range field.Type.Products() {
		product := l.class(classes[0])
		for _, class := range classes[1:] {
			product = l.apply("product", product, l.class(class))
		}
		products = append(products, product)
	}
	l.addDeclaration(label, l.apply("in", l.field(field), l.union(products)))
}

// varyingUniv is what `univ` names if a top-level signature varies. The operator univ then holds the atoms of all states.
func (l *lowering) varyingUniv() *term.Term {
	return l.union(append(each(l.topLevel(), l.signature), l.apply("integers"), l.apply("strings")))
}

func (l *lowering) varyingIden() *term.Term {
	return l.apply("domainRestriction", l.varyingUniv(), l.apply("iden"))
}

// manyVarying is the most signatures that are each kept from all before them. More are kept apart by halves, which spares the pairs.
const manyVarying = 8

// An atom may leave a var signature and come back, but it never moves to another top-level
// signature, to another extension of its parent, or between an extension and the rest of the parent.

func (l *lowering) declareLifelongTopLevel(topLevel []*model.Signature) {
	varying := slices.DeleteFunc(slices.Clone(topLevel), func(s *model.Signature) bool { return !s.Var })
	if len(varying) == 0 {
		return
	} else if half := len(varying) / 2; len(varying) > manyVarying {
		l.declareLifelongTopLevel(varying[:half])
		l.declareLifelongTopLevel(varying[half:])
		l.site = varying[half].Pos
		l.declareNoMoves(varying[half].Name, l.union(each(varying[half:], l.signature)), l.union(each(varying[:half], l.signature)))
		return
	}
	earlier := l.signature(varying[0])
	for _, signature := range varying[1:] {
		l.site = signature.Pos
		l.declareNoMoves(signature.Name, l.signature(signature), earlier)
		earlier = l.apply("union", earlier, l.signature(signature))
	}
}

func (l *lowering) declareLifelongExtension(signature *model.Signature) {
	l.declareNoMoves(signature.Name, l.signature(signature), l.apply("difference", l.signature(signature.Parent), l.signature(signature)))
}

func (l *lowering) declareNoMoves(label string, some, others *term.Term) {
	atom := l.store.Fresh("x", 1)
	for _, move := range [][2]*term.Term{{some, others}, {others, some}} {
		staysOut := l.apply("always", l.apply("not", l.apply("in", atom, move[1])))
		l.addDeclaration(label, l.forAllAtoms(atom, move[0], staysOut))
	}
}
