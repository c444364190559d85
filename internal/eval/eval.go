// Package eval gives the value of a term in an instance. It answers true, false or not at all, and never guesses.
//
// Alloy knows the operators of Alloy directly, so that it can judge the rules that translate them.
// Program knows only the core of relational logic, and takes all else from the operators' meanings.
package eval

import (
	"context"
	"fmt"

	"rwx/internal/instance"
)

// DefaultBudget is a few seconds of work.
const DefaultBudget = 20_000_000

// Options adjusts an evaluation.
type Options struct {
	// Hints are the values that a quantifier over sets or relations tries first. A hint with
	// more columns than the variable is tried once for each value of its first columns.
	Hints []instance.Relation
	// Budget bounds the steps of one call; 0 for DefaultBudget.
	Budget int
	// ListedRelations makes a forallRel or existsRel whose variable has no bound range over the
	// relations on the listed atoms only. Without it, such a quantifier is answered only by a witness.
	ListedRelations bool
	// Arbitrary gives each unspecified integer some odd value. A sound rule holds whatever those are; a counterexample must not use them.
	Arbitrary bool
}

// NoAnswer says why a term was given no value.
type NoAnswer struct{ Reason string }

func (n *NoAnswer) Error() string { return "no answer: " + n.Reason }

// truth is a value of Kleene's three-valued logic, ordered so that conjunction is the minimum.
type truth int8

const (
	no truth = iota - 1
	unknown
	yes
)

func truthOf(b bool) truth {
	if b {
		return yes
	}
	return no
}

// every is the conjunction of a test over the items. It stops at the first that fails.
func every[T any](items []T, test func(T) truth) truth {
	result := yes
	for _, item := range items {
		if result = min(result, test(item)); result == no {
			break
		}
	}
	return result
}

// meter counts the work of one call, and remembers why a value was last unknown.
type meter struct {
	ctx             context.Context
	left, untilPoll int
	reason          string
}

// abort unwinds a call that must stop, from any depth.
type abort struct{ err error }

const stepsBetweenPolls = 4096

func (m *meter) spend(steps int) {
	m.left -= steps
	if m.left < 0 {
		panic(abort{&NoAnswer{"the evaluation is over its budget"}})
	}
	if m.untilPoll -= steps; m.untilPoll < 0 {
		m.untilPoll = stepsBetweenPolls
		if err := m.ctx.Err(); err != nil {
			panic(abort{err})
		}
	}
}

func (m *meter) giveUp(format string, args ...any) truth {
	m.reason = format
	if len(args) > 0 {
		m.reason = fmt.Sprintf(format, args...)
	}
	return unknown
}

// metered runs work, which reports whether it has an answer, under a budget.
func (m *meter) metered(ctx context.Context, budget int, work func() bool) (err error) {
	if budget == 0 {
		budget = DefaultBudget
	}
	m.ctx, m.left, m.untilPoll = ctx, budget, 0
	defer recoverAbort(&err)
	if !work() {
		return &NoAnswer{m.reason}
	}
	return nil
}

func recoverAbort(err *error) {
	switch cause := recover().(type) {
	case nil:
	case abort:
		*err = cause.err
	default:
		panic(cause)
	}
}
