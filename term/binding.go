package term

import (
	"slices"
	"strconv"
	"strings"
)

// Fresh returns the first variable named hint, hint1, hint2, … whose name is no symbol's, no word of
// the notation, and none of the avoided variables'.
func (s *Store) Fresh(hint string, rank int, avoid ...[]*Term) *Term {
	taken := func(name string) bool { return s.names[name]&(1<<Symbol) != 0 || s.signature.words[name] }
	stem, hintAvoided, numbers := stemOf(hint), false, make([]int, 0, 32)
	for _, vs := range avoid {
		for _, v := range vs {
			hintAvoided = hintAvoided || v.extra.name == hint
			if n := numberAfter(stem, v.extra.name); n > 0 {
				numbers = append(numbers, n)
			}
		}
	}
	if !hintAvoided && !taken(hint) {
		return s.Variable(hint, rank)
	}
	slices.Sort(numbers)
	numbers = slices.Compact(numbers)
	for n := 1; ; n++ {
		if len(numbers) > 0 && numbers[0] == n {
			numbers = numbers[1:]
		} else if name := stem + strconv.Itoa(n); !taken(name) {
			return s.Variable(name, rank)
		}
	}
}

func stemOf(name string) string {
	return strings.TrimRightFunc(name, func(r rune) bool { return '0' <= r && r <= '9' })
}

// numberAfter returns n if the name is the stem and then n as Itoa writes it, and otherwise 0.
func numberAfter(stem, name string) int {
	digits, found := strings.CutPrefix(name, stem)
	if !found || digits == "" || digits[0] < '1' || digits[0] > '9' {
		return 0
	}
	n, _ := strconv.Atoi(digits)
	return n
}

// FreshSymbol returns a symbol, named after the hint, whose name nothing in the store bears.
func (s *Store) FreshSymbol(hint string, rank int) *Term {
	name, stem := hint, stemOf(hint)
	for s.names[name] != 0 || s.signature.words[name] {
		s.numbered[stem]++
		name = stem + strconv.Itoa(s.numbered[stem])
	}
	return s.Symbol(name, rank)
}

// SymbolFor returns a fresh symbol the first time that it is asked about a term, and the same one for any Equal term.
func (s *Store) SymbolFor(hint string, t *Term) *Term {
	for _, known := range s.standsFor[t.class] {
		if s.Equal(known.t, t) {
			return known.symbol
		}
	}
	symbol := s.FreshSymbol(hint, 0)
	s.standsFor[t.class] = append(s.standsFor[t.class], abbreviation{symbol, t})
	return symbol
}

type abbreviation struct{ symbol, t *Term }

// Substitute replaces the free occurrences of the variables in t by the values, all at once.
// It renames a binder that would capture a value's variable.
func (s *Store) Substitute(t *Term, variables, values []*Term) *Term {
	sub := substitution{store: s, variables: s.importAll(variables), values: s.importAll(values)}
	return sub.apply(s.Import(t))
}

// Rebind returns a binder with its variables renamed. The new ones must not be free in its scope.
func (s *Store) Rebind(binder *Term, variables []*Term) *Term {
	args := slices.Clone(binder.args)
	args[0] = s.List(variables...)
	for i := range args {
		if binder.op.Binds(i) {
			args[i] = s.Substitute(args[i], binder.Bound(), variables)
		}
	}
	return s.Make(binder.op, args...)
}

// RenameApart returns a binder whose variables are none of the avoided ones.
func (s *Store) RenameApart(binder *Term, avoid ...[]*Term) *Term {
	var renamed []*Term
	for i, v := range binder.Bound() {
		if !slices.ContainsFunc(avoid, func(vs []*Term) bool { return slices.Contains(vs, v) }) {
			continue
		}
		if renamed == nil {
			renamed = slices.Clone(binder.Bound())
		}
		renamed[i] = s.Fresh(v.Name(), v.Rank(), append([][]*Term{renamed, binder.Free(), s.boundAround(v, binder)}, avoid...)...)
	}
	if renamed == nil {
		return binder
	}
	return s.Rebind(binder, renamed)
}

// boundAround lists the variables of the binder, and of those inside it that enclose a use of v.
// A new name for v that is none of them calls for no further renaming.
func (s *Store) boundAround(v, binder *Term) []*Term {
	bound := slices.Clone(binder.Bound())
	for _, arg := range binder.args[1:] {
		bound = append(bound, s.boundInside(v, arg)...)
	}
	return bound
}

