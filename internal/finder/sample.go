package finder

import (
	"context"
	"errors"

	"rwx/internal/finder/ground"
	"rwx/internal/instance"
	"rwx/internal/model"
	"rwx/internal/sat"
	"rwx/term"
)

// samplingSteps bounds the solver's work in Sample. Each atom past the third allows four times as much.
const samplingSteps = 4

// Bounds is the size of a sample.
type Bounds struct {
	Atoms  int              // of each signature, beside those of its `one` extensions
	States *model.Signature // an ordered signature, or ground.Time, with a bound of its own
	Steps  int              // that bound
}

// Sample searches briefly for an instance of the assumptions and the formulas, and returns nil if it finds none.
// The evaluator is not asked, so the answer may guide a search but not decide a verdict.
func (f *Finder) Sample(ctx context.Context, bounds Bounds, formulas ...*term.Term) (*instance.Instance, error) {
	s := &search{Finder: f}
	if err := s.compile(ctx, formulas...); err != nil {
		return nil, err
	}
	sizes := f.layout.Uniform(bounds.Atoms)
	for i, pool := range f.layout.Pools {
		if (pool.Ordered() || pool.Signature == ground.Time) && pool.Signature == bounds.States {
			sizes.Atoms[i] = bounds.Steps
		}
	}
	a, err := s.begin(ctx, sizes)
	if errors.Is(err, ground.ErrTooLarge) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	defer a.solver.Close()
	if status, err := a.solveBriefly(ctx, samplingSteps<<(2*max(0, bounds.Atoms-3))); status != sat.Satisfiable {
		return nil, err
	}
	return a.solution().Instance, nil
}
