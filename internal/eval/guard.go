package eval

import "rwx/term"

// guard works out for which integers in one open variable a formula may have a value.
// Each answer is a superset: it holds every integer for which the value is the wanted one or unknown.
type guard struct {
	*Alloy
	target *content
}

func (g guard) orAll(set *relation) *relation {
	if set == nil {
		return allIntegers
	}
	return set
}

func (g guard) both(x, y *relation) *relation   { return g.orAll(g.intersection(x, y)) }
func (g guard) either(x, y *relation) *relation { return g.orAll(g.union(x, y)) }

// exactly answers for a formula that is true for just the integers in the set.
func (g guard) exactly(set *relation, want truth) *relation {
	if want == yes {
		return g.both(allIntegers, set)
	}
	return g.orAll(g.difference(allIntegers, set))
}

func (g guard) isClosed(t *term.Term, at place) bool {
	_, depends := g.keyOf(t, at)
	return !depends.open
}

func (g guard) possibleAll(formulas []*term.Term, want truth, at place) *relation {
	set := allIntegers
	for _, t := range formulas {
		set = g.both(set, g.possible(t, want, at))
	}
	return set
}

func (g guard) possibleAny(formulas []*term.Term, want truth, at place) *relation {
	set := empty(1)
	for _, t := range formulas {
		set = g.either(set, g.possible(t, want, at))
	}
	return set
}

func (g guard) possible(t *term.Term, want truth, at place) *relation {
	g.spend(1)
	if g.isClosed(t, at) {
		if g.holds(t, at) == -want {
			return empty(1)
		}
		return allIntegers
	}
	switch {
	case t.Is("not"):
		return g.possible(t.Arg(0), -want, at)
	case t.Is("and") && want == yes, t.Is("or") && want == no:
		return g.possibleAll(t.Args(), want, at)
	case t.Is("and"), t.Is("or"):
		return g.possibleAny(t.Args(), want, at)
	case t.Is("implies") && want == yes:
		return g.either(g.possible(t.Arg(0), no, at), g.possible(t.Arg(1), yes, at))
	case t.Is("implies"):
		return g.both(g.possible(t.Arg(0), yes, at), g.possible(t.Arg(1), no, at))
	case t.Is("iff"):
		return g.either(g.both(g.possible(t.Arg(0), yes, at), g.possible(t.Arg(1), want, at)),
			g.both(g.possible(t.Arg(0), no, at), g.possible(t.Arg(1), -want, at)))
	case t.Is("let"):
		body, inner := g.enterLet(t, at)
		return g.possible(body, want, inner)
	case t.Is("someOf"):
		return g.quantified(t, yes, want, at)
	case t.Is("noneOf"):
		return g.quantified(t, yes, -want, at)
	case t.Is("all"):
		return g.quantified(t, no, -want, at)
	}
	return g.exactly(g.solve(t, at), want)
}

// quantified answers for "the body has the value `body` for some atom of a known range".
func (g guard) quantified(binder *term.Term, body, want truth, at place) *relation {
	p := g.planOf(binder)
	if len(p.levels) != 1 || len(p.tests)+len(p.levels[0].tests) > 0 || !p.levels[0].isAtom() || !g.isClosed(p.levels[0].bound, at) {
		return allIntegers
	}
	l := p.levels[0]
	members := g.relation(l.bound, at)
	if members != nil && members.isInfinite() {
		members = g.extreme(members, l.variable, binder.Arg(2), body)
	}
	if members == nil {
		return allIntegers
	}
	set, combine := empty(1), g.either
	if want == no {
		set, combine = allIntegers, g.both
	}
	for _, member := range members.tuples {
		set = combine(set, g.possible(binder.Arg(2), body*want, at.bindAtom(l.variable, member[0])))
	}
	return set
}

// extreme returns the one member of an infinite set of integers that decides whether any gives a comparison its value.
func (g guard) extreme(set *relation, variable, comparison *term.Term, want truth) *relation {
	if !comparison.Is("less") && !comparison.Is("atMost") || g.subset(set, allIntegers) != yes {
		return nil
	}
	least, greatest := set.ends()
	for side, operand := range comparison.Args() {
		end := greatest
		if (side == 0) == (want == yes) {
			end = least
		}
		if operand.Is("integerValue") && operand.Arg(0) == variable && !comparison.Arg(1-side).HasFree(variable) &&
			magnitude(end) <= maxInteger && g.meet(atom(end)) {
			return singleton(atom(end))
		}
	}
	return nil
}

