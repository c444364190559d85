package alloy

import (
	"rwx/internal/alloy/check"
	"rwx/internal/alloy/syntax"
	"rwx/internal/alloy/types"
	"rwx/term"
)

// totalOrder lowers pred/totalOrder, which the Analyzer reads in two ways. Of stored relations
// it says that they form a total order. Of other expressions it says less: the set may be empty,
// and neither the first atom nor the steps need lie in it.
func (l *lowering) totalOrder(e *check.Expr) *term.Term {
	set, first, next := l.relation(e.Args[0]), l.relation(e.Args[1]), l.relation(e.Args[2])
	if _, inLibrary := l.program.Libraries[e.Pos.File]; inLibrary {
		return l.apply("totalOrder", set, first, next)
	}
	dot := func(left, right *term.Term) *term.Term { return l.apply("dot", left, right) }
	if l.isStored(e.Args[0]) && l.isStored(e.Args[1]) && l.isStored(e.Args[2]) {
		steps := next
		if sig := l.unwrapped(e.Args[0]).Sig; !startsIn(e.Args[2], sig) {
			steps = l.apply("domainRestriction", set, next)
		}
		return l.apply("and", l.apply("totalOrder", set, first, steps), l.apply("one", first),
			l.apply("in", l.apply("union", first, dot(set, next)), set), l.apply("no", dot(next, first)))
	}
	atom := l.locate(l.freshVariable("x", 1))
	isOrHasOne := func(end, neighbours *term.Term) *term.Term {
		return l.apply("or", l.apply("equals", atom, end), l.apply("one", neighbours))
	}
	return l.apply("and",
		l.apply("in", set, dot(first, l.apply("reflexiveClosure", next))),
		l.apply("no", dot(next, first)),
		l.forAllAtoms(atom, set, l.apply("and",
			isOrHasOne(first, dot(next, atom)),
			isOrHasOne(l.apply("difference", set, dot(next, set)), dot(atom, next)),
			l.apply("not", l.apply("in", atom, dot(atom, l.apply("closure", next)))))))
}

// startsIn tells whether the type of a binary relation keeps its first column in a signature.
func startsIn(e *check.Expr, sig *check.Sig) bool {
	return sig != nil && sig.Class() != nil && !sig.Var && e.Type.Within(types.Of(sig.Class(), types.Univ))
}

// isStored tells whether the Analyzer keeps the value as one relation. It keeps a signature with
// extensions as a union, and the field of a static one sig without its first column.
func (l *lowering) isStored(e *check.Expr) bool {
	switch e = l.unwrapped(e); e.Op {
	case check.SigRef:
		return !e.Sig.Builtin && e.Sig.Inheritance != syntax.EqualTo && len(l.signatures[e.Sig].Children) == 0
	case check.FieldRef:
		return !isStaticOne(e.Field.Sig)
	case syntax.Join:
		owner, field := l.unwrapped(e.Args[0]), l.unwrapped(e.Args[1])
		return field.Op == check.FieldRef && field.Field.Sig == owner.Sig && isStaticOne(owner.Sig)
	}
	return false
}

func isStaticOne(sig *check.Sig) bool { return sig.Mult == syntax.One && !sig.Var }

// unwrapped looks through braces and through functions without parameters that are not recursive.
func (l *lowering) unwrapped(e *check.Expr) *check.Expr {
	for {
		switch {
		case e.Op == syntax.Braces:
			e = e.Args[0]
		case e.Op == check.Call && len(e.Args) == 0 && l.lowered[e] != nil && !l.lowered[e].Is("recursion"):
			e = e.Func.Body
		default:
			return e
		}
	}
}
