package eval

import (
	"iter"
	"slices"
)

const (
	maxCandidates = 1 << 17 // the values that a quantifier over relations may go through
	fewCandidates = 1 << 8  // those that it tries for a witness when there are more
)

// overRelations gives a variable the hints, and then each part of its bound.
func (s *search) overRelations(depth int, soFar truth, at place) {
	l := s.levels[depth]
	try := func(value *relation) {
		declared := yes
		if l.bound != nil {
			declared = s.bounded(value, l.multiplicity, l.bound, at)
		}
		s.descend(depth+1, l.tests, min(soFar, declared), s.bindRelation(l.variable, value, at))
	}
	hints := s.hintsOf(l.variable.Rank())
	for i := 0; i < len(hints) && !s.stopped; i++ {
		try(hints[i])
	}
	groups, complete := s.choices(l, at)
	limit := maxCandidates
	if count := countChoices(groups); count > limit || s.hintsOnly && count > fewCandidates/16 {
		s.withheld = s.withheld || s.hintsOnly
		limit, complete = fewCandidates, false
		if s.hintsOnly {
			limit = 1
		}
	}
	for value := range selections(l.variable.Rank(), groups) {
		if limit--; limit < 0 || s.stopped {
			break
		}
		if !slices.ContainsFunc(hints, func(hint *relation) bool { return s.equal(hint, value) == yes }) {
			try(value)
		}
	}
	if !complete && !s.stopped {
		s.incomplete = true
		s.giveUp("%s ranges over too many relations", l.variable.Name())
	}
}

// choices returns groups of tuples such that a value of the variable has at most one from each, and whether that covers all its values.
func (s *search) choices(l level, at place) (groups [][]tuple, complete bool) {
	var upper *relation
	if l.bound != nil {
		upper = s.relation(l.bound, at)
	}
	complete = upper != nil && !upper.isInfinite() || l.bound == nil && s.options.ListedRelations
	if upper == nil || upper.isInfinite() {
		upper = s.listedPart(upper, l.variable.Rank())
	}
	if upper == nil {
		return nil, false
	}
	atMostOne := func(multiplicity string) bool { return multiplicity == "atMostOne" || multiplicity == "exactlyOne" }
	functional := l.bound != nil && l.bound.Is("arrow") && atMostOne(l.bound.Arg(2).Name()) && s.arities.of(l.bound.Arg(0)) == 1
	for i, t := range upper.tuples {
		if i > 0 && (atMostOne(l.multiplicity) || functional && upper.tuples[i-1][0] == t[0]) {
			groups[len(groups)-1] = append(groups[len(groups)-1], t)
		} else {
			groups = append(groups, []tuple{t})
		}
	}
	return groups, complete
}

// listedPart returns the tuples of listed atoms that lie in a relation, or all of them for nil.
func (e *Alloy) listedPart(upper *relation, arity int) *relation {
	var members []tuple
	for _, a := range e.atoms {
		members = append(members, tuple{a})
	}
	listed := finite(1, members)
	all := listed
	for range arity - 1 {
		all = e.product(all, listed)
	}
	if upper == nil {
		return all
	}
	return e.intersection(all, upper)
}

func countChoices(groups [][]tuple) int {
	count := 1
	for _, group := range groups {
		count = min(count*(len(group)+1), maxCandidates+1)
	}
	return count
}

// selections yields each relation that has at most one tuple of each group.
func selections(arity int, groups [][]tuple) iter.Seq[*relation] {
	return func(yield func(*relation) bool) {
		picks := make([]int, len(groups)) // 0 for none
		for {
			value := empty(arity)
			for i, pick := range picks {
				if pick > 0 {
					value.tuples = append(value.tuples, groups[i][pick-1])
				}
			}
			i := 0
			for ; i < len(picks) && picks[i] == len(groups[i]); i++ {
				picks[i] = 0
			}
			if !yield(value) || i == len(picks) {
				return
			}
			picks[i]++
		}
	}
}

// hintsOf returns the different values of one arity that the hints offer.
func (e *Alloy) hintsOf(arity int) []*relation {
	if values, known := e.hints[arity]; known || len(e.options.Hints) == 0 {
		return values
	}
	values := []*relation{empty(arity)}
	for _, hint := range e.options.Hints {
		if len(hint) == 0 || len(hint[0]) < arity {
			continue
		}
		for _, value := range e.slicesOf(e.load(hint, len(hint[0])), arity) {
			if !slices.ContainsFunc(values, func(known *relation) bool { return e.equal(known, value) == yes }) {
				values = append(values, value)
			}
		}
	}
	if e.hints == nil {
		e.hints = map[int][]*relation{}
	}
	e.hints[arity] = values
	return values
}

func (e *Alloy) slicesOf(hint *relation, arity int) []*relation {
	switch {
	case hint == nil:
		return nil
	case hint.arity == arity:
		return []*relation{hint}
	}
	var values []*relation
	for _, prefix := range e.project(hint, columnRange(0, hint.arity-arity)...).tuples {
		values = append(values, e.following(prefix, hint))
	}
	return values
}
