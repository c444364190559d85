package eval

import "rwx/term"

func (e *Alloy) bounded(x *relation, multiplicity string, bound *term.Term, at place) truth {
	inside := e.includes(x, bound, at)
	if inside == no {
		return no
	}
	return min(inside, e.meets(x, multiplicity, bound, at))
}

// sides returns the two sides of a product or an arrow, or nil.
func sides(t *term.Term) (left, right *term.Term) {
	switch {
	case t.Is("product"):
		return t.Arg(0), t.Arg(1)
	case t.Is("arrow"):
		return t.Arg(0), t.Arg(3)
	}
	return nil, nil
}

// includes tests a product side by side, which spares building it.
func (e *Alloy) includes(x *relation, bound *term.Term, at place) truth {
	if x == nil {
		return unknown
	}
	if x.isEmpty() {
		return yes
	}
	if left, right := sides(bound); left != nil {
		if cut := e.arities.of(left); cut < x.arity {
			return min(e.includes(e.project(x, columnRange(0, cut)...), left, at),
				e.includes(e.project(x, columnRange(cut, x.arity)...), right, at))
		}
	}
	if bound.Is("comprehension") && !x.isInfinite() {
		return every(x.tuples, func(t tuple) truth { return e.comprises(bound, t, at) })
	}
	return e.subset(x, e.relation(bound, at))
}

func hasMultiplicities(bound *term.Term) bool { return bound.Is("arrow") || bound.Is("sequence") }

// meets tests the multiplicities of a bound, without its inclusion.
func (e *Alloy) meets(x *relation, multiplicity string, bound *term.Term, at place) truth {
	size := hasSize(x, multiplicity)
	switch {
	case size == no || !hasMultiplicities(bound):
		return size
	case x == nil:
		return unknown
	case bound.Is("sequence"):
		return min(size, e.isSequence(x, bound.Arg(0), at))
	}
	left, m, n, right := bound.Arg(0), bound.Arg(1).Name(), bound.Arg(2).Name(), bound.Arg(3)
	cut := e.arities.of(left)
	if cut >= x.arity {
		return e.giveUp("a bound has more columns than its relation")
	}
	return min(size,
		e.meetsSide(x, arrowSide{left, columnRange(0, cut), e.following, n, right}, at),
		e.meetsSide(x, arrowSide{right, columnRange(cut, x.arity), e.preceding, m, left}, at))
}

// arrowSide is one direction of an arrow: for each tuple of from, the rest has the multiplicity and meets those of to.
type arrowSide struct {
	from         *term.Term
	columns      []int
	rest         func(tuple, *relation) *relation
	multiplicity string
	to           *term.Term
}

// meetsSide follows the Analyzer: a tuple counts only if it meets, on its own, the multiplicities of its side.
func (e *Alloy) meetsSide(x *relation, side arrowSide, at place) truth {
	if side.multiplicity == "anyNumber" && !hasMultiplicities(side.to) {
		return yes
	}
	test := func(t tuple) truth {
		counts := e.bounded(singleton(t...), "anyNumber", side.from, at)
		if counts == no {
			return yes
		}
		return max(-counts, e.meets(side.rest(t, x), side.multiplicity, side.to, at))
	}
	unused := e.meets(empty(x.arity-len(side.columns)), side.multiplicity, side.to, at)
	if unused == yes {
		return e.everyTuple(e.project(x, side.columns...), test)
	}
	all := e.relation(side.from, at)
	if unused == no && all != nil && all.isInfinite() && !x.isInfinite() && !hasMultiplicities(side.from) {
		return no
	}
	return e.everyTuple(all, test)
}

func (e *Alloy) isSequence(x *relation, elements *term.Term, at place) truth {
	if at.sampled {
		return e.giveUp(orderOfSample)
	}
	indices := e.intersection(e.project(x, 0), naturals)
	e.meet(0)
	gapless := e.subset(e.difference(indices, e.join(indices, successor)), singleton(0))
	unused := e.meets(empty(x.arity-1), "atMostOne", elements, at)
	return min(gapless, unused, e.everyTuple(indices, func(index tuple) truth {
		return e.meets(e.following(index, x), "atMostOne", elements, at)
	}))
}
