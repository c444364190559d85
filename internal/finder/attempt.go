package finder

import (
	"context"

	"rwx/internal/finder/ground"
	"rwx/internal/sat"
)

// attempt is the search within one choice of sizes.
type attempt struct {
	sizes      ground.Sizes
	problem    *ground.Problem
	encoding   *sat.Encoding
	solver     *sat.Solver
	rejections int
}

func (s *search) begin(ctx context.Context, sizes ground.Sizes) (*attempt, error) {
	sizes.Laps = s.laps
	problem, err := s.layout.Ground(ctx, sizes, s.formulas)
	if err != nil {
		return nil, err
	}
	return newAttempt(sizes, problem, problem.Encode(true)), nil
}

func newAttempt(sizes ground.Sizes, problem *ground.Problem, encoding *sat.Encoding) *attempt {
	return &attempt{sizes: sizes, problem: problem, encoding: encoding, solver: sat.NewSolver(encoding.CNF)}
}

func (a *attempt) solveBriefly(ctx context.Context, steps int) (status sat.Status, err error) {
	for ; steps > 0 && status == sat.Undecided && err == nil; steps-- {
		status, err = a.solver.Step(ctx)
	}
	return status, err
}

// stepEffort estimates the cost of one step of the solver, in the units of ground.Problem.Work.
func (a *attempt) stepEffort() int { return 100_000 + a.solver.Size()/2 }

func (a *attempt) holds(input sat.Lit) bool { return a.encoding.Holds(a.solver.Model, input) }

func (a *attempt) solution() ground.Solution { return a.problem.Decode(a.holds) }

// tuples returns the solver's literals for the tuples that a solution has, and for those that it lacks.
func (a *attempt) tuples(holds func(sat.Lit) bool) (present, absent []sat.Lit) {
	for _, unknown := range a.problem.Unknowns() {
		if l, used := a.encoding.Literal(unknown); used && holds(unknown) {
			present = append(present, l)
		} else if used {
			absent = append(absent, l)
		}
	}
	return present, absent
}

// exclude rules out the last solution.
func (a *attempt) exclude() {
	present, absent := a.tuples(a.holds)
	a.solver.Add(append(negations(present), absent...)...)
}

func negations(lits []sat.Lit) []sat.Lit {
	negated := make([]sat.Lit, len(lits))
	for i, l := range lits {
		negated[i] = l.Not()
	}
	return negated
}
