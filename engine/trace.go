package engine

import (
	"slices"

	"rwx/term"
)

// Step is one rewrite. Steps that a failing strategy took back are not kept.
type Step struct {
	// Rule is nil where a large subterm was replaced by what an earlier occurrence of it became.
	Rule          *Rule
	Before, After *term.Term // the subterm

	stages *stage
	around *surrounding
}

// stage is a strategy without parameters that is being applied.
type stage struct {
	name  string
	outer *stage
}

// surrounding is a parent of the term being rewritten.
type surrounding struct {
	op    *term.Operator
	args  []*term.Term
	index int
	outer *surrounding
}

type tracer struct {
	tracing bool
	steps   []Step
	stages  *stage
	around  *surrounding
}

// Steps returns the steps of the last call, even one that ended in an error, if Options.Trace is set.
func (r *Run) Steps() []Step { return r.steps }

func (r *Run) record(rule *Rule, before, after *term.Term) {
	if r.tracing {
		r.steps = append(r.steps, Step{r.set.whole(rule), before, after, r.stages, r.around})
	}
}

// Strategies returns the named strategies without parameters that led to the step, outermost first.
func (s Step) Strategies() []string {
	var names []string
	for at := s.stages; at != nil; at = at.outer {
		names = append(names, at.name)
	}
	slices.Reverse(names)
	return names
}

// Whole returns the whole term at the time of the step, with the given subterm in the place that changed:
// Before or After, perhaps inside a term.Mark.
func (s Step) Whole(store *term.Store, subterm *term.Term) *term.Term {
	for at := s.around; at != nil; at = at.outer {
		args := slices.Clone(at.args)
		args[at.index] = subterm
		subterm = store.Make(at.op, args...)
	}
	return subterm
}

// Near is Whole, but takes in only as many parents as add at most the given number of nodes. It reports whether that was all.
func (s Step) Near(store *term.Store, subterm *term.Term, nodes int) (near *term.Term, whole bool) {
	near = subterm
	for at := s.around; at != nil; at = at.outer {
		args := slices.Clone(at.args)
		for _, arg := range args {
			nodes -= arg.Size()
		}
		if nodes += args[at.index].Size() - 1; nodes < 0 {
			return near, false
		}
		args[at.index] = subterm
		if subterm = store.Make(at.op, args...); at.op != term.List {
			near = subterm
		}
	}
	return subterm, true
}
