package matcher

import (
	"fmt"
	"slices"

	"rwx/term"
)

// Error is a fault in a pattern or template. Variable names the culprit, if there is one.
type Error struct {
	Variable string
	Message  string
}

func (e *Error) Error() string { return e.Message }

// Builder compiles the patterns, conditions and templates of one rule, which share their variables.
// Patterns are terms read with term.Store.ReadPattern.
type Builder struct {
	program   Program
	signature *term.Signature
	variables map[string]term.PatternVariable
	surround  func(f *Frame, result *term.Term) *term.Term
	searched  []int // the registers of the candidates
	opens     bool
	problem   *Error
}

// NewBuilder returns a builder for patterns that were read with these variables.
func NewBuilder(signature *term.Signature, variables map[string]term.PatternVariable) *Builder {
	return &Builder{
		program:   Program{slots: map[string]Slot{}, registers: registerCounts{terms: subjectRegister + 1}},
		signature: signature,
		variables: variables,
	}
}

// Match adds the pattern for the subject. If its head is associative, it may match only some of the
// subject's arguments; Replacement puts the others back.
func (b *Builder) Match(pattern *term.Term) error {
	b.testSort(pattern, subjectRegister)
	b.match(pattern, subjectRegister, true)
	return b.err()
}

// testSort checks the sort of a lone variable, which no operator around it vouches for.
func (b *Builder) testSort(pattern *term.Term, register int) {
	if pattern.Kind() == term.Variable {
		sort := b.variables[pattern.Name()].Sort
		b.test(pattern, register, func(t *term.Term) bool { return sort == term.AnySort || t.Sort() == sort })
	}
}

// Search adds a pattern that is tried on each of the host's candidates. A candidate's free variable is renamed
// if an earlier pattern has matched a binder of that name; Frame.Reserved keeps that from happening.
func (b *Builder) Search(pattern *term.Term, search int) error {
	register, earlier := b.newTerm(), b.searched
	b.searched = append(slices.Clip(earlier), register)
	b.add(pattern, -1, func(next step) step {
		return func(f *Frame) bool {
			for _, candidate := range f.Host.Candidates(search, pattern) {
				f.choose()
				opened := len(f.opened)
				candidate = f.apartFromBinders(candidate, earlier)
				f.terms[register], f.opened = candidate, append(f.opened, candidate.Free()...)
				if next(f) {
					return true
				}
				f.opened = f.opened[:opened]
			}
			return false
		}
	})
	b.testSort(pattern, register)
	b.match(pattern, register, false)
	return b.err()
}

// apartFromBinders keeps a template from putting a part of the candidate under a binder that would capture its variable.
// What is free in the earlier candidates, which the registers hold, stays shared with them.
func (f *Frame) apartFromBinders(candidate *term.Term, earlier []int) *term.Term {
	var captured, renamed []*term.Term
	for _, v := range candidate.Free() {
		if slices.Contains(f.opened, v) && !slices.ContainsFunc(earlier, func(register int) bool { return f.terms[register].HasFree(v) }) {
			captured = append(captured, v)
			renamed = append(renamed, f.Store.Fresh(v.Name(), v.Rank(), f.outerVariables(), f.Reserved, f.opened, candidate.Free(), renamed))
		}
	}
	if captured == nil {
		return candidate
	}
	return f.Store.Substitute(candidate, captured, renamed)
}

// Condition adds a call of Host.Holds.
func (b *Builder) Condition(condition int) {
	b.add(nil, -1, func(next step) step {
		return func(f *Frame) bool {
			opened := len(f.opened)
			if f.Host.Holds(condition) && next(f) {
				return true
			}
			f.opened = f.opened[:opened]
			return false
		}
	})
	b.program.stages[len(b.program.stages)-1].condition = condition
}

// Define adds a variable whose value the host sets.
func (b *Builder) Define(name string, list bool) Slot {
	if list {
		return b.name(name, Slot{b.newList(), true})
	}
	return b.name(name, Slot{b.newTerm(), false})
}

// Slot returns where a variable is kept, if it has a value by now.
func (b *Builder) Slot(name string) (Slot, bool) {
	slot, bound := b.program.slots[name]
	return slot, bound
}

// Names returns the variables that have a value by now.
func (b *Builder) Names() []string { return slices.Clone(b.program.names) }

// OpensBinders reports whether a pattern looks inside a binder, so that a bound variable could escape.
func (b *Builder) OpensBinders() bool { return b.opens }

// Program links what was added.
func (b *Builder) Program() *Program {
	b.program.start = accept
	for _, s := range slices.Backward(b.program.stages) {
		b.program.start = s.link(b.program.start)
	}
	return &b.program
}

func (b *Builder) err() error {
	if b.problem == nil {
		return nil
	}
	return b.problem
}

func (b *Builder) refuse(variable, format string, args ...any) {
	if b.problem == nil {
		b.problem = &Error{variable, fmt.Sprintf(format, args...)}
	}
}

func (b *Builder) name(name string, slot Slot) Slot {
	b.program.slots[name] = slot
	b.program.names = append(b.program.names, name)
	return slot
}

// lookup is Slot, but refuses a variable that is used both with and without "...".
func (b *Builder) lookup(name string, list bool) (Slot, bool) {
	slot, bound := b.program.slots[name]
	switch {
	case bound && slot.List && !list:
		b.refuse(name, "%s is a list; write %s...", name, name)
	case bound && !slot.List && list:
		b.refuse(name, "%s is one term, not a list", name)
	}
	return slot, bound
}

func next(counter *int) int {
	*counter++
	return *counter - 1
}

func (b *Builder) newTerm() int { return next(&b.program.registers.terms) }
func (b *Builder) newList() int { return next(&b.program.registers.lists) }

func (b *Builder) add(pattern *term.Term, register int, link func(next step) step) {
	b.program.stages = append(b.program.stages, stage{link, pattern, register, -1, len(b.program.names)})
}

func (b *Builder) test(pattern *term.Term, register int, holds func(*term.Term) bool) {
	b.add(pattern, register, func(next step) step {
		return func(f *Frame) bool { return holds(f.terms[register]) && next(f) }
	})
}
