package race

import (
	"context"
	"time"

	"rwx/internal/process"
)

// Work is one entrant of a race. It passes its context on to all that it starts.
type Work func(ctx context.Context, task *Task) Ending

// Ending is how a piece of work ended.
type Ending struct {
	Decisive bool // the race is over
	Again    Work // if set, it joins the end of the queue
}

// Task is work that has started, and that the race suspends and resumes.
type Task struct {
	group process.Group
	clock stopwatch
	// dismiss ends the work of the queue.
	dismiss context.CancelFunc
}

// Lead ends the attempts and starts no more. It is for a search that is sure to be decisive, and has work left.
func (t *Task) Lead() { t.dismiss() }

// Elapsed returns how long the task has had a core.
func (t *Task) Elapsed() time.Duration { return t.clock.read() }

// Slice returns a context that ends when the task has had a core for so much longer.
func (t *Task) Slice(ctx context.Context, length time.Duration) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	end := t.Elapsed() + length
	go func() {
		defer cancel()
		for t.group.Wait(ctx) == nil && t.Elapsed() < end {
			select {
			case <-time.After(end - t.Elapsed()):
			case <-ctx.Done():
			}
		}
	}()
	return ctx, cancel
}

func (t *Task) setRunning(running bool) {
	t.clock.set(running)
	if running {
		t.group.Resume()
	} else {
		t.group.Suspend()
	}
}