// boundInside lists, once each, the variables of the binders in t that enclose a use of v.
func (s *Store) boundInside(v, t *Term) []*Term {
	if t.size == 1 || !slices.Contains(t.extra.free, v) {
		return nil
	}
	key := [2]*Term{v, t}
	if t.size >= largeTerm {
		if bound, known := s.enclosing[key]; known {
			return bound
		}
	}
	bound := slices.Clip(t.Bound())
	for _, arg := range t.args {
		for _, inner := range s.boundInside(v, arg) {
			if !slices.Contains(bound, inner) {
				bound = append(bound, inner)
			}
		}
	}
	if t.size >= largeTerm {
		s.enclosing[key] = bound
	}
	return bound
}

type substitution struct {
	store             *Store
	variables, values []*Term
	key               *Term // the variables and values as one List, once it is needed
}

// largeTerm is the size from which the store keeps a substitution's result. A shared subterm is met many times.
const largeTerm = 24

type substituted struct{ t, substitution *Term }

func (sub *substitution) apply(t *Term) *Term {
	if !slices.ContainsFunc(t.extra.free, func(v *Term) bool { return slices.Contains(sub.variables, v) }) {
		return t
	}
	if t.op == nil {
		return sub.values[slices.Index(sub.variables, t)]
	}
	if t.size < largeTerm {
		return sub.descend(t)
	}
	if sub.key == nil {
		sub.key = sub.store.List(slices.Concat(sub.variables, sub.values)...)
	}
	key := substituted{t, sub.key}
	if sub.store.substituted[key] == nil {
		result := sub.descend(t)
		sub.store.substituted[key] = result
	}
	return sub.store.substituted[key]
}

func (sub *substitution) descend(t *Term) *Term {
	source, inner := t, sub
	if t.op.Binder {
		source, inner = sub.enter(t)
	}
	args := slices.Clone(source.args)
	for i, arg := range args {
		switch {
		case t.op.Binds(i):
			args[i] = inner.apply(arg)
		case i > 0 || !t.op.Binder:
			args[i] = sub.apply(arg)
		}
	}
	return sub.store.Make(t.op, args...)
}

// enter returns the binder renamed apart from the values that go inside it, and the substitution for its scope.
func (sub *substitution) enter(binder *Term) (*Term, *substitution) {
	var incoming []*Term
	for i, v := range sub.variables {
		if binder.HasFree(v) {
			incoming = append(incoming, sub.values[i].extra.free...)
		}
	}
	binder = sub.store.RenameApart(binder, incoming)
	bound := binder.Bound()
	if !slices.ContainsFunc(sub.variables, func(v *Term) bool { return slices.Contains(bound, v) }) {
		return binder, sub
	}
	inner := &substitution{store: sub.store}
	for i, v := range sub.variables {
		if !slices.Contains(bound, v) {
			inner.variables, inner.values = append(inner.variables, v), append(inner.values, sub.values[i])
		}
	}
	return binder, inner
}

// Equal reports whether two terms differ at most in the names of bound variables
// and in the order of the arguments of commutative operators.
func (s *Store) Equal(a, b *Term) bool {
	return a == b || a.class == b.class && s.equalInDepth(s.Import(a), s.Import(b))
}

func (s *Store) equalInDepth(a, b *Term) bool {
	if a == b || a.op == nil || a.op != b.op || len(a.args) != len(b.args) {
		return a == b
	}
	key := [2]*Term{a, b}
	equal, known := s.equal[key]
	if known {
		return equal
	}
	switch {
	case a.op.Binder:
		equal = s.equalBinders(a, b)
	case a.op.Commutative:
		equal = s.equalMultisets(a.args, b.args)
	default:
		equal = slices.EqualFunc(a.args, b.args, s.Equal)
	}
	s.equal[key] = equal
	return equal
}

func (s *Store) equalBinders(a, b *Term) bool {
	sameRank := func(x, y *Term) bool { return x.Rank() == y.Rank() }
	if !slices.Equal(a.extra.free, b.extra.free) || !slices.EqualFunc(a.Bound(), b.Bound(), sameRank) {
		return false
	}
	a = s.RenameApart(a, a.extra.free)
	return slices.EqualFunc(a.args, s.Rebind(b, a.Bound()).args, s.Equal)
}

func (s *Store) equalMultisets(first, second []*Term) bool {
	left := slices.Clone(second)
	for _, a := range first {
		at := slices.IndexFunc(left, func(b *Term) bool { return s.Equal(a, b) })
		if at < 0 {
			return false
		}
		left[at] = left[len(left)-1]
		left = left[:len(left)-1]
	}
	return true
}
