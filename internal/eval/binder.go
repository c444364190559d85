package eval

import (
	"slices"

	"rwx/term"
)

// plan is the order in which a binder gives values to its variables.
type plan struct {
	tests  []*term.Term // the conjuncts of the declaration that need none of them
	levels []level
}

// level is one variable, and the conjuncts that can be tested once it has a value.
type level struct {
	variable     *term.Term
	multiplicity string
	bound        *term.Term // nil if nothing declares it
	tests        []*term.Term
}

func (l level) isAtom() bool { return l.multiplicity == "exactlyOne" && l.variable.Rank() == 1 }

func conjuncts(t *term.Term) []*term.Term {
	if t.Is("and") || t.Is("true") {
		return t.Args()
	}
	return []*term.Term{t}
}

// newPlan takes the variables in their order, but puts each after those that its bound needs.
func newPlan(variables, constraints []*term.Term) *plan {
	waiting, constraints := slices.Clone(variables), slices.Clone(constraints)
	ready := func(t *term.Term) bool { return !slices.ContainsFunc(waiting, t.HasFree) }
	takeReady := func() (taken []*term.Term) {
		constraints = slices.DeleteFunc(constraints, func(c *term.Term) bool {
			if ready(c) {
				taken = append(taken, c)
			}
			return ready(c)
		})
		return taken
	}
	p := &plan{tests: takeReady()}
	for len(waiting) > 0 {
		next := level{variable: waiting[0], multiplicity: "anyNumber"}
		for _, variable := range waiting {
			declares := func(c *term.Term) bool { return c.Is("bounded") && c.Arg(0) == variable && ready(c.Arg(2)) }
			if i := slices.IndexFunc(constraints, declares); i >= 0 {
				next = level{variable: variable, multiplicity: constraints[i].Arg(1).Name(), bound: constraints[i].Arg(2)}
				constraints = slices.Delete(constraints, i, i+1)
				break
			}
		}
		waiting = slices.DeleteFunc(waiting, func(v *term.Term) bool { return v == next.variable })
		next.tests = takeReady()
		p.levels = append(p.levels, next)
	}
	return p
}

func (e *Alloy) planOf(binder *term.Term) *plan {
	if e.plans[binder] == nil {
		if e.plans == nil {
			e.plans = map[*term.Term]*plan{}
		}
		e.plans[binder] = newPlan(binder.Bound(), constraintsOf(binder))
	}
	return e.plans[binder]
}

func bodyOf(binder *term.Term) *term.Term { return binder.Arg(len(binder.Args()) - 1) }

// constraintsOf returns a binder's declaration. forallRel and existsRel have none, so it is read off their bodies.
func constraintsOf(binder *term.Term) []*term.Term {
	switch {
	case binder.Is("forallRelation"):
		return consequences(bodyOf(binder), no)
	case binder.Is("existsRelation"):
		return consequences(bodyOf(binder), yes)
	}
	return conjuncts(binder.Arg(1))
}

// consequences returns the bounds that hold wherever a formula has the value.
func consequences(t *term.Term, value truth) []*term.Term {
	var found []*term.Term
	switch {
	case t.Is("bounded") && value == yes:
		return []*term.Term{t}
	case t.Is("not"):
		return consequences(t.Arg(0), -value)
	case t.Is("implies") && value == no:
		return append(consequences(t.Arg(0), yes), consequences(t.Arg(1), no)...)
	case t.Is("and") && value == yes, t.Is("or") && value == no:
		for _, part := range t.Args() {
			found = append(found, consequences(part, value)...)
		}
	case t.Is("all") && value == no, t.Is("someOf") && value == yes:
		found = append(consequences(t.Arg(1), yes), consequences(t.Arg(2), value)...)
	case t.Is("forallRelation") && value == no, t.Is("existsRelation") && value == yes:
		found = consequences(t.Arg(1), value)
	}
	return slices.DeleteFunc(found, func(bound *term.Term) bool { return slices.ContainsFunc(t.Bound(), bound.HasFree) })
}

// search looks for the values of a binder's variables that meet its declaration and give its body the wanted value.
type search struct {
	*Alloy
	*plan
	body *term.Term // nil if any value will do
	want truth
	// found is told each solution, and returns whether to go on.
	found func(place) bool
	// concrete takes a real integer in place of each sample.
	concrete bool
	only     *restriction

	stopped, incomplete bool
}

// restriction narrows the range of one variable.
type restriction struct {
	variable *term.Term
	set      *relation
}

func (e *Alloy) newSearch(binder *term.Term, want truth, found func(place) bool) *search {
	return &search{Alloy: e, plan: e.planOf(binder), body: bodyOf(binder), want: want, found: found}
}

func (s *search) run(at place) { s.descend(0, s.tests, yes, at) }

