// Package batch works on many items at once, and hands over the results in the items' order.
package batch

import (
	"context"
	"iter"
)

// lookahead is how many results for each worker may wait for a slower one before them.
const lookahead = 8

// Map yields work(item) for each item in order, with at most jobs calls running at once.
// When the loop is left early, the context of the calls is cancelled. Work must not panic.
func Map[T, R any](ctx context.Context, jobs int, items []T, work func(context.Context, T) R) iter.Seq[R] {
	return func(yield func(R) bool) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		jobs = max(min(jobs, len(items)), 1)
		pending, running, left := make(chan chan R, jobs*lookahead), make(chan struct{}, jobs), make(chan struct{})
		defer close(left)
		go func() {
			defer close(pending)
			for _, item := range items {
				result := make(chan R, 1)
				select {
				case pending <- result:
				case <-left:
					return
				}
				running <- struct{}{}
				go func() {
					result <- work(ctx, item)
					<-running
				}()
			}
		}()
		for result := range pending {
			if !yield(<-result) {
				return
			}
		}
	}
}
