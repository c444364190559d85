package invariant

import (
	"context"
	"math/bits"
	"slices"
)

const (
	maxLiterals  = 7
	anyDenials   = 3         // literals up to which a cube may deny several tuples; a longer one is a Horn clause
	freeForm     = 2         // literals up to which a cube may have any shape
	maxDiagram   = 512       // literals; the cheapest are kept
	searchBudget = 3_000_000 // nodes and fittings for one state
)

// literalSet is a set of a diagram's literals.
type literalSet [maxDiagram / 64]uint64

func (s *literalSet) add(i int) { s[i/64] |= 1 << (i % 64) }

func (s *literalSet) meets(other *literalSet) bool {
	for i, word := range s {
		if word&other[i] != 0 {
			return true
		}
	}
	return false
}

func (s *literalSet) countOutside(other *literalSet) int {
	count := 0
	for i, word := range s {
		count += bits.OnesCount64(word &^ other[i])
	}
	return count
}

func (s *literalSet) listOutside(other *literalSet) []int {
	var items []int
	for i, word := range s {
		for word &^= other[i]; word != 0; word &= word - 1 {
			items = append(items, 64*i+bits.TrailingZeros64(word))
		}
	}
	return items
}

// generaliser finds a smallest part of a bad state's diagram that no reachable state fits.
//
// Each way to lay the diagram's variables over a reachable state makes some literals false, and the part must hold
// one of those. So it is a hitting set, and the sets to hit are found one at a time, as candidates fail.
type generaliser struct {
	*search
	diagram cube
	toHit   []literalSet
	work    int
}

func (s *search) generalise(ctx context.Context, bad *snapshot) (*cube, error) {
	g := &generaliser{search: s, diagram: s.diagram(bad)}
	g.diagram.literals = g.diagram.literals[:min(len(g.diagram.literals), maxDiagram)]
	for size := 1; size <= maxLiterals; size++ {
		if found, err := g.grow(ctx, nil, literalSet{}, literalSet{}, size); found != nil || err != nil {
			return found, err
		}
	}
	return nil, nil
}

// grow tries the cubes of at most the given size that hold the chosen literals and none of the barred ones.
func (g *generaliser) grow(ctx context.Context, literals []literal, chosen, barred literalSet, size int) (*cube, error) {
	if g.work++; g.work > searchBudget || len(literals) > anyDenials && denials(literals) > 1 {
		return nil, nil
	}
	missed := g.narrowestMissed(&chosen, &barred, len(literals) == size)
	if missed == nil && len(literals) > freeForm {
		missed = g.wanting(literals)
	}
	if missed == nil {
		candidate := cube{literals: slices.Clone(literals), sorts: g.diagram.sorts}
		fitted, err := g.refute(ctx, candidate)
		if !fitted {
			return &candidate, err
		}
		missed = &g.toHit[len(g.toHit)-1]
	}
	if len(literals) == size {
		return nil, ctx.Err()
	}
	for _, i := range missed.listOutside(&barred) {
		more := chosen
		more.add(i)
		if found, err := g.grow(ctx, append(literals, g.diagram.literals[i]), more, barred, size); found != nil || err != nil {
			return found, err
		}
		barred.add(i)
	}
	return nil, nil
}

func denials(literals []literal) (count int) {
	for _, l := range literals {
		if !l.holds {
			count++
		}
	}
	return count
}