// descend runs the tests, and gives values to the variables from one level on. soFar is the value of the earlier tests.
func (s *search) descend(depth int, tests []*term.Term, soFar truth, at place) {
	s.spend(1)
	soFar = min(soFar, every(tests, func(t *term.Term) truth { return s.holds(t, at) }))
	switch {
	case soFar == no:
	case depth == len(s.levels):
		s.conclude(soFar, at)
	case s.levels[depth].isAtom():
		s.overAtoms(depth, soFar, at)
	default:
		s.overRelations(depth, soFar, at)
	}
}

func (s *search) conclude(soFar truth, at place) {
	if s.body != nil {
		soFar = min(soFar, s.want*s.holds(s.body, at))
	}
	if soFar == unknown {
		s.incomplete = true
	} else if soFar == yes && !s.found(at) {
		s.stopped = true
	}
}

func (s *search) overAtoms(depth int, soFar truth, at place) {
	set := s.relation(s.levels[depth].bound, at)
	if s.only != nil && s.only.variable == s.levels[depth].variable {
		set = s.intersection(set, s.only.set)
	}
	switch {
	case set == nil:
		s.incomplete = true
	case set.isInfinite():
		s.overIntegers(set, depth, soFar, at)
	default:
		s.overListed(set.tuples, depth, soFar, at)
	}
}

func (s *search) overListed(members []tuple, depth int, soFar truth, at place) {
	l := s.levels[depth]
	for i := 0; i < len(members) && !s.stopped; i++ {
		s.descend(depth+1, l.tests, soFar, at.bindAtom(l.variable, members[i][0]))
	}
}

// outcome tells whether the search was stopped by a solution.
func (s *search) outcome() truth {
	if !s.stopped && s.incomplete {
		return unknown
	}
	return truthOf(s.stopped)
}

func (e *Alloy) exists(binder *term.Term, want truth, at place) truth {
	s := e.newSearch(binder, want, func(place) bool { return false })
	s.run(at)
	return s.outcome()
}

// standsForMany reports whether a solution is one of infinitely many.
func standsForMany(binder *term.Term, at place) bool {
	return slices.ContainsFunc(binder.Bound(), func(v *term.Term) bool { return at.contentOf(v).class != nil })
}

func (e *Alloy) counts(binder *term.Term, at place) truth {
	count := 0
	s := e.newSearch(binder, yes, func(at place) bool {
		count++
		return count < 2 && !standsForMany(binder, at)
	})
	s.run(at)
	if several := s.outcome(); several != no {
		return -several
	}
	return truthOf(count == 1 || binder.Is("loneOf"))
}

func (e *Alloy) sum(binder *term.Term, at place) (int64, bool) {
	var total int64
	s := e.newSearch(binder, yes, func(at place) bool {
		value, known := e.integer(binder.Arg(2), at)
		total += value
		if standsForMany(binder, at) && (value != 0 || !at.sampled) || magnitude(total) > firstNamed {
			_, known = e.noInteger("a sum has too many terms")
		}
		return known
	})
	s.body = nil
	s.run(at)
	return total, s.outcome() == no
}

func (e *Alloy) comprehension(binder *term.Term, only *restriction, at place) *relation {
	var tuples []tuple
	many := empty(len(binder.Bound()))
	s := e.newSearch(binder, yes, func(at place) bool {
		solutions := e.solutions(binder.Bound(), at)
		if solutions != nil && !solutions.isInfinite() {
			tuples = append(tuples, solutions.tuples...)
			return true
		}
		many = e.union(many, solutions)
		return many != nil
	})
	if only != nil {
		if only.set == nil {
			return nil
		}
		others := slices.DeleteFunc(slices.Clone(binder.Bound()), func(v *term.Term) bool { return v == only.variable })
		s.only, s.plan = only, newPlan(append([]*term.Term{only.variable}, others...), conjuncts(binder.Arg(1)))
	}
	if s.run(at); s.outcome() != no {
		return nil
	}
	return e.union(finite(many.arity, tuples), many)
}

// solutions returns the tuples that the values of a comprehension's variables stand for.
func (e *Alloy) solutions(variables []*term.Term, at place) *relation {
	var product *relation
	classes, samples := 0, 0
	for i, variable := range variables {
		c := at.contentOf(variable)
		column := c.value
		if c.class != nil {
			column = c.class()
			classes++
		}
		if c.sampled {
			samples++
		}
		if i == 0 {
			product = column
		} else {
			product = e.product(product, column)
		}
	}
	if classes > 0 && samples > 1 {
		return e.noRelation("a comprehension relates infinitely many integers")
	}
	return product
}

// comprises tests one tuple against a comprehension.
func (e *Alloy) comprises(binder *term.Term, t tuple, at place) truth {
	if len(t) != len(binder.Bound()) {
		return e.giveUp("relations of %d and %d columns are compared", len(t), len(binder.Bound()))
	}
	for i, variable := range binder.Bound() {
		at = at.bindAtom(variable, t[i])
	}
	return every(binder.Args()[1:], func(p *term.Term) truth { return e.holds(p, at) })
}
