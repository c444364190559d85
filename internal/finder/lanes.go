package finder

import (
	"slices"

	"rwx/internal/finder/ground"
	"rwx/internal/model"
)

// maxRound ends a search that stays cheap at every size.
const maxRound = 200

// headStart is the effort that the smallest sizes get before any other lane starts.
const headStart = 20_000

// expectedShare is the share of the lane that starts at the command's scope, if `expect 1` promises a counterexample there.
const expectedShare = 8

// nextRound takes longer strides at large sizes, since each size covers those below it.
func nextRound(round int) int { return round + max(1, round/4) }

// lanes returns the series of sizes to try. Showing that a size has no counterexample can take far longer
// than finding one at a larger size, so some lanes run ahead of the one that leaves nothing out.
func (s *search) lanes() []*lane {
	lanes := []*lane{{sizes: s.layout.Uniform, share: 2, complete: true}}
	if s.check != nil && s.check.Index != model.NoIndex && !s.layout.Bare {
		scoped := &lane{sizes: s.fromScope, share: 1, effort: headStart}
		if s.check.ExpectsCounterexample {
			scoped.share = expectedShare
		}
		lanes = append(lanes, scoped)
	}
	if s.model.Temporal || slices.ContainsFunc(s.layout.Pools, (*ground.Pool).Ordered) {
		lanes = append(lanes, &lane{sizes: s.longOrders, share: 1, effort: 4 * headStart})
	}
	if ground.ReadsIntegers(s.formulas) {
		lanes = append(lanes, &lane{sizes: s.farIntegers, share: 1, effort: 2 * headStart})
	}
	return lanes
}

// farIntegers lets the solver choose some integers, which may be large.
func (s *search) farIntegers(round int) ground.Sizes {
	sizes := s.layout.Uniform((round + 1) / 2)
	sizes.Far = round
	return sizes
}

// fromScope starts at the command's scope.
func (s *search) fromScope(round int) ground.Sizes {
	scopes := newScopes(s.check.Scope)
	sizes := s.layout.Sizes(func(pool *ground.Pool) int { return scopes.ofPool(pool.Signature) + round - 1 })
	sizes.Full = true
	return sizes
}

// longOrders favours the states of a trace, and the ordered signatures, which often serve as such.
func (s *search) longOrders(round int) ground.Sizes {
	return s.layout.Sizes(func(pool *ground.Pool) int {
		if pool.Ordered() {
			return 3 * (round + 1)
		} else if pool.Signature == ground.Time {
			return (round + 2) * (round + 2)
		}
		return round + 1
	})
}
