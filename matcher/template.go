package matcher

import (
	"slices"

	"rwx/term"
)

// Template builds a term from a match. It returns nil if the values do not fit it: an empty tuple,
// lists of different lengths under one "...", or a binder or substitution over what is no variable.
type Template func(*Frame) *term.Term

// emitter appends one or more terms to the frame's scratch list; index is the place in the repeated lists.
type emitter func(f *Frame, index int) bool

// Template compiles a template. A variable without a value becomes a fresh one if the template binds it,
// or if open is set; otherwise it is an error.
func (b *Builder) Template(pattern *term.Term, open bool) (Template, error) {
	b.freshen(pattern, open)
	emit := b.emitOne(pattern, nil)
	return func(f *Frame) *term.Term {
		base := len(f.scratch)
		var result *term.Term
		if emit(f, 0) {
			result = f.scratch[base]
		}
		f.scratch = f.scratch[:base]
		return result
	}, b.err()
}

// Replacement is Template for what takes the subject's place: it keeps the arguments that Match left over.
func (b *Builder) Replacement(pattern *term.Term) (Template, error) {
	build, err := b.Template(pattern, false)
	surround := b.surround
	if surround == nil {
		return build, err
	}
	return func(f *Frame) *term.Term {
		if result := build(f); result != nil {
			return surround(f, result)
		}
		return nil
	}, err
}

// freshen adds a step for each variable of the template that needs a fresh value.
func (b *Builder) freshen(pattern *term.Term, open bool) {
	term.Walk(func(t *term.Term) bool {
		candidates := t.Bound()
		if open {
			candidates = []*term.Term{t}
		}
		for _, v := range candidates {
			if _, bound := b.Slot(v.Name()); bound || v.Kind() != term.Variable {
				continue
			}
			b.opens = true
			name, register := v.Name(), b.newTerm()
			rank := b.signature.Options(b.variables[name].Sort).Rank
			b.add(nil, -1, func(next step) step {
				return func(f *Frame) bool {
					opened := len(f.opened)
					f.terms[register] = f.Fresh(name, rank)
					accepted := next(f)
					f.opened = f.opened[:opened]
					return accepted
				}
			})
			b.name(name, Slot{Index: register})
		}
		return true
	}, pattern)
}

func (f *Frame) makeFromScratch(op *term.Operator, base int) *term.Term {
	t := f.Store.Make(op, f.scratch[base:]...)
	f.scratch = f.scratch[:base]
	return t
}

func (f *Frame) push(t *term.Term) bool {
	f.scratch = append(f.scratch, t)
	return t != nil
}

// emitOne compiles a template for one term. Inside "...", repeated collects the list registers that it uses.
func (b *Builder) emitOne(pattern *term.Term, repeated *[]int) emitter {
	op := pattern.Op()
	switch {
	case pattern.Kind() == term.Variable:
		return b.emitVariable(pattern.Name(), repeated)
	case op == nil:
		return func(f *Frame, _ int) bool { return f.push(f.Store.Import(pattern)) }
	case op == term.Repeat:
		b.refuse("", "%s stands outside a list", pattern)
		return nil
	}
	parts := make([]emitter, len(pattern.Args()))
	for i, arg := range pattern.Args() {
		if isSegment(arg) && op.Variadic() {
			parts[i] = b.emitRepeated(arg)
		} else {
			parts[i] = b.emitOne(arg, repeated)
		}
	}
	return func(f *Frame, index int) bool {
		base := len(f.scratch)
		for _, part := range parts {
			if !part(f, index) {
				return false
			}
		}
		if op == term.Substitution {
			return f.substitute(base)
		}
		return (!op.Binder || distinctVariables(f.scratch[base].Args())) && f.push(f.makeFromScratch(op, base))
	}
}

func (b *Builder) emitVariable(name string, repeated *[]int) emitter {
	slot, bound := b.Slot(name)
	switch {
	case !bound:
		b.refuse(name, "unbound variable %s", name)
	case slot.List && repeated != nil:
		*repeated = append(*repeated, slot.Index)
		return func(f *Frame, index int) bool { return f.push(f.lists[slot.Index][index]) }
	default:
		b.lookup(name, false)
	}
	return func(f *Frame, _ int) bool { return f.push(f.terms[slot.Index]) }
}

// emitRepeated compiles `item...`, which is built once for each place of the lists that occur in it.
func (b *Builder) emitRepeated(pattern *term.Term) emitter {
	var lists []int
	item := b.emitOne(pattern.Arg(0), &lists)
	if len(lists) == 0 {
		b.refuse(variableOf(pattern), "no list variable occurs in %s", pattern)
	}
	return func(f *Frame, _ int) bool {
		length := len(f.lists[lists[0]])
		if slices.ContainsFunc(lists, func(list int) bool { return len(f.lists[list]) != length }) {
			return false
		}
		for index := range length {
			if !item(f, index) {
				return false
			}
		}
		return true
	}
}

func (f *Frame) substitute(base int) bool {
	body, variables, values := f.scratch[base], f.scratch[base+1].Args(), f.scratch[base+2].Args()
	f.scratch = f.scratch[:base]
	return len(variables) == len(values) && distinctVariables(variables) && f.push(f.Store.Substitute(body, variables, values))
}

func distinctVariables(terms []*term.Term) bool {
	for i, t := range terms {
		if t.Kind() != term.Variable || slices.Contains(terms[:i], t) {
			return false
		}
	}
	return true
}
