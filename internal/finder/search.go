package finder

import (
	"context"
	"errors"
	"slices"

	"rwx/internal/finder/ground"
	"rwx/internal/model"
	"rwx/internal/sat"
)

// maxRejections is how many candidates of one size the evaluator may reject.
const maxRejections = 4

// search interleaves lanes by the effort that they have had. Effort is counted, not timed, so that
// the same input gives the same counterexample on any machine.
type search struct {
	*Finder
	check    *model.Check // nil in the search for an example
	formulas []ground.Formula
	laps     int // of the loop of a trace, beyond the first
	progress func(size int)

	tried   []ground.Sizes // each has been searched, or is being
	outcome Outcome
}

// lane tries one series of growing sizes.
type lane struct {
	sizes    func(round int) ground.Sizes
	share    int  // of the effort, against the other lanes
	complete bool // round n covers all instances of size n

	round   int
	effort  int // divided by the share
	current *attempt
	ended   bool
}

func (l *lane) drop() {
	if l.current != nil {
		l.current.solver.Close()
	}
	l.current = nil
}

func (s *search) run(ctx context.Context) error {
	for i, formula := range s.formulas {
		s.formulas[i] = s.compiler.Certain(formula)
	}
	s.laps = s.pastDepth()
	lanes := s.lanes()
	defer func() {
		for _, l := range lanes {
			l.drop()
		}
	}()
	for len(lanes) > 0 && s.outcome.Counterexample == nil {
		l := slices.MinFunc(lanes, func(a, b *lane) int { return a.effort - b.effort })
		advance := s.step
		if l.current == nil {
			advance = s.grow
		}
		if err := advance(ctx, l); err != nil {
			return err
		}
		lanes = slices.DeleteFunc(lanes, func(l *lane) bool { return l.ended })
	}
	return nil
}

// grow starts a lane's next attempt.
func (s *search) grow(ctx context.Context, l *lane) (err error) {
	l.round = nextRound(l.round)
	sizes := l.sizes(l.round)
	if l.ended = l.round > maxRound; l.ended || !l.complete && slices.ContainsFunc(s.tried, sizes.Within) {
		return nil
	}
	l.current, err = s.begin(ctx, sizes)
	if l.ended = errors.Is(err, ground.ErrTooLarge); l.ended {
		return nil
	} else if err != nil {
		return err
	}
	s.tried = append(s.tried, sizes)
	l.effort += l.current.problem.Work / l.share
	return nil
}

func (s *search) step(ctx context.Context, l *lane) error {
	a := l.current
	status, err := a.solver.Step(ctx)
	switch {
	case err != nil:
		return err
	case status == sat.Undecided:
		l.effort += a.stepEffort() / l.share
	case status == sat.Satisfiable:
		return s.examine(ctx, l)
	default:
		l.drop()
		if l.complete && a.rejections == 0 && a.problem.Exact() {
			s.exhausted(l.round)
		}
	}
	return nil
}

func (s *search) exhausted(size int) {
	// Without signatures an attempt has an exact number of atoms, and says nothing of the sizes that were skipped.
	if s.layout.Bare && size != s.outcome.Searched+1 {
		return
	}
	if s.outcome.Searched = size; s.progress != nil {
		s.progress(size)
	}
}

// examine has a candidate judged. It ends the search, or else the candidate is ruled out.
func (s *search) examine(ctx context.Context, l *lane) error {
	a := l.current
	found, err := s.judge(ctx, a.solution())
	if err == nil {
		s.outcome.Counterexample, s.outcome.Note = found, ""
		if s.check != nil && s.Confirmed != nil {
			s.Confirmed()
		}
		if s.check != nil {
			s.outcome.Counterexample = s.minimise(ctx, a, found)
		}
		return nil
	} else if ctx.Err() != nil {
		return ctx.Err()
	}
	s.outcome.Note = "a candidate was set aside: " + err.Error()
	l.effort += a.stepEffort() / l.share
	if !a.sizes.Closed && ground.ReadsIntegers(s.formulas) {
		return s.closeIntegers(ctx, l)
	}
	a.exclude()
	if a.rejections++; a.rejections == maxRejections {
		l.drop()
	}
	return nil
}

// closeIntegers starts an attempt again, without the candidates that rest on an integer which the universe lacks.
func (s *search) closeIntegers(ctx context.Context, l *lane) (err error) {
	sizes := l.current.sizes
	sizes.Closed = true
	l.drop()
	if l.current, err = s.begin(ctx, sizes); errors.Is(err, ground.ErrTooLarge) {
		return nil
	}
	return err
}
