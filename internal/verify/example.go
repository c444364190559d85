package verify

import (
	"slices"

	"rwx/term"
)

// example returns the setting of the rule's own example, or nil if it has none that can be read.
func (b *bench) example() *setting {
	example := b.rule.Spec.Example
	if example == nil {
		return nil
	}
	s := &setting{flags: example.Flags}
	read := func(text string, sort term.Sort) *term.Term {
		t, _ := b.store.Read(text, sort)
		return t
	}
	for _, text := range example.Given {
		s.given = append(s.given, read(text, term.AnySort))
	}
	for _, name := range example.Scope {
		s.scope = append(s.scope, b.store.Variable(name, 1))
	}
	if b.rule.From != nil && b.rule.From.Op() != nil {
		s.subjects = append(s.subjects, read(example.From, b.rule.From.Sort()))
	} else if b.rule.From != nil || example.From != "" {
		s.subjects = append(s.subjects, read(example.From, term.AnySort))
	}
	if slices.Contains(s.subjects, nil) || slices.Contains(s.given, nil) {
		return nil
	}
	return s
}

// vary replaces one part of an example by a drawn term. It finds trials for a guard that few drawn terms pass.
func (d *draw) vary(example *setting) *setting {
	if example == nil || len(example.subjects) == 0 {
		return nil
	}
	subject := example.subjects[0]
	term.Walk(func(t *term.Term) bool {
		d.names[t.Name()] = true
		return true
	}, slices.Concat(example.subjects, example.given, example.scope)...)
	d.scope = example.scope
	d.points = slices.DeleteFunc(slices.Clone(subject.Free()), func(v *term.Term) bool { return v.Rank() != 1 })
	varied := *example
	varied.subjects = []*term.Term{d.replaceInside(subject, nil)}
	return &varied
}

func (d *draw) replaceInside(t *term.Term, locals []local) *term.Term {
	op, args := t.Op(), slices.Clone(t.Args())
	if len(args) == 0 {
		return t
	}
	i := d.random.IntN(len(args))
	if op.Binds(i) {
		for _, variable := range t.Bound() {
			locals = append(slices.Clip(locals), local{variable, op.Params[0].Sort})
		}
	}
	switch sort := op.Param(i).Sort; {
	case args[i].Op() == term.List || sort == term.NameSort || hasDeclarations(op) && i == 1:
		return t
	case len(args[i].Args()) > 0 && !d.oneIn(4):
		args[i] = d.replaceInside(args[i], locals)
	default:
		args[i] = d.value(hintFor(sort), sort, max(1, d.typing.arity(args[i])), locals, d.random.IntN(2))
	}
	return d.store.Make(op, args...)
}

// recombine fills the pattern with parts of the example, under the example's assumptions. It finds trials
// for a guard that holds only of what those speak of.
func (d *draw) recombine(example *setting) *setting {
	if example == nil || len(example.subjects) == 0 || len(d.subjects()) == 0 {
		return nil
	}
	parts := map[term.Sort][]*term.Term{}
	collectParts(example.subjects[0], d.rootSort(d.subjects()[0]), parts)
	d.fill()
	for _, h := range d.holes {
		if h.bound || len(h.declares) > 0 || len(parts[h.sort]) == 0 {
			continue
		}
		for i := range d.values[h] {
			d.values[h][i] = pick(d.random, parts[h.sort])
		}
	}
	s := d.setting()
	if s != nil {
		s.given, s.scope, s.flags = slices.Concat(example.given, s.given), example.scope, example.flags
	}
	return s
}

// collectParts lists subterms by the sort of their place. It leaves out those that a binder's variable is free in.
func collectParts(whole *term.Term, sort term.Sort, parts map[term.Sort][]*term.Term) {
	var visit func(t *term.Term, sort term.Sort)
	visit = func(t *term.Term, sort term.Sort) {
		for i, arg := range t.Args() {
			if t.Op() == term.List {
				visit(arg, sort)
			} else {
				visit(arg, t.Op().Param(i).Sort)
			}
		}
		escapes := slices.ContainsFunc(t.Free(), func(v *term.Term) bool { return !whole.HasFree(v) })
		if t.Op() != term.List && !escapes && !slices.Contains(parts[sort], t) {
			parts[sort] = append(parts[sort], t)
		}
	}
	visit(whole, sort)
}
