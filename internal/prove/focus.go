package prove

import (
	"context"
	"time"

	"rwx/internal/race"
)

// Sizes of a model and of its parts, as obligation.Index counts them.
const (
	largeModel = 250 // from here on, a check is also tried with only what is near it
	nearest    = 48
	nearby     = 300
)

// nearbyShare is the part of the timeout for the first round through the plan with what is nearby.
const nearbyShare = 4

// groundingTime is about how long the search takes to get started, for each unit of a large model's size.
const groundingTime = 300 * time.Microsecond

func (s *subject) lateStart() time.Duration {
	if !s.isLarge() {
		return 0
	}
	return time.Duration(s.index().Size()) * groundingTime
}

func (s *subject) isLarge() bool { return s.index().Size() >= largeModel }

// glance puts the check, with the few statements nearest to it, to the plan's first prover. Its cost does not grow with the model.
func (c *contest) glance(ctx context.Context, task *race.Task) race.Ending {
	return race.Ending{Decisive: c.proveNear(ctx, task, nearest, c.plan.entries[:1], effort{1, c.Timeout / glanceShare, c.Timeout / helperShare})}
}

// withNearby goes through the plan with a part of the model. Each round takes a larger part, and more time.
func (c *contest) withNearby(size int, total time.Duration) race.Work {
	return func(ctx context.Context, task *race.Task) race.Ending {
		if c.proveNear(ctx, task, size, c.plan.entries, effort{2, total / 10, total}) {
			return race.Ending{Decisive: !c.CrossCheck}
		} else if 2*size >= c.index().Size() {
			return race.Ending{}
		}
		return race.Ending{Again: c.withNearby(2*size, 2*total)}
	}
}

func (c *contest) proveNear(ctx context.Context, task *race.Task, size int, entries []entry, e effort) bool {
	// A limit that is passed here is passed by the whole model too, and is reported there.
	near, err := c.index().Near(ctx, c.check.Formula, size)
	if err != nil {
		return false
	}
	proofs := c.proveBy(ctx, task, c.newBuilder(near, c.check.Statement), entries, e)
	if proofs != nil {
		c.record(func(f *findings) { f.proved, f.helped = true, proofs })
	}
	return proofs != nil
}
