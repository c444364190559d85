package invariant

import (
	"context"
	"slices"

	"rwx/term"
)

// prune drops the guesses that promise a witness and are not needed, since provers find those the hardest.
// If the search for a trace cannot go on, the guesses stay as they are.
func (s *search) prune(ctx context.Context, goal *term.Term) {
	for i := len(s.cubes) - 1; i >= 0; i = min(i, len(s.cubes)) - 1 {
		if all := s.cubes; all[i].promisesWitness() {
			if s.cubes = slices.Delete(slices.Clone(all), i, i+1); !s.suffices(ctx, goal) {
				s.cubes = all
			}
		}
	}
}

// promisesWitness reports whether excluding the cube says that some tuple exists.
func (c cube) promisesWitness() bool {
	return slices.ContainsFunc(c.literals, func(l literal) bool { return !l.holds && len(l.variables()) < l.width })
}

// suffices drops the guesses that a step can break, and reports whether some are left that imply the goal.
func (s *search) suffices(ctx context.Context, goal *term.Term) bool {
	for len(s.cubes) > 0 {
		trace, err := s.wrongTrace(ctx, goal)
		if trace == nil {
			return err == nil
		}
		states, before := s.snapshots(trace), len(s.cubes)
		if s.cubes = slices.DeleteFunc(s.cubes, func(c cube) bool { return slices.ContainsFunc(states, c.fitter().fits) }); len(s.cubes) == before {
			break
		}
	}
	return false
}