// solve returns exactly the integers for which an atomic formula is true, or nil.
func (g guard) solve(t *term.Term, at place) *relation {
	switch {
	case t.Is("less"), t.Is("atMost"):
		difference, known := g.combine(t, -1, g.linear, at)
		if t.Is("less") {
			difference.constant++
		}
		if known {
			return difference.notPositive()
		}
	case t.Is("equals"):
		if d, known := g.combine(t, -1, g.linearSet, at); known {
			return g.intersection(d.notPositive(), line{-d.factor, -d.constant}.notPositive())
		}
	case t.Is("in") && g.isTarget(t.Arg(0), at) && g.isClosed(t.Arg(1), at):
		return g.relation(t.Arg(1), at)
	case t.Is("some"):
		return g.joinable(t.Arg(0), at)
	case t.Is("no"):
		return g.difference(allIntegers, g.joinable(t.Arg(0), at))
	}
	return nil
}

// joinable returns the atoms for which a join of the variable with a known relation is not empty, or nil.
func (g guard) joinable(t *term.Term, at place) *relation {
	switch {
	case !t.Is("dot"):
	case g.isTarget(t.Arg(0), at) && g.isClosed(t.Arg(1), at):
		return g.project(g.relation(t.Arg(1), at), 0)
	case g.isTarget(t.Arg(1), at) && g.isClosed(t.Arg(0), at):
		return g.project(g.relation(t.Arg(0), at), g.arities.of(t.Arg(0))-1)
	}
	return nil
}

func (g guard) isTarget(t *term.Term, at place) bool { return at.contentOf(t) == g.target }

// line is factor * variable + constant.
type line struct{ factor, constant int64 }

func (l line) notPositive() *relation {
	floor := func(a, b int64) int64 { return (a - (a%b+b)%b) / b }
	switch {
	case l.factor > 0:
		return atMost(floor(-l.constant, l.factor))
	case l.factor < 0:
		return atLeast(-floor(-l.constant, -l.factor))
	case l.constant <= 0:
		return allIntegers
	}
	return empty(1)
}

// combine returns the first operand of t plus the second times the sign.
func (g guard) combine(t *term.Term, sign int64, read func(*term.Term, place) (line, bool), at place) (line, bool) {
	a, aKnown := read(t.Arg(0), at)
	b, bKnown := read(t.Arg(1), at)
	sum := line{a.factor + sign*b.factor, a.constant + sign*b.constant}
	return sum, aKnown && bKnown && max(magnitude(sum.factor), magnitude(sum.constant)) < maxInteger
}

func (g guard) linear(t *term.Term, at place) (line, bool) {
	g.spend(1)
	switch {
	case g.isClosed(t, at):
		value, known := g.integer(t, at)
		return line{0, value}, known
	case t.Is("integerValue"):
		return g.linearSet(t.Arg(0), at)
	case t.Is("intAdd"):
		return g.combine(t, 1, g.linear, at)
	case t.Is("intSub"):
		return g.combine(t, -1, g.linear, at)
	}
	return line{}, false
}

// linearSet reads an expression that is exactly one integer.
func (g guard) linearSet(t *term.Term, at place) (line, bool) {
	switch c := at.contentOf(t); {
	case c == g.target:
		return line{1, 0}, true
	case g.isClosed(t, at):
		if value := g.relation(t, at); value != nil && value.arity == 1 && value.count() == 1 && value.tuples[0][0].isInteger() {
			return line{0, int64(value.tuples[0][0])}, true
		}
	case c != nil && c.expr != nil:
		return g.linearSet(c.expr, place{scope: c.home, time: at.time})
	case t.Is("integerAtom"):
		return g.linear(t.Arg(0), at)
	case t.Is("letRelation"):
		return g.linearSet(g.enterLet(t, at))
	}
	return line{}, false
}
