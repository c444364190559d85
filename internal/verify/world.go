package verify

import (
	"math/rand/v2"
	"slices"

	"rwx/internal/eval"
	"rwx/internal/instance"
	"rwx/term"
)

// cell is one tuple of one symbol. Outsiders are numbered in the order in which the tuple meets them, so a cell
// with outsiders stands for infinitely many tuples, and a symbol can be infinite.
type cell struct {
	symbol *term.Term
	state  int
	leaves string // a byte for each
}

type decision struct {
	cell
	value, flipped bool
}

// choices decides each cell when it is first asked for, and can go back on its decisions, the last one first.
// So a search never spends time on cells that make no difference.
type choices struct {
	values map[cell]bool
	trail  []decision
	guess  func(cell) bool // nil for false
}

func newChoices(guess func(cell) bool) *choices {
	return &choices{values: map[cell]bool{}, guess: guess}
}

func (c *choices) ask(at cell) bool {
	value, decided := c.values[at]
	if !decided {
		value = c.guess != nil && c.guess(at)
		c.values[at], c.trail = value, append(c.trail, decision{cell: at, value: value})
	}
	return value
}

// next moves on to the next choice, and reports whether there is one.
func (c *choices) next() bool {
	for len(c.trail) > 0 {
		last := &c.trail[len(c.trail)-1]
		if !last.flipped {
			last.value, last.flipped = !last.value, true
			c.values[last.cell] = last.value
			return true
		}
		delete(c.values, last.cell)
		c.trail = c.trail[:len(c.trail)-1]
	}
	return false
}

// guesser gives each symbol a density, and a way to treat outsiders: as no member, as in the identity, or as atoms.
func guesser(random *rand.Rand, size int) func(cell) bool {
	type habit struct {
		density   float64
		outsiders int
	}
	habits := map[*term.Term]habit{}
	return func(at cell) bool {
		h, known := habits[at.symbol]
		if !known {
			h = habit{pick(random, []float64{0.15, 0.3, 0.5, 0.5, 0.75, 0.95}), random.IntN(4)}
			habits[at.symbol] = h
		}
		leaves := []byte(at.leaves)
		if len(leaves) == 0 {
			return random.IntN(2) == 0
		}
		if outside := int(slices.Max(leaves)) >= size; outside && h.outsiders < 3 {
			return h.outsiders == 0 && slices.Min(leaves) == slices.Max(leaves)
		}
		return random.Float64() < h.density
	}
}

// world is a structure in the making.
type world struct {
	atoms []instance.Atom
	// spare is how many of the last atoms are outsiders to all but the new symbols, which may have to name one.
	spare        int
	states, loop int
	// typed keeps each field within its declared columns, as a random one hardly ever is.
	typed    bool
	old, new *choices
}

func (w *world) clock(e *experiment) clock { return clock{len(w.atoms), w.loop, e.loops} }

func (w *world) choicesFor(symbol *term.Term, e *experiment) (_ *choices, size int) {
	if slices.Contains(e.fresh, symbol) {
		return w.new, len(w.atoms)
	}
	return w.old, len(w.atoms) - w.spare
}

func (w *world) table(symbol *term.Term, e *experiment) eval.Table {
	choices, size := w.choicesFor(symbol, e)
	if holds := timeRelation(symbol); holds != nil {
		return func(leaves []int) bool { return holds(w.clock(e), 0, leaves) }
	}
	// Most questions are repeats, and a map keyed by a string answers them without allocating.
	answers, key := map[string]bool{}, []byte(nil)
	return func(leaves []int) bool {
		key = appendLeaves(key[:0], leaves, size)
		answer, known := answers[string(key)]
		if !known {
			at := cell{symbol: symbol, leaves: string(key)}
			answer = choices.ask(at)
			answers[at.leaves] = answer
		}
		return answer
	}
}

func canonicalLeaves(leaves []int, size int) string { return string(appendLeaves(nil, leaves, size)) }

func appendLeaves(key []byte, leaves []int, size int) []byte {
	outsiders := 0
	for i, leaf := range leaves {
		if first := slices.Index(leaves, leaf); leaf >= size && first < i {
			leaf = int(key[first])
		} else if leaf >= size {
			leaf, outsiders = size+outsiders, outsiders+1
		}
		key = append(key, byte(leaf))
	}
	return key
}

// instance gives values to the symbols of Alloy, which hold only atoms.
func (w *world) instance(e *experiment) *instance.Instance {
	in := &instance.Instance{Atoms: w.atoms, Relations: instance.Relations{}, Loop: w.loop}
	for range w.states {
		in.States = append(in.States, instance.Relations{})
	}
	for _, symbol := range e.alloySymbols {
		if !slices.Contains(e.varying, symbol) {
			in.Relations[symbol.Name()] = w.relation(symbol, 0, e)
			continue
		}
		for state, relations := range in.States {
			relations[symbol.Name()] = w.relation(symbol, state, e)
		}
	}
	return in
}

func (w *world) relation(symbol *term.Term, state int, e *experiment) instance.Relation {
	if history, ok := w.history(symbol, e); ok {
		return history
	}
	choices, size := w.choicesFor(symbol, e)
	holds := func(tuple []int) bool {
		return w.admits(e.columns[symbol], tuple) && choices.ask(cell{symbol, state, canonicalLeaves(tuple, size)})
	}
	if defined := timeRelation(symbol); defined != nil {
		holds = func(tuple []int) bool { return defined(w.clock(e), state, tuple) }
	}
	relation, tuple := instance.Relation{}, make(instance.Tuple, symbol.Rank())
	for more := size > 0; more; more = advance(tuple, size) {
		if symbol.Name() == allAtoms || holds(tuple) {
			relation = append(relation, slices.Clone(tuple))
		}
	}
	return relation
}

func (w *world) admits(columns []*term.Term, tuple []int) bool {
	if !w.typed || len(columns) != len(tuple) {
		return true
	}
	for i, set := range columns {
		if set.Kind() == term.Symbol && set.Rank() == 1 && !w.old.ask(cell{symbol: set, leaves: canonicalLeaves(tuple[i:i+1], len(w.atoms))}) {
			return false
		}
	}
	return true
}

// advance counts through the tuples of a size, and reports whether there is another.
func advance(tuple []int, size int) bool {
	for i := len(tuple) - 1; i >= 0; i-- {
		if tuple[i]++; tuple[i] < size {
			return true
		}
		tuple[i] = 0
	}
	return false
}
