package ground

import (
	"iter"
	"slices"

	"rwx/internal/model"
	"rwx/internal/sat"
)

// maxCompared is how many unknowns one symmetry-breaking constraint compares. Further ones cost more than they prune.
const maxCompared = 24

// breakSymmetries returns constraints that keep at least one of any instances which differ only in
// the naming of their atoms: swapping two neighbours in a pool must not make the unknowns, read in
// one fixed order, lexicographically greater.
func (g *grounder) breakSymmetries() []sat.Lit {
	var relations []*relation
	signatures := len(g.layout.Model.Signatures)
	for _, symbol := range g.symbols {
		relations = append(relations, g.relations[symbol])
	}
	slices.SortStableFunc(relations[signatures:], func(r, s *relation) int { return len(r.columns) - len(s.columns) })
	for i, s := range g.skolems {
		choice := newRelation(setOf(s.candidates...))
		choice.cells = s.chosen
		relations = slices.Insert(relations, signatures+i, choice)
	}
	relations = slices.Insert(relations, 0, g.relations[univSymbol])

	mentioning := make([][]*relation, g.points)
	for _, r := range relations {
		for _, p := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(r.points...)))) {
			mentioning[p] = append(mentioning[p], r)
		}
	}
	var constraints []sat.Lit
	for i, pool := range g.layout.Pools {
		for j := 1; j < len(g.pools[i]) && !pool.Ordered() && (pool.Signature != model.Int || !g.valued); j++ {
			constraints = append(constraints, g.noGreaterSwapped(mentioning[g.pools[i][j-1]], g.pools[i][j-1], g.pools[i][j])...)
		}
	}
	return constraints
}

// movedBy yields at least the tuples that have either of two points, the lower first.
func (r *relation) movedBy(a, b point) iter.Seq2[int, []point] {
	if len(r.columns) > 1 {
		return r.tuples()
	}
	return func(yield func(int, []point) bool) {
		for _, tuple := range [][]point{{a}, {b}} {
			if at := r.cell(tuple); at >= 0 && !yield(at, tuple) {
				return
			}
		}
	}
}

func (g *grounder) noGreaterSwapped(relations []*relation, a, b point) []sat.Lit {
	var constraints []sat.Lit
	var compared []sat.Lit
	equalSoFar := sat.True
	for _, r := range relations {
		swapped := make([]point, len(r.columns))
		for at, tuple := range r.movedBy(a, b) {
			for i, p := range tuple {
				if swapped[i] = p; p == a || p == b {
					swapped[i] = a + b - p
				}
			}
			own, other := r.cells[at], r.has(swapped...)
			if own == other || r.cell(swapped) < at || slices.Contains(compared, own) {
				continue
			}
			constraints = append(constraints, g.circuit.Or(equalSoFar.Not(), own, other.Not()))
			equalSoFar = g.circuit.And(equalSoFar, g.circuit.Implies(own, other))
			if compared = append(compared, own); len(compared) == maxCompared {
				return constraints
			}
		}
	}
	return constraints
}