// wanting returns the literals that would mend a cube of a poor shape, or nil for a good one. In a good one, each variable
// stands in a tuple that is there, and the literals hang together. Others tend to hold only for want of atoms.
func (g *generaliser) wanting(literals []literal) *literalSet {
	anchors := func(l literal, v int) bool { return l.holds && l.feature != distinct && l.mentions(v) }
	variables := cube{literals: literals}.variables()
	for _, v := range variables {
		if !slices.ContainsFunc(literals, func(l literal) bool { return anchors(l, v) }) {
			return g.those(func(l literal) bool { return anchors(l, v) })
		}
	}
	joined := variables[:min(1, len(variables)):min(1, len(variables))]
	leadsOut := func(l literal) bool {
		return slices.ContainsFunc(joined, l.mentions) && slices.ContainsFunc(l.variables(), func(v int) bool { return !slices.Contains(joined, v) })
	}
	for at := slices.IndexFunc(literals, leadsOut); at >= 0; at = slices.IndexFunc(literals, leadsOut) {
		joined = append(joined, literals[at].variables()...)
	}
	if slices.ContainsFunc(variables, func(v int) bool { return !slices.Contains(joined, v) }) {
		return g.those(leadsOut)
	}
	return nil
}

func (g *generaliser) those(wanted func(literal) bool) *literalSet {
	var set literalSet
	for i, l := range g.diagram.literals {
		if wanted(l) {
			set.add(i)
		}
	}
	return &set
}

// narrowestMissed returns a set that no chosen literal hits: any one, or the one that leaves the fewest choices.
func (g *generaliser) narrowestMissed(chosen, barred *literalSet, anyOne bool) *literalSet {
	var narrowest *literalSet
	least := maxDiagram + 1
	for i := len(g.toHit) - 1; i >= 0; i-- {
		set := &g.toHit[i]
		if set.meets(chosen) {
			continue
		} else if anyOne {
			return set
		}
		if count := set.countOutside(barred); count < least {
			narrowest, least = set, count
		}
	}
	return narrowest
}

// refute looks for a reachable state that fits the candidate, among the known ones and then with the finder.
// If there is one, it adds a set to hit.
func (g *generaliser) refute(ctx context.Context, candidate cube) (bool, error) {
	f := candidate.fitter()
	g.work += 10 * len(g.reachable)
	known := len(g.reachable)
	state := g.bestFit(f, g.reachable)
	if state == nil {
		if err := g.reach(ctx, candidate); err != nil {
			return false, err
		}
		state = g.bestFit(f, g.reachable[known:])
	}
	if state != nil {
		g.toHit = append(g.toHit, *state)
	}
	return state != nil, nil
}

// statesCompared is how many fitting states bestFit looks at.
const statesCompared = 4

// bestFit returns the literals that are false where the diagram lies best over one of the states, or nil if none fits.
func (g *generaliser) bestFit(f *fitter, states []*snapshot) *literalSet {
	var best *literalSet
	compared, none := 0, &literalSet{}
	for _, state := range slices.Backward(states) {
		if !f.fits(state) {
			continue
		}
		if set := g.falseLiterals(f, state); best == nil || set.countOutside(none) < best.countOutside(none) {
			best = set
		}
		if compared++; compared == statesCompared {
			break
		}
	}
	return best
}

// absent is the value of a variable whose sort has no atom in the state.
const absent = -2

// falseLiterals gives the variables outside the candidate, in turn, the values that make the fewest literals false.
func (g *generaliser) falseLiterals(f *fitter, state *snapshot) *literalSet {
	assignment := slices.Clone(f.assignment)
	var others []int
	for v, sort := range g.diagram.sorts {
		if sort != nil && !slices.Contains(f.variables, v) {
			others, assignment[v] = append(others, v), absent
		}
	}
	falseUnder := func() (set literalSet) {
		for i, l := range g.diagram.literals {
			if slices.ContainsFunc(l.row[:l.width], func(v int) bool { return v != open && assignment[v] == absent }) || !l.trueIn(state, assignment) {
				set.add(i)
			}
		}
		return set
	}
	best, none := falseUnder(), &literalSet{}
	for _, v := range slices.Concat(others, others) {
		kept := assignment[v]
		for _, assignment[v] = range state.atoms[g.diagram.sorts[v]] {
			if set := falseUnder(); set.countOutside(none) < best.countOutside(none) {
				best, kept = set, assignment[v]
			}
		}
		assignment[v] = kept
	}
	return &best
}
