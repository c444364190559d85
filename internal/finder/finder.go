// Package finder searches for finite instances of a model: counterexamples to its checks, and examples of its facts.
package finder

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"rwx/engine"
	"rwx/internal/finder/ground"
	"rwx/internal/model"
	"rwx/term"
)

// Finder searches the instances of one model. It is safe for concurrent use, and does not touch the model's store.
type Finder struct {
	// Confirmed, if set, is called when Refute has a counterexample, before it makes it smaller.
	Confirmed func()

	set         *engine.Set
	model       *model.Model
	assumptions []*term.Term
	layout      *ground.Layout
	compiler    *ground.Compiler
	example     atomic.Pointer[Counterexample]
}

// Outcome is how a search ended.
type Outcome struct {
	// Counterexample is nil if none was found. The evaluator has confirmed it.
	Counterexample *Counterexample
	// Searched is a size at which there is none: no top-level signature with at most so many atoms.
	Searched int
	// Note says what hindered the search, if anything but time did.
	Note string
}

// New returns a finder. The assumptions are the model's declarations and facts in relational logic.
// Leaving some out is safe, since each instance is judged on the model's own statements.
func New(set *engine.Set, m *model.Model, assumptions []*term.Term) *Finder {
	return &Finder{set: set, model: m, assumptions: assumptions, layout: ground.NewLayout(m), compiler: ground.NewCompiler(set)}
}

// Refute searches ever larger sizes for a counterexample, until the context ends, which is no error.
// The goal is the check's formula in relational logic. Progress, if set, is told each new Outcome.Searched.
func (f *Finder) Refute(ctx context.Context, check model.Check, goal *term.Term, progress func(size int)) (Outcome, error) {
	s := &search{Finder: f, check: &check, progress: progress}
	err := s.compile(ctx, goal)
	if err == nil {
		last := len(s.formulas) - 1
		s.formulas[last] = s.formulas[last].Not()
		err = s.run(ctx)
	}
	return s.conclude(ctx, err)
}

// Example is Refute for a check that is always false: it searches for any instance. It remembers one that it finds.
func (f *Finder) Example(ctx context.Context) (Outcome, error) {
	if found := f.example.Load(); found != nil {
		return Outcome{Counterexample: found}, nil
	}
	s := &search{Finder: f}
	err := s.compile(ctx)
	if err == nil {
		err = s.run(ctx)
	}
	f.example.CompareAndSwap(nil, s.outcome.Counterexample)
	return s.conclude(ctx, err)
}

func (s *search) compile(ctx context.Context, further ...*term.Term) (err error) {
	s.formulas, err = s.compiler.Compile(ctx, slices.Concat(s.assumptions, further)...)
	return err
}

func (s *search) conclude(ctx context.Context, err error) (Outcome, error) {
	if err != nil && ctx.Err() == nil {
		return s.outcome, fmt.Errorf("the search for an instance failed: %w", err)
	}
	return s.outcome, nil
}
