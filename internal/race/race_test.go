package race

import (
	"context"
	"errors"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"rwx/internal/status"
)

// The tests run on synctest's clock, so their times are exact and take no time.

const budget = 10 * time.Second

// busy returns work that needs a core for some time, and adds what it got to spent.
func busy(need time.Duration, ending Ending, spent *time.Duration) Work {
	return func(ctx context.Context, task *Task) Ending {
		slice, cancel := task.Slice(ctx, need)
		defer cancel()
		<-slice.Done()
		*spent += task.Elapsed()
		if ctx.Err() != nil {
			return Ending{}
		}
		return ending
	}
}

func run(t *testing.T, r Race, cores int) (time.Duration, error) {
	lease, err := NewCores(cores).Lease(t.Context(), cores, cores)
	if err != nil {
		t.Fatal(err)
	}
	defer lease.Release()
	r.Until = budget
	err = r.Run(t.Context(), lease)
	return lease.Elapsed(), err
}

func near(got, want time.Duration) bool { return (got - want).Abs() <= 2*longestTurn }

func TestSearchAndAttemptsShareTheCores(t *testing.T) {
	for cores, want := range map[int]time.Duration{1: 2 * time.Second, 2: 4 * time.Second, 8: budget} {
		synctest.Test(t, func(t *testing.T) {
			var searched, total time.Duration
			spent := make([]time.Duration, 100)
			r := Race{Search: busy(time.Hour, Ending{}, &searched)}
			for i := range spent {
				r.Queue = append(r.Queue, busy(time.Second, Ending{}, &spent[i]))
			}
			took, err := run(t, r, cores)
			for _, each := range spent {
				total += each
			}
			if err != nil || took != budget || !near(searched, want) || total+searched != time.Duration(cores)*budget {
				t.Errorf("%d cores: took %v, the search had %v and the attempts %v, error %v", cores, took, searched, total, err)
			}
			if spent[0] != time.Second || spent[5] != time.Second || slices.Max(spent) != time.Second {
				t.Errorf("%d cores: the slices were %v", cores, spent)
			}
		})
	}
}

func TestSearchTakesAnIdleCore(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var searched, spent time.Duration
		r := Race{Search: busy(time.Hour, Ending{}, &searched), Queue: []Work{busy(time.Second, Ending{}, &spent)}}
		if _, err := run(t, r, 1); err != nil || searched != budget-time.Second {
			t.Errorf("the search had %v, error %v", searched, err)
		}
	})
}

func TestFirstDecisionEndsTheRest(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var searched, first, second time.Duration
		r := Race{Search: busy(time.Hour, Ending{}, &searched), Queue: []Work{
			busy(20*time.Millisecond, Ending{Decisive: true}, &first), busy(time.Second, Ending{}, &second),
		}}
		if took, err := run(t, r, 2); err != nil || took != 20*time.Millisecond || searched != took || second != 0 {
			t.Errorf("took %v, the search had %v and the second attempt %v, error %v", took, searched, second, err)
		}
	})
}

func TestWorkComesRoundAgainAfterTheOthers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var first, second, again time.Duration
		retry := busy(time.Second, Ending{Decisive: true}, &again)
		r := Race{Queue: []Work{busy(time.Second, Ending{Again: retry}, &first), busy(time.Second, Ending{}, &second)}}
		if took, err := run(t, r, 1); err != nil || took != 3*time.Second {
			t.Errorf("took %v, error %v", took, err)
		}
	})
}

func TestPanicIsAnInternalError(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		_, err := run(t, Race{Search: func(context.Context, *Task) Ending { panic("boom") }}, 1)
		if status.Of(err) != status.Internal {
			t.Errorf("got %v", err)
		}
	})
}

func TestDeafWorkIsLeftBehind(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		deaf := func(context.Context, *Task) Ending { <-t.Context().Done(); return Ending{} }
		if took, err := run(t, Race{Queue: []Work{deaf}}, 1); err != nil || took != budget+windDown {
			t.Errorf("took %v, error %v", took, err)
		}
	})
}

func TestHardWorkInABatchGetsAllItsCores(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		cores, begun := NewCores(2), time.Now()
		var races sync.WaitGroup
		for range 3 {
			lease, err := cores.Lease(t.Context(), 1, 2)
			races.Go(func() {
				defer lease.Release()
				var a, b time.Duration
				r := Race{Queue: []Work{busy(time.Hour, Ending{}, &a), busy(time.Hour, Ending{}, &b)}, Until: budget}
				if err := errors.Join(err, r.Run(t.Context(), lease)); err != nil || a != budget || !near(b, budget-sprint) {
					t.Errorf("the attempts had %v and %v, error %v", a, b, err)
				}
			})
		}
		races.Wait()
		if took := time.Since(begun); took > 3*budget {
			t.Errorf("took %v", took)
		}
	})
}

func TestASearchThatLeadsHasTheCoreToItself(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var searched, first, second time.Duration
		search := func(ctx context.Context, task *Task) Ending {
			task.Lead()
			return busy(time.Second, Ending{Decisive: true}, &searched)(ctx, task)
		}
		took, err := run(t, Race{Search: search, Queue: []Work{busy(time.Hour, Ending{}, &first), busy(time.Hour, Ending{}, &second)}}, 1)
		if err != nil || !near(took, time.Second) || second > 0 {
			t.Errorf("it took %v, the attempts had %v and %v, error %v", took, first, second, err)
		}
	})
}
