package engine

import (
	"slices"

	"rwx/term"
)

// The primitives that look at terms and lists.

func isOperator(_ *activation, args []any) any { return termOf(args[1]).Is(args[0].(string)) }

func uses(a *activation, args []any) any {
	name := args[0].(string)
	return slices.ContainsFunc(a.terms(args[1:]...), func(t *term.Term) bool { return a.run.uses(name, t) })
}

// occurs reports whether any of the first terms occurs in the others, with its variables free.
func occurs(a *activation, args []any) any {
	places := a.terms(args[1:]...)
	for _, part := range a.terms(args[0]) {
		search := occurrence{store: a.run.store, part: part}
		if slices.ContainsFunc(places, search.within) {
			return true
		}
	}
	return false
}

type occurrence struct {
	store *term.Store
	part  *term.Term
	seen  map[*term.Term]bool
}

// smallTree is the size up to which a second visit to a subterm costs less than remembering the first.
const smallTree = 64

func (o *occurrence) within(t *term.Term) bool {
	switch {
	case t.Size() < o.part.Size() || !hasAllFree(t, o.part) || o.seen[t]:
		return false
	case o.part.Kind() == term.Variable || o.store.Equal(t, o.part):
		return true
	case t.Size() > smallTree:
		if o.seen == nil {
			o.seen = map[*term.Term]bool{}
		}
		o.seen[t] = true
	}
	return slices.ContainsFunc(t.Args(), o.within)
}

func hasAllFree(t, part *term.Term) bool {
	return !slices.ContainsFunc(part.Free(), func(v *term.Term) bool { return !slices.Contains(t.Free(), v) })
}

func free(a *activation, args []any) any { return wrap(a.run.store.List(a.terms(args...)...).Free()) }

func equal(a *activation, args []any) any { return a.run.store.Equal(termOf(args[0]), termOf(args[1])) }

// ordered is a strict order on terms that does not depend on how they were made: by size, then name, then content.
func ordered(_ *activation, args []any) any {
	s, t := termOf(args[0]), termOf(args[1])
	switch {
	case s.Size() != t.Size():
		return s.Size() < t.Size()
	case s.Name() != t.Name():
		return s.Name() < t.Name()
	case s.Value() != t.Value():
		return s.Value() < t.Value()
	}
	return s.Hash() < t.Hash()
}

func place(a *activation, args []any) any {
	wanted := termOf(args[0])
	return slices.IndexFunc(a.terms(args[1]), func(t *term.Term) bool { return a.run.store.Equal(t, wanted) })
}

func without(a *activation, args []any) any {
	store, items, dropped := a.run.store, a.terms(args[0]), a.terms(args[1:]...)
	isDropped := func(t *term.Term) bool { return hasEqual(store, dropped, t) }
	if min(len(items), len(dropped)) > shortList {
		set := make(termSet, len(dropped))
		for _, t := range dropped {
			set.add(store, t)
		}
		isDropped = func(t *term.Term) bool { return hasEqual(store, set[t.Hash()], t) }
	}
	return wrap(slices.DeleteFunc(items, isDropped))
}

// shortList is the length up to which a search of a list costs less than making a set of it.
const shortList = 32

func hasEqual(store *term.Store, terms []*term.Term, t *term.Term) bool {
	return slices.ContainsFunc(terms, func(other *term.Term) bool { return store.Equal(t, other) })
}

func distinct(a *activation, args []any) any {
	seen := termSet{}
	return wrap(slices.DeleteFunc(a.terms(args[0]), func(t *term.Term) bool { return !seen.add(a.run.store, t) }))
}

// termSet holds terms modulo term.Store.Equal.
type termSet map[uint64][]*term.Term

// add reports whether the term is new.
func (s termSet) add(store *term.Store, t *term.Term) bool {
	if hasEqual(store, s[t.Hash()], t) {
		return false
	}
	s[t.Hash()] = append(s[t.Hash()], t)
	return true
}

func list(a *activation, args []any) any { return wrap(a.terms(args...)) }

func flag(a *activation, args []any) any {
	return slices.Contains(a.run.options.Flags, args[0].(string))
}
