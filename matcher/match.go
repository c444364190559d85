package matcher

import (
	"slices"

	"rwx/term"
)

// match adds the steps that match a pattern against the term in a register.
func (b *Builder) match(pattern *term.Term, register int, root bool) {
	op := pattern.Op()
	switch {
	case pattern.Kind() == term.Variable:
		b.matchVariable(pattern, register)
	case op == nil:
		b.test(pattern, register, func(t *term.Term) bool {
			return t.Kind() == pattern.Kind() && t.Value() == pattern.Value() && t.Name() == pattern.Name()
		})
	case op == term.Repeat:
		b.refuse("", "%s stands outside a list", pattern)
	case op == term.Substitution:
		b.refuse("", "the substitution %s can be built but not matched", pattern)
	case op.Binder:
		b.matchBinder(pattern, register)
	case op.Commutative:
		b.matchBag(b.open(pattern, register, root))
	case op.Variadic():
		b.matchSequence(b.open(pattern, register, root))
	default:
		first := b.unpack(pattern, register)
		for i, arg := range pattern.Args() {
			b.match(arg, first+i, false)
		}
	}
}

func (b *Builder) matchVariable(pattern *term.Term, register int) {
	name := pattern.Name()
	if slot, bound := b.lookup(name, false); bound {
		b.add(pattern, register, func(next step) step {
			return func(f *Frame) bool { return f.Store.Equal(f.terms[register], f.terms[slot.Index]) && next(f) }
		})
		return
	}
	if b.variables[name].Sort == term.NameSort {
		b.test(pattern, register, (*term.Term).IsName)
	}
	b.name(name, Slot{Index: register})
}

// unpack tests the operator and copies the arguments to new registers, of which it returns the first.
func (b *Builder) unpack(pattern *term.Term, register int) int {
	op, first := pattern.Op(), b.program.registers.terms
	b.program.registers.terms += len(pattern.Args())
	b.add(pattern, register, func(next step) step {
		return func(f *Frame) bool {
			t := f.terms[register]
			if t.Op() != op {
				return false
			}
			for i, arg := range t.Args() {
				f.terms[first+i] = arg
			}
			return next(f)
		}
	})
	return first
}

// matchBinder first renames the binder's variables: to those that the pattern has met in another binder,
// or else apart from all that are in play. No template can then capture one by accident.
func (b *Builder) matchBinder(pattern *term.Term, register int) {
	b.opens = true
	op, renamed := pattern.Op(), b.newTerm()
	known := b.knownVariables(pattern.Bound())
	b.add(pattern, register, func(next step) step {
		return func(f *Frame) bool {
			t, opened := f.terms[register], len(f.opened)
			if t.Op() != op {
				return false
			}
			if known == nil {
				t = f.Store.RenameApart(t, f.outerVariables(), f.Reserved, f.opened)
				f.opened = append(f.opened, t.Bound()...)
			} else if t = rebind(f, t, known); t == nil {
				return false
			}
			f.terms[renamed] = t
			if next(f) {
				return true
			}
			f.opened = f.opened[:opened]
			return false
		}
	})
	first := b.unpack(pattern, renamed)
	for i, arg := range pattern.Args() {
		if i == 0 && op.Commutative {
			b.matchBag(b.open(arg, first, false))
		} else {
			b.match(arg, first+i, false)
		}
	}
}

// knownVariables returns the slots of a binder's variables if they have values already.
func (b *Builder) knownVariables(patterns []*term.Term) []Slot {
	var slots []Slot
	for _, p := range patterns {
		if slot, bound := b.Slot(variableOf(p)); bound {
			slots = append(slots, slot)
		}
	}
	if len(slots) > 0 && len(slots) < len(patterns) {
		b.refuse("", "a binder must repeat all the variables of an earlier one, or none")
	}
	return slots
}

func rebind(f *Frame, binder *term.Term, slots []Slot) *term.Term {
	var variables []*term.Term
	for _, slot := range slots {
		if slot.List {
			variables = append(variables, f.lists[slot.Index]...)
		} else {
			variables = append(variables, f.terms[slot.Index])
		}
	}
	fits := func(v, own *term.Term) bool {
		return v.Kind() == term.Variable && v.Rank() == own.Rank() && !binder.HasFree(v)
	}
	if !slices.EqualFunc(variables, binder.Bound(), fits) {
		return nil
	}
	return f.Store.Rebind(binder, variables)
}

// variableOf returns the name in the pattern `x` or `x...`, or else "".
func variableOf(pattern *term.Term) string {
	if pattern.Op() == term.Repeat {
		pattern = pattern.Arg(0)
	}
	if pattern.Kind() != term.Variable {
		return ""
	}
	return pattern.Name()
}

func isSegment(pattern *term.Term) bool { return pattern.Op() == term.Repeat }

// items is a pattern with any number of arguments, and the list register that holds the subject's.
type items struct {
	pattern  *term.Term
	register int
	list     int
	extends  bool // the subject may have more arguments than the pattern takes
	segments int
}

// open adds the step that lists the subject's arguments.
func (b *Builder) open(pattern *term.Term, register int, root bool) items {
	op := pattern.Op()
	it := items{pattern: pattern, register: register, list: b.newList(), extends: root && op.Associative}
	for _, p := range pattern.Args() {
		if isSegment(p) {
			it.segments++
			if variableOf(p) == "" {
				b.refuse("", "only a variable can be repeated in a match, not %s", p.Arg(0))
			}
		}
	}
	least, lenient := len(pattern.Args())-it.segments, !root && matchesOtherHeads(pattern)
	b.add(pattern, register, func(next step) step {
		return func(f *Frame) bool {
			switch t := f.terms[register]; {
			case t.Op() == op:
				f.lists[it.list] = t.Args()
			case !lenient:
				return false
			case op.Unit != nil && t.Op() == op.Unit && least == 0:
				f.lists[it.list] = nil
			default:
				f.lists[it.list] = []*term.Term{t}
			}
			return len(f.lists[it.list]) >= least && next(f)
		}
	})
	return it
}

// matchesOtherHeads reports whether a pattern such as `p and qs...` can match a term that lacks its operator.
func matchesOtherHeads(pattern *term.Term) bool {
	op, fixed := pattern.Op(), 0
	for _, p := range pattern.Args() {
		if !isSegment(p) {
			fixed++
		}
	}
	return (op.Associative || op.Nested) && fixed <= 1
}

// matchSegment gives a list variable the terms in a list register, or compares them with those that it has.
func (b *Builder) matchSegment(pattern *term.Term, it items, list int, ordered bool) {
	name := variableOf(pattern)
	slot, bound := b.lookup(name, true)
	if !bound {
		if b.variables[name].Sort == term.NameSort {
			b.add(pattern, it.register, func(next step) step {
				return func(f *Frame) bool {
					return !slices.ContainsFunc(f.lists[list], func(t *term.Term) bool { return !t.IsName() }) && next(f)
				}
			})
		}
		b.name(name, Slot{list, true})
		return
	}
	b.add(pattern, it.register, func(next step) step {
		return func(f *Frame) bool {
			own, other := f.lists[list], f.lists[slot.Index]
			if ordered {
				return slices.EqualFunc(own, other, f.Store.Equal) && next(f)
			}
			return len(own) == len(other) && take(f, own, make([]bool, len(own)), other, next)
		}
	})
}
