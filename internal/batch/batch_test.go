package batch

import (
	"context"
	"slices"
	"testing"
)

func TestResultsKeepTheirOrderWhenTheFirstEndsLast(t *testing.T) {
	lastDone := make(chan struct{})
	items := []int{0, 1, 2, 3}
	got := slices.Collect(Map(t.Context(), 2, items, func(_ context.Context, item int) int {
		switch item {
		case 0:
			<-lastDone
		case 3:
			close(lastDone)
		}
		return item
	}))
	if !slices.Equal(got, items) {
		t.Errorf("got %v", got)
	}
}

func TestLeavingTheLoopCancelsTheWork(t *testing.T) {
	started, cancelled := make(chan struct{}), make(chan struct{})
	for range Map(t.Context(), 2, []bool{false, true}, func(ctx context.Context, waits bool) bool {
		if waits {
			close(started)
			<-ctx.Done()
			close(cancelled)
		}
		return waits
	}) {
		<-started
		break
	}
	<-cancelled
}
