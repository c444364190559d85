package prove

import (
	"context"
	"slices"
	"time"

	"rwx/internal/model"
	"rwx/internal/obligation"
	"rwx/internal/problem"
	"rwx/internal/prover"
	"rwx/internal/race"
)

// The parts of the timeout, in the first round of work with lemmas.
const (
	aloneShare   = 3   // for the slices of the entries that start before it
	helpersShare = 4   // for all helpers
	helperShare  = 8   // for one of them, if there are several
	lemmasShare  = 4   // for the check with its lemmas
	glanceShare  = 100 // for one problem of a helper, and for the search for its counterexample

	lemmaRounds = 3
)

// helpers returns the other checks of the model, as far as they may be true.
func (c *contest) helpers() []model.Check {
	return slices.DeleteFunc(slices.Clone(c.model.Checks), func(other model.Check) bool { return !c.mayHelp(other) })
}

func (c *contest) mayHelp(other model.Check) bool {
	return other.Formula != c.check.Formula && !other.ExpectsCounterexample
}

// queue returns the work of the entries. The work with lemmas waits until the check has had a fair try alone.
func (c *contest) queue() []race.Work {
	var queue []race.Work
	var planned time.Duration
	alone := 0
	for _, e := range c.entries {
		slice := sliceOf(e.attempt, c.entries, c.Timeout, c.cores)
		if queue = append(queue, c.attempt(e, slice)); planned < c.Timeout/aloneShare {
			alone, planned = len(queue), planned+slice
		}
	}
	if len(queue) > 0 && slices.ContainsFunc(c.model.Checks, c.mayHelp) {
		queue = slices.Insert(queue, alone, c.withLemmas(0))
	}
	if len(queue) > 0 && c.isLarge() {
		queue = slices.Insert(queue, 1, c.withNearby(nearby, c.Timeout/nearbyShare))
	}
	return queue
}

// effort is how hard one formula is tried.
type effort struct {
	width        int // the provers of each attempt
	slice, total time.Duration
}

// withLemmas proves what it can of the other checks, and then tries the check with them. Each round works harder.
func (c *contest) withLemmas(round int) race.Work {
	return func(ctx context.Context, task *race.Task) race.Ending {
		if f := c.snapshot(); f.proved || f.isBlocked() {
			return race.Ending{}
		}
		timeout := c.Timeout << round
		c.proveHelpers(ctx, task, round, timeout)
		if lemmas := c.library.offer(c.check.Statement); len(lemmas) > 0 {
			proofs := c.proveWith(ctx, task, c.check.Statement, lemmas, effort{round + 2, timeout * retryGrowth / glanceShare, timeout / lemmasShare})
			if proofs != nil {
				c.record(func(f *findings) { f.proved, f.helped = true, proofs })
				return race.Ending{Decisive: !c.CrossCheck}
			}
		}
		if round+1 == lemmaRounds {
			return race.Ending{}
		}
		return race.Ending{Again: c.withLemmas(round + 1)}
	}
}

func (c *contest) proveHelpers(ctx context.Context, task *race.Task, round int, timeout time.Duration) {
	ctx, cancel := task.Slice(ctx, timeout/helpersShare)
	defer cancel()
	helpers := c.helpers()
	e := effort{round + 1, timeout / glanceShare, max(timeout/helperShare, timeout/helpersShare/time.Duration(len(helpers)))}
	for _, helper := range helpers {
		if ctx.Err() != nil || !c.library.claim(helper.Statement, round) {
			continue
		}
		if c.failsAtOnce(ctx, task, helper, e.slice) {
			c.library.addRefutation(helper.Statement)
		} else if proofs := c.proveWith(ctx, task, helper.Statement, c.library.offer(helper.Statement), e); proofs != nil {
			c.library.addProof(helper.Statement, c.lasting(proofs))
		}
	}
}

// failsAtOnce spares the provers a helper that is plainly false.
func (c *contest) failsAtOnce(ctx context.Context, task *race.Task, helper model.Check, slice time.Duration) bool {
	ctx, cancel := task.Slice(ctx, slice)
	defer cancel()
	f, err := c.newFinder(ctx)
	if err != nil {
		return false
	}
	goal, err := c.goal(ctx, helper)
	if err != nil {
		return false
	}
	outcome, _ := f.Refute(ctx, helper, goal, nil)
	return outcome.Counterexample != nil
}

// proveWith goes through the plan for one goal. It returns the proofs, or nil.
func (c *contest) proveWith(ctx context.Context, task *race.Task, goal model.Statement, lemmas []lemma, e effort) []exchange {
	builder := c.newBuilder(c.model, goal)
	for _, l := range lemmas {
		builder.Assume(l.Statement)
	}
	if proofs := c.proveBy(ctx, task, builder, c.plan.entries, e); proofs != nil {
		return withProofsOf(lemmas, proofs)
	}
	return nil
}

// proveBy tries the entries in turn on the builder's goal. It returns the proofs, or nil.
func (c *contest) proveBy(ctx context.Context, task *race.Task, builder *obligation.Builder, entries []entry, e effort) []exchange {
	ctx, cancel := task.Slice(ctx, e.total)
	defer cancel()
	var proofs []exchange
	taken := map[*obligation.Attempt]int{}
	for _, next := range entries {
		if taken[next.attempt]++; ctx.Err() != nil || taken[next.attempt] > e.width || !builder.Suits(ctx, next.attempt) {
			continue
		}
		// What goes wrong here also does for the check alone, or for the helper's own result, and is reported there.
		proved, _ := builder.Run(ctx, next.attempt, next.prover.String(), func(ctx context.Context, asked *problem.Problem) bool {
			answer := c.ask(ctx, task, next, asked, max(e.slice, shortestSlice))
			if answer.Status == prover.Proved {
				proofs = append(proofs, exchange{next, asked, answer})
			}
			return answer.Status == prover.Proved
		})
		if proved {
			return proofs
		}
	}
	return nil
}
