package engine

import (
	"cmp"
	"context"
	"errors"
	"time"

	"rwx/matcher"
	"rwx/term"
)

// Options configures a Run.
type Options struct {
	Given []*term.Term // the assumptions that `given` patterns match
	Flags []string     // the names for which flag(name) is true
	Scope []*term.Term // the variables of the binders that are taken to enclose the term

	MaxSteps int // rewrites in one call; 0 for DefaultMaxSteps
	MaxSize  int // growth of term.Store.Cells in one call; 0 for DefaultMaxSize

	Trace bool // record the steps
	Timed bool // measure the time that each rule takes
}

// Run applies strategies to the terms of one store, and remembers their results.
// It is not safe for concurrent use.
type Run struct {
	set     *Set
	store   *term.Store
	options Options
	context context.Context

	given    termsByHead
	bySymbol map[[3]*term.Term][]*term.Term // for a `given` pattern, one of its variables and a symbol, the candidates that have it there
	reserved []*term.Term                   // the free variables of the assumptions
	scope    *term.Term                     // a List of the enclosing binders' variables, outermost first

	memory     memory
	attributes map[attributeKey]any
	usage      map[usesKey]bool
	fruitful   map[usesKey]bool // whether a strategy succeeds on any subterm
	callees    map[string]*Strategy

	activations []*activation
	active      int
	comparing   activation   // serves the guards of plain rules that only compare numbers
	candidates  []int        // a stack of the rules still to try
	arguments   []*term.Term // a stack of those of the terms being rebuilt

	registers     []*term.Term // a stack of the frames of plain rules
	registersUsed int          // set whenever a plain rule calls other code

	budget
	tracer
	counts  []ruleCount // by Rule.index
	aborted error
}

// NewRun prepares to rewrite terms of a store that was made with the set's signature.
func (s *Set) NewRun(store *term.Store, options Options) *Run {
	options.MaxSteps, options.MaxSize = cmp.Or(options.MaxSteps, DefaultMaxSteps), cmp.Or(options.MaxSize, DefaultMaxSize)
	r := &Run{
		set: s, store: store, options: options,
		attributes: map[attributeKey]any{}, usage: map[usesKey]bool{}, fruitful: map[usesKey]bool{},
		bySymbol: map[[3]*term.Term][]*term.Term{}, callees: map[string]*Strategy{},
		counts: make([]ruleCount, len(s.rules)),
	}
	for _, assumption := range options.Given {
		r.given.add(store.Import(assumption))
	}
	r.reserved = store.List(options.Given...).Free()
	return r
}

// ErrFailed is returned when a strategy or rule does not apply.
var ErrFailed = errors.New("the strategy does not apply")

// Apply rewrites a term. Its error is ErrFailed, a *LimitError, a *LoopError, a *StuckError,
// the context's, or the fault of a rule's expression.
func (r *Run) Apply(ctx context.Context, strategy *Strategy, t *term.Term) (*term.Term, error) {
	return r.guarded(ctx, func() *term.Term { return r.apply(strategy, r.store.Import(t)) })
}

// Rewrite applies one rule, once, at the root of a term.
func (r *Run) Rewrite(ctx context.Context, rule *Rule, t *term.Term) (*term.Term, error) {
	if rule.Spec.Kind.IsLaw() {
		return nil, ErrFailed
	}
	return r.guarded(ctx, func() *term.Term { return r.try(rule, r.store.Import(t)) })
}

// Instances returns what a law states for each way in which its `for` patterns match subterms of the subjects, and
// its `given` patterns match assumptions. An instance holds for all values of its free variables.
func (r *Run) Instances(ctx context.Context, law *Rule, subjects ...*term.Term) ([]*term.Term, error) {
	if !law.Spec.Kind.IsLaw() {
		return nil, ErrFailed
	}
	var instances []*term.Term
	_, err := r.guarded(ctx, func() *term.Term {
		a, seen := r.activate(law), termSet{}
		a.subterms = r.subtermsOf(r.store.List(subjects...), len(law.For) > 0)
		a.yield = func(t *term.Term) {
			if seen.add(r.store, t) {
				instances = append(instances, t)
				r.fired(law)
			}
		}
		law.program.Run(&a.frame, nil)
		r.deactivate()
		return r.scope
	})
	return instances, err
}

