package finder

import (
	"context"
	"slices"
	"time"

	"rwx/internal/finder/ground"
	"rwx/internal/sat"
)

// The effort that each stage of minimising may take, and the steps of one question to the solver.
const (
	minimisingEffort = 4_000_000
	minimisingSteps  = 4
)

// minimise returns a smaller counterexample than the attempt's, where it finds one that the evaluator confirms:
// first with fewer atoms, then with fewer tuples. Running out of time or effort only makes it less small.
func (s *search) minimise(ctx context.Context, a *attempt, confirmed *Counterexample) *Counterexample {
	solving := ctx
	if deadline, bounded := ctx.Deadline(); bounded {
		var cancel context.CancelFunc
		solving, cancel = context.WithTimeout(ctx, time.Until(deadline)/3)
		defer cancel()
	}
	a.solver.Close()
	a = s.fewerAtoms(solving, a)
	for _, solution := range []ground.Solution{fewerTuples(solving, a), a.solution()} {
		if smaller, err := s.judge(ctx, solution); err == nil {
			return smaller
		}
	}
	return confirmed
}

func (s *search) fewerAtoms(ctx context.Context, best *attempt) *attempt {
	sizes, effort := best.solution().Sizes, 0
	for i, pool := range s.layout.Pools {
		for sizes.Atoms[i] > pool.Least() && effort < minimisingEffort {
			smaller := ground.Sizes{Atoms: slices.Clone(sizes.Atoms), Far: sizes.Far, Closed: sizes.Closed}
			smaller.Atoms[i]--
			if smaller.Within(s.layout.Uniform(s.outcome.Searched)) && s.outcome.Searched > 0 {
				break
			}
			a, err := s.begin(ctx, smaller)
			if err != nil {
				return best
			}
			status, _ := a.solveBriefly(ctx, minimisingSteps)
			a.solver.Close()
			if effort += a.problem.Work; status == sat.Undecided {
				effort += minimisingSteps * a.stepEffort()
			}
			if status != sat.Satisfiable {
				break
			}
			best, sizes = a, a.solution().Sizes
		}
	}
	return best
}

// fewerTuples asks again and again for a proper part of the solution. Symmetry breaking could forbid one, so it is left out.
func fewerTuples(ctx context.Context, start *attempt) ground.Solution {
	best := start.solution()
	a := newAttempt(start.sizes, start.problem, start.problem.Encode(false))
	defer a.solver.Close()
	excluded := map[sat.Lit]bool{}
	for holds, effort := start.holds, 0; effort < minimisingEffort; holds, effort = a.holds, effort+a.solver.Size()/8 {
		present, absent := a.tuples(holds)
		for _, l := range absent {
			if !excluded[l] {
				excluded[l] = true
				a.solver.Add(l.Not())
			}
		}
		a.solver.Add(negations(present)...)
		if status, _ := a.solveBriefly(ctx, minimisingSteps); status != sat.Satisfiable {
			break
		}
		best = a.solution()
	}
	return best
}
