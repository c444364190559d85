package eval

import (
	"slices"

	"rwx/term"
)

// overIntegers gives a variable the values of an infinite set. It first narrows the set by the
// comparisons that guard the variable; if that leaves it infinite, it takes a sample.
func (s *search) overIntegers(set *relation, depth int, soFar truth, at place) {
	if !at.sampled {
		set = s.narrow(set, depth, soFar, at)
	}
	if set.isInfinite() {
		s.overSample(set, depth, soFar, at)
	} else {
		s.overListed(set.tuples, depth, soFar, at)
	}
}

// narrow drops the integers that are no solution, and reports at once those that certainly are.
func (s *search) narrow(set *relation, depth int, soFar truth, at place) *relation {
	l, inner := s.levels[depth], at
	var tests []*term.Term
	for _, later := range s.levels[depth:] {
		inner = inner.bind(later.variable, &content{id: s.newID(), dependence: dependence{open: true}})
		tests = append(tests, later.tests...)
	}
	g := guard{s.Alloy, inner.contentOf(l.variable)}
	may, mayNot := g.possibleAll(tests, yes, inner), g.possibleAny(tests, no, inner)
	if s.body != nil {
		may, mayNot = g.both(may, g.possible(s.body, s.want, inner)), g.either(mayNot, g.possible(s.body, -s.want, inner))
	}
	if narrowed := s.difference(set, s.difference(allIntegers, may)); narrowed != nil {
		set = narrowed
	}
	certain := s.difference(s.intersection(set, allIntegers), mayNot)
	rest := s.difference(set, certain)
	if depth < len(s.levels)-1 || soFar != yes || rest == nil || !certain.isInfinite() {
		return set
	}
	solution := at.bindAtom(l.variable, certain.representative())
	solution.scope.class = func() *relation { return certain }
	s.meet(certain.representative())
	s.stopped = !s.found(solution)
	return rest
}

// overSample tries one integer for all that the evaluation has not met, and then each that it has.
// That is exact as long as the sample is only tested for equality; any other use of it has no answer.
func (s *search) overSample(set *relation, depth int, soFar truth, at place) {
	if s.stopped {
		return
	}
	l := s.levels[depth]
	unmet := func() *relation { return s.difference(set, s.metMembers(set, at)) }
	incomplete := s.incomplete
	s.incomplete = s.concrete
	if !s.concrete {
		sample := firstUnused(firstSample, s.live)
		inner := at.bindAtom(l.variable, sample)
		inner.scope.class = unmet
		s.live = append(s.live, sample)
		s.descend(depth+1, l.tests, soFar, inner)
		s.live = s.live[:len(s.live)-1]
	}
	if s.incomplete && !at.sampled {
		s.meetLikelyWitnesses(set, unmet())
	}
	s.incomplete = s.incomplete || incomplete
	if met := s.metMembers(set, at); !s.stopped {
		s.overListed(met.tuples, depth, soFar, at)
	}
}

// smallIntegers is how far from zero a search that cannot be complete still looks for a witness.
const smallIntegers = 8

func (e *Alloy) meetLikelyWitnesses(set, unmet *relation) {
	if unmet != nil && len(e.integers) < 16*smallIntegers {
		e.meet(unmet.representative())
	}
	for a := atom(-smallIntegers); a <= smallIntegers; a++ {
		if set.contains(tuple{a}) {
			e.meet(a)
		}
	}
}

// metMembers returns the members of an infinite set that are listed, or that a variable holds.
func (e *Alloy) metMembers(set *relation, at place) *relation {
	candidates := e.atoms
	if at.sampled {
		candidates = slices.Concat(e.atoms, e.live)
	}
	e.spend(len(candidates))
	members := slices.Clone(set.tuples)
	for _, a := range candidates {
		if set.contains(tuple{a}) {
			members = append(members, tuple{a})
		}
	}
	return finite(1, members)
}

func firstUnused(from atom, used []atom) atom {
	for slices.Contains(used, from) {
		from++
	}
	return from
}