// subtermsOf keeps its last answer, since many laws are tried on the same subjects.
func (r *Run) subtermsOf(subjects *term.Term, needed bool) *termsByHead {
	if needed && r.memory.subjects != subjects {
		found := &termsByHead{}
		term.Walk(func(t *term.Term) bool {
			if t.Op() != term.List {
				found.add(t)
			}
			return true
		}, subjects)
		r.memory.subjects, r.memory.subterms = subjects, found
	}
	return r.memory.subterms
}

// Miss says why a rule does not apply at the root of a term.
type Miss struct {
	matcher.Miss
	// Expression is the guard or `let` that failed, if it was one.
	Expression string
}

// Explain returns how far a rewrite rule gets at the root of a term, or nil if it applies.
func (r *Run) Explain(ctx context.Context, rule *Rule, t *term.Term) (*Miss, error) {
	if rule.Spec.Kind.IsLaw() {
		return nil, ErrFailed
	}
	var miss *Miss
	_, err := r.guarded(ctx, func() *term.Term {
		if found := rule.program.Explain(&r.activate(rule).frame, r.store.Import(t)); found != nil {
			miss = &Miss{Miss: *found}
			if found.Condition >= 0 {
				miss.Expression = rule.conditions[found.Condition].text
			}
		}
		r.deactivate()
		return t
	})
	return miss, err
}

// abort unwinds a run; the reason is in Run.aborted.
type abort struct{}

func (r *Run) abort(reason error) {
	r.aborted = reason
	panic(abort{})
}

func (r *Run) guarded(ctx context.Context, work func() *term.Term) (result *term.Term, err error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	r.context, r.aborted, r.active = ctx, nil, 0
	r.candidates, r.arguments, r.registersUsed = r.candidates[:0], r.arguments[:0], 0
	r.scope = r.store.List(r.options.Scope...)
	r.budget = budget{cellsBefore: r.store.Cells(), clock: r.clock, started: r.clock}
	r.tracer = tracer{tracing: r.options.Trace}
	defer func() {
		if r.aborted != nil {
			_ = recover()
			// Results that were still being worked out would look like loops.
			r.memory, result, err = memory{}, nil, r.aborted
		}
	}()
	if result = work(); result == nil {
		return nil, ErrFailed
	}
	return result, nil
}

// aside applies a strategy for an expression: outside the trace, and outside all binders.
func (r *Run) aside(name string, t *term.Term) *term.Term {
	strategy := r.callees[name]
	if strategy == nil {
		var err error
		if strategy, err = r.set.Strategy(name); err != nil {
			r.abort(err)
		}
		r.callees[name] = strategy
	}
	tracing, scope := r.tracing, r.scope
	r.tracing, r.scope = false, r.store.List()
	result := r.apply(strategy, t)
	r.tracing, r.scope = tracing, scope
	return result
}

func (r *Run) firstRule(s *Strategy, t *term.Term) *term.Term {
	base := len(r.candidates)
	r.candidates = s.index().Candidates(r.candidates, t)
	var result *term.Term
	for i, end := base, len(r.candidates); i < end && result == nil; i++ {
		result = r.try(s.rules[r.candidates[i]], t)
	}
	r.candidates = r.candidates[:base]
	return result
}

func (r *Run) try(rule *Rule, t *term.Term) *term.Term {
	var started time.Time
	if r.options.Timed {
		started = time.Now()
	}
	a := r.activate(rule)
	rule.program.Run(&a.frame, t)
	r.deactivate()
	if rule.index >= 0 {
		r.counts[rule.index].attempts++
		if r.options.Timed {
			r.counts[rule.index].time += time.Since(started)
		}
	}
	if a.result != nil {
		r.fired(rule)
		r.record(rule, t, a.result)
	}
	return a.result
}
