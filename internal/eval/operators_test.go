package eval

import (
	"math/rand/v2"
	"slices"
	"testing"

	"rwx/internal/instance"
)

// window is a binary relation on a named atom and the integers near zero, as plain pairs.
type window map[[2]atom]bool

func atomsWithin(radius atom) []atom {
	atoms := []atom{firstNamed}
	for a := -radius; a <= radius; a++ {
		atoms = append(atoms, a)
	}
	return atoms
}

func windowOf(radius atom, holds func(a, b atom) bool) window {
	w := window{}
	for _, a := range atomsWithin(radius) {
		for _, b := range atomsWithin(radius) {
			w[[2]atom{a, b}] = holds(a, b)
		}
	}
	return w
}

func randomRelation(e *Alloy, random *rand.Rand, depth int) *relation {
	number := func() int64 { return int64(random.IntN(5) - 2) }
	set := func() *relation {
		return []*relation{allIntegers, atLeast(number()), atMost(number()), singleton(atom(number())), singleton(firstNamed)}[random.IntN(5)]
	}
	if depth == 0 {
		return []*relation{e.product(set(), set()), e.restrictDomain(set(), infinite(steps(number()/2), true))}[random.IntN(2)]
	}
	operator := []func(x, y *relation) *relation{e.union, e.union, e.difference, e.join}[random.IntN(4)]
	return operator(randomRelation(e, random, depth-1), randomRelation(e, random, depth-1))
}

// The operands mention only integers near zero, so a wide window decides a narrow one.
func TestOperatorsOnInfiniteRelationsAgreeWithTheirDefinitions(t *testing.T) {
	const narrow, wide = 6, 16
	e, random := NewAlloy(instance.New(), Options{}), rand.New(rand.NewPCG(3, 4))
	e.ctx, e.left = t.Context(), 1<<40
	for range 200 {
		x, y := randomRelation(e, random, 2), randomRelation(e, random, 2)
		inX := func(a, b atom) bool { return x.contains(tuple{a, b}) }
		inY := func(a, b atom) bool { return y.contains(tuple{a, b}) }
		some := func(test func(atom) bool) bool { return slices.ContainsFunc(atomsWithin(wide), test) }
		reached := closeWindow(windowOf(wide, inX), atomsWithin(wide))
		for name, test := range map[string]struct {
			got  *relation
			want func(a, b atom) bool
		}{
			"+": {e.union(x, y), func(a, b atom) bool { return inX(a, b) || inY(a, b) }},
			"&": {e.intersection(x, y), func(a, b atom) bool { return inX(a, b) && inY(a, b) }},
			"-": {e.difference(x, y), func(a, b atom) bool { return inX(a, b) && !inY(a, b) }},
			"~": {e.project(x, 1, 0), func(a, b atom) bool { return inX(b, a) }},
			".": {e.join(x, y), func(a, b atom) bool { return some(func(c atom) bool { return inX(a, c) && inY(c, b) }) }},
			"^": {e.closure(x), func(a, b atom) bool { return reached[[2]atom{a, b}] }},
			"++": {e.override(x, y), func(a, b atom) bool {
				return inY(a, b) || inX(a, b) && !some(func(c atom) bool { return inY(a, c) })
			}},
		} {
			if test.got == nil && name == "^" {
				continue
			}
			for pair, want := range windowOf(narrow, test.want) {
				if test.got.contains(pair[:]) != want {
					t.Fatalf("%s of %v and %v at %v: want %v", name, x, y, pair, want)
				}
			}
		}
	}
}

func closeWindow(w window, atoms []atom) window {
	for _, middle := range atoms {
		for _, a := range atoms {
			for i := 0; w[[2]atom{a, middle}] && i < len(atoms); i++ {
				if w[[2]atom{middle, atoms[i]}] {
					w[[2]atom{a, atoms[i]}] = true
				}
			}
		}
	}
	return w
}
