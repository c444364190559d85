package engine

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"rwx/term"
)

// The limits of one call of a Run.
const (
	DefaultMaxSteps = 500_000
	DefaultMaxSize  = 4_000_000
	MaxDepth        = 100_000 // of strategies, rules and attributes that call each other
)

const (
	stepsPerPoll  = 64   // what a matcher.Host.Poll costs, so that an endless search also meets the step limit
	checkInterval = 256  // steps between two looks at the context
	callsPerStep  = 1024 // calls of strategies that cost as much as a step
	busiestShown  = 5
)

// budget is what one call has used.
type budget struct {
	spent       int
	nextCheck   int
	calls       int
	depth       int
	stackStart  int // the depth at which the current goroutine took over
	cellsBefore int
	clock       int // counts the firings of the whole Run
	started     int // the clock when the call began
	suspect     suspect
}

// suspect is the first repetition that was seen. One more lap, with nothing taken from memory, shows the rules in the cycle.
type suspect struct {
	strategy *Strategy
	t        *term.Term
	clock    int
}

type ruleCount struct {
	attempts, firings int
	time              time.Duration
	lastFired         int // by the clock
}

// Count is the work of one rule. Time includes the strategies that its guards call.
type Count struct {
	Rule              *Rule
	Attempts, Firings int
	Time              time.Duration
}

// Counts returns the work of each rule that the run has tried so far, in the order of Set.Rules.
func (r *Run) Counts() []Count {
	var counts []Count
	for _, rule := range r.set.rules {
		if c := r.counts[rule.index]; c.attempts+c.firings > 0 {
			counts = append(counts, Count{r.set.whole(rule), c.attempts, c.firings, c.time})
		}
	}
	return counts
}

func (r *Run) fired(rule *Rule) {
	if r.clock++; rule.index >= 0 {
		r.counts[rule.index].firings++
		r.counts[rule.index].lastFired = r.clock
	}
	r.spend(1)
}

func (r *Run) spend(steps int) {
	switch r.spent += steps; {
	case r.spent > r.options.MaxSteps:
		r.passed(StepLimit, r.options.MaxSteps)
	case r.store.Cells()-r.cellsBefore > r.options.MaxSize:
		r.passed(SizeLimit, r.options.MaxSize)
	case r.spent >= r.nextCheck:
		r.nextCheck = r.spent + checkInterval
		if err := r.context.Err(); err != nil {
			r.abort(err)
		}
	}
}

func (r *Run) descend() {
	if r.depth++; r.depth > MaxDepth {
		r.passed(DepthLimit, MaxDepth)
	}
	if r.calls++; r.calls%callsPerStep == 0 {
		r.spend(1)
	}
}

// Limit names one of the limits.
type Limit string

// The limits.
const (
	StepLimit  Limit = "step"
	SizeLimit  Limit = "size"
	DepthLimit Limit = "depth"
)

// LimitError says that rewriting passed a limit.
type LimitError struct {
	Limit   Limit
	Value   int
	Busiest []Count // the rules that fired most
}

func (e *LimitError) Error() string {
	message := fmt.Sprintf("rewriting passed the %s limit of %d", e.Limit, e.Value)
	for i, c := range e.Busiest {
		lead := ", "
		if i == 0 {
			lead = "; the rules that fired most: "
		}
		message += fmt.Sprintf("%s%s (%d times)", lead, c.Rule.Name, c.Firings)
	}
	return message
}

func (r *Run) passed(limit Limit, value int) {
	busiest := slices.DeleteFunc(r.Counts(), func(c Count) bool { return r.counts[c.Rule.index].lastFired <= r.started })
	slices.SortStableFunc(busiest, func(a, b Count) int { return b.Firings - a.Firings })
	r.abort(&LimitError{limit, value, busiest[:min(len(busiest), busiestShown)]})
}

// LoopError says that rewriting came back to a term, so that it would never end.
type LoopError struct {
	Term  *term.Term
	Rules []*Rule // those in the cycle; none if the strategy loops by itself
}

func (e *LoopError) Error() string {
	if len(e.Rules) == 0 {
		return fmt.Sprintf("the strategy loops on %s with no rule firing: it calls itself on the same term, or `many` repeats something that cannot fail", excerpt(e.Term))
	}
	names := make([]string, len(e.Rules))
	for i, rule := range e.Rules {
		place := rule.Place()
		names[i] = fmt.Sprintf("%s (%s:%d)", rule.Name, place.File, place.Line)
	}
	return fmt.Sprintf("rewriting loops on %s; the rules in the cycle: %s", excerpt(e.Term), strings.Join(names, ", "))
}

// excerpt keeps a message to a few lines.
func excerpt(t *term.Term) string {
	const most = 300
	text := []rune(t.String())
	if len(text) > most {
		text = append(text[:most], '…')
	}
	return string(text)
}

func (r *Run) looped(s *Strategy, t *term.Term) {
	switch {
	case r.suspect.strategy == nil:
		r.suspect = suspect{s, t, r.clock}
	case r.suspect.strategy == s && r.suspect.t == t:
		cycle := slices.DeleteFunc(r.set.Rules(), func(rule *Rule) bool { return r.counts[rule.index].lastFired <= r.suspect.clock })
		slices.SortFunc(cycle, func(a, b *Rule) int { return r.counts[a.index].lastFired - r.counts[b.index].lastFired })
		r.abort(&LoopError{t, cycle})
	}
}

// The largest terms that are rewritten again rather than taken from memory.
const (
	replayedInTrace = 30
	replayedInLoop  = 10_000
)

// replays reports whether the steps that led to a remembered result should be seen again.
func (r *Run) replays(t *term.Term) bool {
	return r.tracing && t.Size() <= replayedInTrace || r.suspect.strategy != nil && t.Size() <= replayedInLoop
}
