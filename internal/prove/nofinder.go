package prove

import (
	"context"

	"rwx/engine"
	"rwx/internal/model"
	"rwx/term"
)

// These stand in for package finder, and find nothing.
type (
	finderFinder         struct{}
	finderCounterexample struct{}
	finderOutcome        struct {
		Counterexample *finderCounterexample
		Searched       int
		Note           string
	}
)

func finderNew(*engine.Set, *model.Model, []*term.Term) *finderFinder { return nil }

func (*finderCounterexample) String() string { return "" }

func (*finderFinder) Example(context.Context) (finderOutcome, error) {
	return finderOutcome{Note: "this build has no finder"}, nil
}

func (f *finderFinder) Refute(ctx context.Context, _ model.Check, _ *term.Term, _ func(int)) (finderOutcome, error) {
	return f.Example(ctx)
}
