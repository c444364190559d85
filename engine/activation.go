package engine

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/vm"

	"rwx/internal/source"
	"rwx/matcher"
	"rwx/term"
)

// activation is one rule being tried, or one attribute being computed. A guard can start another,
// so a Run keeps a stack of them, each with its own frame and machine.
type activation struct {
	run     *Run
	rule    *Rule
	subject *term.Term // of an attribute
	frame   matcher.Frame
	machine vm.VM
	stack   []any        // the arguments of the primitives being called
	values  []*term.Term // if set, the variables of a plain rule, in place of the frame
	loop    loop
	failed  bool // a strategy that the current condition called has failed
	read    int  // the highest index of a matched variable that the conditions have read, or readList

	result   *term.Term
	subterms *termsByHead     // for a law
	yield    func(*term.Term) // for a law: receives each instance
}

// readList stands above every index, since a list can depend on any choice of the match.
const readList = math.MaxInt32 - 1

func (r *Run) activate(rule *Rule) *activation {
	r.descend()
	if r.active == len(r.activations) {
		a := &activation{run: r}
		a.frame.Store, a.frame.Host = r.store, a
		r.activations = append(r.activations, a)
	}
	a := r.activations[r.active]
	r.active++
	a.rule, a.result, a.yield, a.values, a.frame.Reserved = rule, nil, nil, nil, r.reserved
	if rule != nil && rule.Contextual {
		a.frame.Reserved = slices.Concat(r.reserved, r.scope.Args())
	}
	return a
}

func (r *Run) deactivate() {
	r.active--
	r.depth--
}

func (a *activation) term(index int) *term.Term {
	switch {
	case a.values != nil:
		return a.values[index]
	case a.rule == nil:
		return a.operand(index)
	}
	if index < a.rule.matched.terms {
		a.read = max(a.read, index)
	}
	return a.frame.Term(index)
}

func (a *activation) list(index int) []*term.Term {
	switch {
	case a.rule != nil:
		if index < a.rule.matched.lists {
			a.read = readList
		}
		return a.frame.List(index)
	case a.subject.Op().Variadic():
		return a.subject.Args()
	}
	return a.subject.Arg(index).Args()
}

// evaluate ends the run if the expression fails.
func (a *activation) evaluate(e *expression) any {
	defer func() {
		if a.run.aborted != nil {
			return // an abort passes through
		}
		if caught := recover(); caught != nil {
			a.fault(fmt.Errorf("%v", caught))
		}
	}()
	return e.run(a)
}

func (a *activation) interpret(program *vm.Program) any {
	value, err := a.machine.Run(program, a)
	switch {
	case a.run.aborted != nil:
		panic(abort{}) // the machine has caught an abort from a nested strategy
	case err != nil:
		a.fault(err)
	}
	return value
}

func (a *activation) fault(err error) {
	if e, ok := errors.AsType[*file.Error](err); ok {
		err = errors.New(plainTypeNames.Replace(e.Message))
	}
	for _, outer := range slices.Backward(a.run.activations[:a.run.active]) {
		if rule := outer.rule; rule != nil {
			a.run.abort(source.Errorf(rule.origin.pos(), "%s %s failed while it computed a value: %v", rule.Spec.Kind, rule.Name, err))
		}
	}
	a.run.abort(err)
}

// Holds implements matcher.Host.
func (a *activation) Holds(index int) bool {
	if index == 0 {
		a.read = 0
	}
	holds := a.holds(&a.rule.conditions[index])
	if !holds {
		a.frame.Blame(a.read)
	}
	return holds
}

func (a *activation) holds(c *condition) bool {
	if c.holds != nil && c.defines == "" {
		return c.holds(a)
	}
	a.failed = false
	value := a.evaluate(c.expression)
	switch {
	case a.failed:
		return false
	case c.defines == "":
		return value == true
	}
	values := a.checkedTerms(c, value)
	if c.slot.List {
		a.frame.SetList(c.slot.Index, values)
	} else {
		a.frame.SetTerm(c.slot.Index, values[0])
	}
	return true
}

func (a *activation) checkedTerms(c *condition, value any) []*term.Term {
	values, err := a.asTerms(value)
	if err != nil {
		a.fault(fmt.Errorf("%s: %w", c.defines, err))
	}
	for _, t := range values {
		if !c.sort.Accepts(t.Sort()) || t.Op() == term.List {
			a.fault(fmt.Errorf("wrong sort: %s is %s, but sort %s is expected", c.defines, t, c.sort))
		}
	}
	return values
}

// asTerms is terms for a caller that is outside the machine, which would catch its panic.
func (a *activation) asTerms(value any) (terms []*term.Term, err error) {
	defer func() {
		if caught := recover(); caught != nil {
			err = fmt.Errorf("%v", caught)
		}
	}()
	return a.terms(value), nil
}

// Candidates implements matcher.Host.
func (a *activation) Candidates(search int, pattern *term.Term) []*term.Term {
	if search == searchGiven {
		return a.assumptionsFor(pattern)
	}
	return a.subterms.candidates(pattern)
}

// Accept implements matcher.Host.
func (a *activation) Accept() bool {
	result := a.rule.build(&a.frame)
	switch {
	case result == nil:
		return false
	case a.yield != nil:
		a.yield(result)
		return false
	case a.rule.mayLeak && a.leaks(result):
		return false
	}
	a.result = result
	return true
}

// leaks reports whether the result has a free variable that is not the subject's, the scope's or an assumption's.
func (a *activation) leaks(result *term.Term) bool {
	own := a.frame.Subject().Free()
	return slices.ContainsFunc(result.Free(), func(v *term.Term) bool {
		return !slices.Contains(own, v) && !slices.Contains(a.frame.Reserved, v)
	})
}

// Poll implements matcher.Host.
func (a *activation) Poll() { a.run.spend(stepsPerPoll) }

// termsByHead narrows the terms that a search looks at.
type termsByHead struct {
	all    []*term.Term
	byHead map[*term.Operator][]*term.Term
}

func (h *termsByHead) add(t *term.Term) {
	if h.byHead == nil {
		h.byHead = map[*term.Operator][]*term.Term{}
	}
	h.all, h.byHead[t.Op()] = append(h.all, t), append(h.byHead[t.Op()], t)
}

func (h *termsByHead) candidates(pattern *term.Term) []*term.Term {
	if pattern.Op() == nil {
		return h.all
	}
	return h.byHead[pattern.Op()]
}
