package race

import (
	"context"
	"sync"
	"time"
)

// Cores is the cores that all races of one run share. They are handed out in the order in which they are asked for.
type Cores struct {
	turn  chan struct{} // held by the one that is gathering cores
	taken chan struct{}
}

// NewCores returns a number of cores, which is at least 1.
func NewCores(count int) *Cores { return &Cores{make(chan struct{}, 1), make(chan struct{}, count)} }

// Lease is the cores of one piece of work, and its clock, which stands still while it waits for them.
type Lease struct {
	cores      *Cores
	held, full int
	clock      stopwatch
}

// Lease waits for the first cores. A race that is not over at once trades them for the full number, so that easy
// work runs side by side and hard work gets as much in a batch as it would alone.
func (c *Cores) Lease(ctx context.Context, first, full int) (*Lease, error) {
	l := &Lease{cores: c, full: min(full, cap(c.taken))}
	return l, l.take(ctx, min(first, l.full))
}

// Elapsed returns how long the lease has had cores. It is safe for concurrent use.
func (l *Lease) Elapsed() time.Duration { return l.clock.read() }

// Release gives the cores back.
func (l *Lease) Release() {
	l.clock.set(false)
	for ; l.held > 0; l.held-- {
		<-l.cores.taken
	}
}

func (l *Lease) take(ctx context.Context, count int) error {
	l.Release()
	select {
	case l.cores.turn <- struct{}{}:
		defer func() { <-l.cores.turn }()
	case <-ctx.Done():
		return ctx.Err()
	}
	for ; l.held < count; l.held++ {
		select {
		case l.cores.taken <- struct{}{}:
		case <-ctx.Done():
			l.Release()
			return ctx.Err()
		}
	}
	l.clock.set(true)
	return nil
}

// stopwatch adds up the time for which it is set to run.
type stopwatch struct {
	mutex sync.Mutex
	total time.Duration
	since time.Time // zero while it stands
}

func (s *stopwatch) set(running bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if running && s.since.IsZero() {
		s.since = time.Now()
	} else if !running && !s.since.IsZero() {
		s.total, s.since = s.total+time.Since(s.since), time.Time{}
	}
}

func (s *stopwatch) read() time.Duration {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.since.IsZero() {
		return s.total
	}
	return s.total + time.Since(s.since)
}
