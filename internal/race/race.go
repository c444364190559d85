// Package race shares a few cores and one time budget between a search that never ends by itself
// and a queue of attempts, until one of them decides.
package race

import (
	"context"
	"slices"
	"time"

	"rwx/internal/process"
	"rwx/internal/status"
)

const (
	// sprint is how long a race runs on the first cores of its lease.
	sprint = 300 * time.Millisecond
	// The cores are dealt anew after a tenth of the time so far, within these bounds.
	shortestTurn, longestTurn = 5 * time.Millisecond, 100 * time.Millisecond
	// windDown is how long work may take to notice that the race is over.
	windDown = 500 * time.Millisecond

	// Nearly all counterexamples turn up at once, so the search's share of the cores is larger in the opening.
	opening                 = 40 * time.Millisecond
	openingShare, lateShare = 0.5, 0.2
)

// Race describes a race.
type Race struct {
	Search Work // may be nil
	Queue  []Work
	Until  time.Duration // on the lease's clock
	// LateStart is how long the search needs before it can find anything. It lengthens the opening.
	LateStart time.Duration
}

type report struct {
	task   *Task
	ending Ending
	err    error
}

type running struct {
	Race
	lease    *Lease
	begun    time.Duration
	search   *Task
	attempts []*Task // oldest first
	reports  chan report
	over     chan struct{}
	dismiss  context.CancelFunc
}

// Run runs the race until some work is decisive, all has ended, or the time is up. The error is the context's,
// or a *status.Panic of the work. Work that ignores the end of its context is left behind.
func (r Race) Run(ctx context.Context, lease *Lease) (err error) {
	s := &running{Race: r, lease: lease, begun: lease.Elapsed(), reports: make(chan report), over: make(chan struct{})}
	s.Queue = slices.Clone(r.Queue)
	entrants, cancel := context.WithCancel(budgeted{ctx, lease, r.Until})
	defer func() { cancel(); s.drain() }()
	queued, dismiss := context.WithCancel(entrants)
	defer dismiss()
	s.dismiss = dismiss
	if r.Search != nil {
		s.search = s.start(entrants, r.Search)
	}
	for s.lease.Elapsed() < s.Until {
		if err := s.widen(ctx); err != nil {
			return err
		}
		if s.deal(queued); s.search == nil && len(s.attempts) == 0 {
			break
		}
		now := s.lease.Elapsed()
		select {
		case ended := <-s.reports:
			if s.retire(ended); ended.err != nil || ended.ending.Decisive {
				return ended.err
			}
		case <-time.After(min(max((now-s.begun)/10, shortestTurn), longestTurn, s.Until-now)):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return ctx.Err()
}

// budgeted tells work how much time is left. It moves with the lease's clock, and the race itself enforces it.
type budgeted struct {
	context.Context
	lease *Lease
	until time.Duration
}

func (b budgeted) Deadline() (time.Time, bool) {
	return time.Now().Add(b.until - b.lease.Elapsed()), true
}

func (s *running) widen(ctx context.Context) error {
	if s.lease.held == s.lease.full || s.lease.Elapsed() < sprint {
		return nil
	}
	s.assign(false, 0)
	return s.lease.take(ctx, s.lease.full)
}

// deal gives the search a core if it is behind its share or no attempt wants the core, and the rest to the oldest attempts.
func (s *running) deal(ctx context.Context) {
	if ctx.Err() != nil {
		s.Queue = nil
	}
	cores := s.lease.held
	searching := s.search != nil && (len(s.attempts)+len(s.Queue) < cores || s.search.Elapsed() <= s.searchDue())
	if searching {
		cores--
	}
	for len(s.attempts) < cores && len(s.Queue) > 0 {
		s.attempts, s.Queue = append(s.attempts, s.start(ctx, s.Queue[0])), s.Queue[1:]
	}
	s.assign(searching, cores)
}

// searchDue returns the time that the search should have had by the end of the shortest turn.
func (s *running) searchDue() time.Duration {
	cores, spent := float64(s.lease.held), float64(s.lease.Elapsed()-s.begun+shortestTurn)
	early := min(spent, float64(opening+s.LateStart))
	return time.Duration(early*min(1, cores*openingShare) + (spent-early)*min(1, cores*lateShare))
}

func (s *running) assign(searching bool, attempts int) {
	if s.search != nil {
		s.search.setRunning(searching)
	}
	for i, task := range s.attempts {
		task.setRunning(i < attempts)
	}
}

func (s *running) start(ctx context.Context, work Work) *Task {
	task := &Task{dismiss: s.dismiss}
	go func() {
		ended := report{task: task}
		ended.err = status.Guard(func() error {
			ended.ending = work(process.WithGroup(ctx, &task.group), task)
			return nil
		})
		select {
		case s.reports <- ended:
		case <-s.over:
		}
	}()
	return task
}

func (s *running) retire(ended report) {
	if ended.task == s.search {
		s.search = nil
	}
	s.attempts = slices.DeleteFunc(s.attempts, func(task *Task) bool { return task == ended.task })
	if ended.ending.Again != nil {
		s.Queue = append(s.Queue, ended.ending.Again)
	}
}

func (s *running) drain() {
	defer close(s.over)
	patience := time.After(windDown)
	for s.search != nil || len(s.attempts) > 0 {
		select {
		case ended := <-s.reports:
			s.retire(ended)
		case <-patience:
			return
		}
	}
}
