package alloy

import (
	"slices"

	"rwx/internal/alloy/check"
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
	if !slices.ContainsFunc(e.Args, func(arg *check.Expr) bool { return !l.isStored(l.references.of(arg)) }) {
		steps := next
		if !l.startsIn(l.references.of(e.Args[2]), l.references.of(e.Args[0]).sig) {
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

// startsIn tells whether the declaration of a stored relation keeps its first column in a signature.
func (l *lowering) startsIn(steps reference, sig *check.Sig) bool {
	if sig == nil || sig.Class() == nil || l.varying[sig] || l.fields[steps.field].Defined {
		return false
	} else if steps.ownerless {
		return steps.field.Type.Within(types.Of(types.Univ, sig.Class(), types.Univ))
	}
	return steps.field.Type.Within(types.Of(sig.Class(), types.Univ))
}
