package alloy

import (
	"slices"

	"rwx/internal/alloy/check"
	"rwx/internal/alloy/syntax"
	"rwx/internal/alloy/types"
	"rwx/term"
)

// A signature drifts if it varies without being declared var. The Analyzer keeps a signature with extensions
// as their union, and `sig U = A + B` as a mere name. It holds such a union still only where it has to keep
// a var extension apart from something, and it tests the multiplicity and disjointness of what is
// not declared var in the first state only.

// varyingSigs returns the signatures that are var or drift. The key nil stands for univ.
func varyingSigs(sigs []*check.Sig) map[*check.Sig]bool {
	varying, extensions := map[*check.Sig]bool{}, map[*check.Sig][]*check.Sig{}
	for _, sig := range slices.Backward(sigs) {
		parts := extensions[sig]
		heldStill := slices.ContainsFunc(parts, isVar) && (len(parts) > 1 || !sig.Abstract)
		varying[sig] = sig.Var || !heldStill && slices.ContainsFunc(parts, func(part *check.Sig) bool { return varying[part] })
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

func isVar(sig *check.Sig) bool { return sig.Var }

// declareDriftingMultiplicity also says that `one` and `lone` leave room for a single atom in the whole trace.
func (l *lowering) declareDriftingMultiplicity(sig *check.Sig) {
	self := l.sig(sig)
	if sig.Mult == syntax.One || sig.Mult == syntax.Some {
		l.declareInitially(sig.Label(), l.apply("some", self))
	}
	if atom := l.store.Fresh("x", 1); sig.Mult == syntax.One || sig.Mult == syntax.Lone {
		if sig.Inheritance == syntax.EqualTo {
			l.declareInitially(sig.Label(), l.apply("lone", self))
		} else {
			l.addDeclaration(sig.Label(), l.forAllAtoms(atom, self, l.apply("always", l.apply("in", self, atom))))
		}
	}
}

// declareExtensions states `extends` for every state, unless an extension drifts.
func (l *lowering) declareExtensions(parent *check.Sig, extends *term.Term) {
	var parts []*check.Sig
	if l.model.Temporal {
		parts = l.extensionsOf(parent)
	}
	label := parent.Label()
	if !slices.ContainsFunc(parts, func(part *check.Sig) bool { return l.varying[part] && !part.Var }) {
		l.addDeclaration(label, extends)
		return
	}
	l.declareInitially(label, extends)
	for i := 1; i < len(parts); i++ {
		if slices.ContainsFunc(parts[:i+1], isVar) {
			l.declareNoMoves(label, l.sig(parts[i]), l.union(each(parts[:i], l.sig)))
		}
	}
	self, union := l.sig(parent), l.union(each(parts, l.sig))
	rest := l.apply("difference", self, union)
	l.addDeclaration(label, l.apply("in", union, self))
	if atom := l.store.Fresh("x", 1); slices.ContainsFunc(parts, isVar) {
		l.declareNoMoves(label, union, rest)
	} else if stays := l.apply("in", atom, self); !parent.Var {
		l.addDeclaration(label, l.forAllAtoms(atom, rest, l.apply("and", l.apply("always", stays), l.apply("historically", stays))))
	}
}

func (l *lowering) extensionsOf(parent *check.Sig) []*check.Sig {
	return slices.DeleteFunc(slices.Clone(l.program.Sigs), func(sig *check.Sig) bool {
		return sig.Inheritance != syntax.Extends || len(sig.Parents) == 0 || sig.Parents[0] != parent
	})
}
