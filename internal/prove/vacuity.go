package prove

import (
	"context"
	"slices"
	"strings"
	"time"

	"rwx/internal/prover"
	"rwx/internal/race"
)

const (
	// vacuityShare is the part of the timeout that may go into telling whether the facts have an instance.
	vacuityShare = 5
	// vacuityEntries is how many entries of the plan try to derive a contradiction.
	vacuityEntries = 6
	// headStart is how long the finder has to itself, since it nearly always settles the matter. A large model adds to it.
	headStart = 30 * time.Millisecond
)

// judgeVacuity marks a proof that rests on contradictory facts, and warns if they may be.
func (c *contest) judgeVacuity(ctx context.Context, result *Result) error {
	if c.vacuityIsOpen() {
		if err := c.raceVacuity(ctx); err != nil {
			return err
		}
	}
	switch inhabited, contradiction := c.inhabited.Load(), c.contradiction.Load(); {
	case inhabited && contradiction != nil:
		return &Conflict{c.check.Pos, "the facts were proved contradictory, and yet an instance of them was found"}
	case contradiction != nil:
		result.Vacuous = true
		result.Warnings = append(result.Warnings, describeContradiction(*contradiction))
	case !inhabited:
		result.Warnings = append(result.Warnings, "no instance of the facts was found, so the proof may be vacuous")
	}
	return nil
}

func (s *subject) vacuityIsOpen() bool {
	return !s.inhabited.Load() && s.contradiction.Load() == nil && !s.inconclusive.Load()
}

func describeContradiction(proof exchange) string {
	const message = "the model has no instance, so every assertion holds"
	if facts := factsUsed([]exchange{proof}); len(facts) > 0 {
		return message + "; the contradiction uses " + Plural(len(facts), "fact") + ": " + strings.Join(facts, ", ")
	}
	return message
}

func (c *contest) raceVacuity(ctx context.Context) error {
	c.takeWholeModel(ctx)
	allowed := c.Timeout / vacuityShare
	r := race.Race{Search: c.example, Until: min(c.Timeout, c.lease.Elapsed()+allowed), LateStart: c.lateStart()}
	alone := min(r.LateStart, allowed/2)
	pauses := []time.Duration{headStart + alone, alone}
	var tried []*prover.Prover
	// Whatever found the proof is the likeliest to find the contradiction.
	for _, e := range append(c.snapshot().provingEntries(), c.entries...) {
		if len(tried) < vacuityEntries && !slices.Contains(tried, e.prover) {
			r.Queue, tried = append(r.Queue, c.contradict(e, allowed/3, time.Now().Add(pauses[min(len(tried), 1)]))), append(tried, e.prover)
		}
	}
	err := r.Run(ctx, c.lease)
	if r.Until < c.Timeout {
		c.inconclusive.Store(true)
	}
	return err
}

func (f findings) provingEntries() []entry {
	entries := make([]entry, len(f.proofs))
	for i, proof := range f.proofs {
		entries[i] = proof.entry
	}
	return entries
}

func (c *contest) example(ctx context.Context, _ *race.Task) race.Ending {
	if f, err := c.newFinder(ctx); err == nil {
		_, _ = c.findExample(ctx, f)
	}
	return race.Ending{Decisive: c.inhabited.Load()}
}

func (c *contest) contradict(e entry, slice time.Duration, start time.Time) race.Work {
	return func(ctx context.Context, task *race.Task) race.Ending {
		pause, cancel := context.WithDeadline(ctx, start)
		<-pause.Done()
		cancel()
		asked, err := c.builder.Contradiction(ctx, e.attempt)
		if err != nil {
			return race.Ending{}
		}
		answer := c.ask(ctx, task, e, asked, slice)
		if answer.Status == prover.Proved {
			c.contradiction.Store(&exchange{e, asked, answer})
		}
		return race.Ending{Decisive: answer.Status == prover.Proved}
	}
}
