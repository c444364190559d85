package matcher

import (
	"slices"

	"rwx/term"
)

// matchBag matches arguments in any order. Each pattern takes one argument, the most particular first.
// What is left goes to the list variable, or stays beside the result at the root, or else goes to the last variable.
func (b *Builder) matchBag(it items) {
	if it.segments > 1 {
		b.refuse("", "%s has two list variables in no order; match one, and split it with `let`", it.pattern)
	}
	op, bag := it.pattern.Op(), next(&b.program.registers.bags)
	b.add(it.pattern, it.register, func(next step) step {
		return func(f *Frame) bool {
			f.used[bag] = append(f.used[bag][:0], make([]bool, len(f.lists[it.list]))...)
			return next(f)
		}
	})
	patterns := slices.Clone(it.pattern.Args())
	for len(patterns) > 0 {
		at := b.mostParticular(patterns)
		p := patterns[at]
		patterns = slices.Delete(patterns, at, at+1)
		_, bound := b.Slot(variableOf(p))
		switch {
		case isSegment(p):
			b.matchSegment(p, it, b.collect(it, bag), false)
			return
		case bound:
			b.pickKnown(p, it, bag)
		case len(patterns) == 0 && p.Kind() == term.Variable && op.Associative && !it.extends:
			b.absorbUnused(p, it, bag)
			return
		default:
			b.match(p, b.pick(p, it, bag, slices.Contains(patterns, p)), false)
		}
	}
	if it.extends {
		b.surround = func(f *Frame, result *term.Term) *term.Term { return amongTheRest(f, op, it.list, bag, result) }
		return
	}
	b.add(it.pattern, it.register, func(next step) step {
		return func(f *Frame) bool { return !slices.Contains(f.used[bag], false) && next(f) }
	})
}

func (b *Builder) mostParticular(patterns []*term.Term) int {
	rank := func(p *term.Term) int {
		_, bound := b.Slot(variableOf(p))
		switch {
		case isSegment(p):
			return 3
		case p.Kind() != term.Variable:
			return 1
		case bound:
			return 0
		}
		return 2
	}
	return slices.Index(patterns, slices.MinFunc(patterns, func(p, q *term.Term) int { return rank(p) - rank(q) }))
}

// pick adds the step that tries each unused argument, and returns the register where it puts it.
// A variable that the bag has twice skips the arguments that occur only once.
func (b *Builder) pick(pattern *term.Term, it items, bag int, twice bool) int {
	op, register, keyed := it.pattern.Op(), b.newTerm(), b.keyed(pattern)
	twice = twice && pattern.Kind() == term.Variable
	b.add(pattern, it.register, func(next step) step {
		return func(f *Frame) bool {
			used, items := f.used[bag], f.lists[it.list]
			var repeats *hashSieve
			if twice && len(used) > shortBag {
				repeats = new(hashSieve)
				repeats.addRepeats(items)
			}
			var places []int // nil for all
			count := len(items)
			if keyed != nil && count > longBag {
				places = keyed.places(f, items)
				count = len(places)
			}
			for i := range count {
				if places != nil {
					i = places[i]
				}
				item := items[i]
				if used[i] || repeats != nil && !repeats.mayHave(item) && item.Op() != op {
					continue
				}
				used[i] = true
				matched, hopeless := f.tryWith(register, item, next)
				if used[i] = matched; matched || hopeless {
					return matched
				}
			}
			return false
		}
	})
	return register
}

// shortBag is the most arguments that are compared in pairs without a sieve.
const shortBag = 6

// hashSieve is a set of terms that errs only by having too many.
type hashSieve [32]uint64

func (s *hashSieve) place(t *term.Term) (*uint64, uint64) {
	return &s[t.Hash()/64%uint64(len(s))], 1 << (t.Hash() % 64)
}

func (s *hashSieve) mayHave(t *term.Term) bool {
	word, bit := s.place(t)
	return *word&bit != 0
}

func (s *hashSieve) addRepeats(items []*term.Term) {
	var seen hashSieve
	for _, item := range items {
		into := &seen
		if seen.mayHave(item) {
			into = s
		}
		word, bit := into.place(item)
		*word |= bit
	}
}

// pickKnown takes the arguments that make up the value of a variable.
func (b *Builder) pickKnown(pattern *term.Term, it items, bag int) {
	op := it.pattern.Op()
	slot, _ := b.lookup(pattern.Name(), false)
	b.add(pattern, it.register, func(next step) step {
		return func(f *Frame) bool {
			wanted := f.terms[slot.Index : slot.Index+1]
			if op.Associative && wanted[0].Op() == op {
				wanted = wanted[0].Args()
			}
			return take(f, f.lists[it.list], f.used[bag], wanted, next)
		}
	})
}

// take marks one unused item for each wanted term, and goes on if it found them all.
func take(f *Frame, items []*term.Term, used []bool, wanted []*term.Term, next step) bool {
	if len(wanted) == 0 {
		return next(f)
	}
	hash := wanted[0].Hash()
	for i, item := range items {
		if item.Hash() == hash && !used[i] && f.Store.Equal(item, wanted[0]) {
			used[i] = true
			if take(f, items, used, wanted[1:], next) {
				return true
			}
			used[i] = false
			return false
		}
	}
	return false
}

// collect adds the step that lists the unused arguments, and returns the list register.
func (b *Builder) collect(it items, bag int) int {
	rest := b.newList()
	b.add(it.pattern, it.register, func(next step) step {
		return func(f *Frame) bool {
			f.lists[rest] = f.appendUnused(make([]*term.Term, 0, len(f.used[bag])), it.list, bag)
			return next(f)
		}
	})
	return rest
}

func (f *Frame) appendUnused(to []*term.Term, list, bag int) []*term.Term {
	used := f.used[bag]
	for i, item := range f.lists[list] {
		if !used[i] {
			to = append(to, item)
		}
	}
	return to
}

// absorbUnused is absorb for the arguments that are left in a bag.
func (b *Builder) absorbUnused(pattern *term.Term, it items, bag int) {
	op, register := it.pattern.Op(), b.newTerm()
	b.add(pattern, it.register, func(next step) step {
		return func(f *Frame) bool {
			base := len(f.scratch)
			if f.scratch = f.appendUnused(f.scratch, it.list, bag); len(f.scratch) == base {
				return false
			}
			f.terms[register] = f.makeFromScratch(op, base)
			return next(f)
		}
	})
	b.match(pattern, register, false)
}

// absorb matches a variable against the operator applied to a list of one or more arguments.
func (b *Builder) absorb(pattern *term.Term, it items, list int) {
	op, register := it.pattern.Op(), b.newTerm()
	b.add(pattern, it.register, func(next step) step {
		return func(f *Frame) bool {
			if len(f.lists[list]) == 0 {
				return false
			}
			f.terms[register] = f.Store.Make(op, f.lists[list]...)
			return next(f)
		}
	})
	b.match(pattern, register, false)
}

// amongTheRest puts a result in the place of the first argument that the match took.
func amongTheRest(f *Frame, op *term.Operator, list, bag int, result *term.Term) *term.Term {
	base := len(f.scratch)
	for i, item := range f.lists[list] {
		switch {
		case !f.used[bag][i]:
			f.scratch = append(f.scratch, item)
		case result != nil:
			f.scratch, result = append(f.scratch, result), nil
		}
	}
	return f.makeFromScratch(op, base)
}
