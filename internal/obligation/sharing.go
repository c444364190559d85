package obligation

import (
	"context"
	"errors"
	"slices"

	"rwx/term"
)

// ErrProved is why an oracle's context ends when another run has proved its goal.
var ErrProved = errors.New("the goal has been proved")

// proveEach tries the open goals until so many have failed, and reports whether all are proved.
// It leaves for last those that another run is at, so that runs side by side divide the work.
func (b *Builder) proveEach(goals []*term.Term, failures int, try func(*term.Term) error) (bool, error) {
	isProved := func(goal *term.Term) bool { return b.proved[goal] }
	waiting := slices.Clone(goals)
	var failed []*term.Term
	for {
		waiting, failed = slices.DeleteFunc(waiting, isProved), slices.DeleteFunc(failed, isProved)
		if len(waiting) == 0 || len(failed) >= failures {
			return len(failed) == 0, nil
		}
		goal := slices.MinFunc(waiting, func(p, q *term.Term) int { return b.busy[p] - b.busy[q] })
		waiting, failed = slices.DeleteFunc(waiting, func(other *term.Term) bool { return other == goal }), append(failed, goal)
		b.busy[goal]++
		err := try(goal)
		if b.busy[goal]--; err != nil {
			return false, err
		}
	}
}

func (b *Builder) untilProved(ctx context.Context, goal *term.Term) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	b.asking[goal] = append(b.asking[goal], cancel)
	return ctx, func() { cancel(nil) }
}

func (b *Builder) markProved(goal *term.Term) {
	b.proved[goal] = true
	for _, cancel := range b.asking[goal] {
		cancel(ErrProved)
	}
	delete(b.asking, goal)
}
