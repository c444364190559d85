package alloy

import (
	"rwx/internal/alloy/check"
	"rwx/internal/alloy/syntax"
	"rwx/internal/model"
	"rwx/term"
)

// declare states what the signatures and fields say.
func (l *lowering) declare() {
	topLevel := l.topLevel()
	if len(topLevel) > 0 {
		l.site = topLevel[0].Pos
	}
	l.addDeclaration("univ", l.apply("topLevel", each(topLevel, l.signature)...))
	l.declareLifelongTopLevel(topLevel)
	for _, sig := range l.program.Sigs {
		l.declareSig(sig)
		for _, decl := range sig.Fields {
			l.declareFields(sig, decl)
		}
		if sig.Orders != nil && sig.Orders.Enum {
			l.declareEnumOrder(sig)
		}
		if sig.Fact != nil {
			l.addSigFact(sig)
		}
	}
}

func (l *lowering) topLevel() []*model.Signature {
	var topLevel []*model.Signature
	for _, sig := range l.program.Sigs {
		if sig.Class() != nil && len(sig.Parents) == 0 {
			topLevel = append(topLevel, l.signatures[sig])
		}
	}
	return topLevel
}

func (l *lowering) addDeclaration(label string, formula *term.Term) {
	l.model.Declarations = append(l.model.Declarations, l.invariant(label, formula))
}

func (l *lowering) declareSig(sig *check.Sig) {
	signature := l.signatures[sig]
	l.site = signature.Pos
	self, label := l.signature(signature), signature.Name
	if sig.Class() == nil {
		l.addDeclaration(label, l.apply(operators[syntax.Op(sig.Inheritance)], self, l.union(each(sig.Parents, l.sig))))
	}
	if sig.Var && signature.Parent != nil {
		l.declareLifelongExtension(signature)
	}
	if children := each(signature.Children, l.signature); len(children) > 0 {
		l.declareExtensions(sig, l.apply("extends", self, l.store.List(children...)))
		if sig.Abstract {
			l.addDeclaration(label, l.apply("abstract", self, l.store.List(children...)))
		}
	}
	if signature.Var && !sig.Var {
		l.declareDriftingMultiplicity(sig)
	} else if sig.Mult != syntax.Set {
		l.addDeclaration(label, l.apply(operators[syntax.Op(sig.Mult)], self))
	}
}

// declareEnumOrder says that the members of an enum are ordered as they are written.
func (l *lowering) declareEnumOrder(ord *check.Sig) {
	enum := l.signatures[ord.Orders]
	l.site = enum.Pos
	members := each(enum.Children, l.signature)
	value := func(field int) *term.Term { return l.apply("dot", l.sig(ord), l.field(ord.Fields[field].Fields[0])) }
	l.addDeclaration(enum.Name, l.apply("equals", value(0), members[0]))
	var steps []*term.Term
	for i, member := range members[1:] {
		steps = append(steps, l.apply("product", members[i], member))
	}
	if len(steps) > 0 {
		l.addDeclaration(enum.Name, l.apply("equals", value(1), l.union(steps)))
	}
}

// longUnion is the most operands that are nested as written. More make a balanced tree, which costs less to take apart.
const longUnion = 32

func (l *lowering) union(parts []*term.Term) *term.Term {
	if half := len(parts) / 2; len(parts) > longUnion {
		return l.apply("union", l.union(parts[:half]), l.union(parts[half:]))
	}
	union := parts[0]
	for _, part := range parts[1:] {
		union = l.apply("union", union, part)
	}
	return union
}

func (l *lowering) declareFields(sig *check.Sig, decl *check.FieldDecl) {
	defer l.leave(len(l.inScope))
	this, owner := l.store.List(l.bind(sig.This)), l.sig(sig)
	label := ""
	if sig.Mult == syntax.One && l.varying[sig] {
		// Here `this` names the signature, so under a prime it is the atom of the next state.
		l.values[sig.This] = owner
		defer func() { l.values[sig.This] = this.Arg(0) }()
	}
	for _, field := range decl.Fields {
		l.site, label = l.fields[field].Pos, sig.Label()+"."+field.Name.Text
		if decl.Defined {
			l.addDeclaration(label, l.apply("definedField", this, l.field(field), owner, l.relation(decl.Bound)))
			l.declareWithinType(label, field, l.relation(decl.Bound))
			continue
		}
		multiplicity, bound := l.bound(decl.Bound)
		l.addDeclaration(label, l.apply("field", this, l.field(field), owner, multiplicity, bound))
		l.declareWithinType(label, field, bound)
		if decl.DisjointBound && sig.Mult != syntax.One {
			l.addDeclaration(label, l.apply("disjointField", l.field(field), owner))
		}
	}
	if decl.Disjoint && len(decl.Fields) > 1 {
		l.addDeclaration(label, l.apply("disjoint", each(decl.Fields, l.field)...))
	}
}

// addSigFact needs no quantifier for a one sig, whose fact has the signature itself for `this`.
func (l *lowering) addSigFact(sig *check.Sig) {
	defer l.leave(len(l.inScope))
	l.site = l.userPos(sig.Fact.Pos)
	this := l.bind(sig.This)
	fact := l.lower(sig.Fact)
	if sig.Mult != syntax.One {
		fact = l.forAllAtoms(this, l.sig(sig), fact)
	}
	l.model.Facts = append(l.model.Facts, l.invariant(sig.Label()+"$fact", fact))
}

func each[T any](items []T, lower func(T) *term.Term) []*term.Term {
	terms := make([]*term.Term, len(items))
	for i, item := range items {
		terms[i] = lower(item)
	}
	return terms
}
