package alloy

import (
	"slices"

	"rwx/internal/alloy/check"
	"rwx/internal/alloy/syntax"
	"rwx/internal/alloy/types"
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

// varies tells whether a formula's value can depend on the state. univ does if a top-level signature is var.
func (l *lowering) varies(formula *term.Term) bool {
	found := false
	term.Walk(func(t *term.Term) bool {
		found = found || t.Is("mutable") || t.Is("before") || l.varying[nil] && (t.Is("univ") || t.Is("iden") || t.Is("reflexiveClosure"))
		return !found
	}, formula)
	return found
}

// varyingSigs returns the var signatures, and those that the Analyzer keeps as mere names for
// something var: an abstract signature with one extension, and `sig U = A + B`.
// The key nil stands for univ.
func varyingSigs(sigs []*check.Sig) map[*check.Sig]bool {
	varying, extensions := map[*check.Sig]bool{}, map[*check.Sig][]*check.Sig{}
	for _, sig := range slices.Backward(sigs) {
		varying[sig] = sig.Var || sig.Abstract && len(extensions[sig]) == 1 && varying[extensions[sig][0]]
		switch {
		case len(sig.Parents) == 0:
			varying[nil] = varying[nil] || varying[sig]
		case sig.Inheritance == syntax.Extends:
			extensions[sig.Parents[0]] = append(extensions[sig.Parents[0]], sig)
		}
	}
	for _, sig := range sigs {
		for _, parent := range sig.Parents {
			if sig.Inheritance == syntax.EqualTo && (varying[parent] || parent.Class() == types.Univ && varying[nil]) {
				varying[sig] = true
			}
		}
	}
	return varying
}

// An atom may leave a var signature and come back, but it never moves to another top-level
// signature, to another extension of its parent, or between an extension and the rest of the parent.

func (l *lowering) declareLifelongTopLevel(topLevel []*model.Signature) {
	varying := slices.DeleteFunc(slices.Clone(topLevel), func(s *model.Signature) bool { return !s.Var })
	if len(varying) == 0 {
		return
	}
	earlier := l.signature(varying[0])
	for _, signature := range varying[1:] {
		l.site = signature.Pos
		l.declareNoMoves(signature, earlier)
		earlier = l.apply("union", earlier, l.signature(signature))
	}
}

func (l *lowering) declareLifelongExtension(signature *model.Signature) {
	l.declareNoMoves(signature, l.apply("difference", l.signature(signature.Parent), l.signature(signature)))
}

func (l *lowering) declareNoMoves(signature *model.Signature, others *term.Term) {
	atom := l.store.Fresh("x", 1)
	for _, move := range [][2]*term.Term{{l.signature(signature), others}, {others, l.signature(signature)}} {
		staysOut := l.apply("always", l.apply("not", l.apply("in", atom, move[1])))
		l.addDeclaration(signature.Name, l.forAllAtoms(atom, move[0], staysOut))
	}
}
