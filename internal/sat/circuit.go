// Package sat builds Boolean circuits, turns them into clauses, and solves those with gophersat in a child process.
package sat

import "slices"

// Lit is a variable or its negation: twice the variable's number, plus one if it is negated.
// In a Circuit the variables are the inputs and gates.
type Lit int32

// The constants of a Circuit.
const (
	True  Lit = 0
	False Lit = 1
)

// Positive returns the literal that says that a variable is true.
func Positive(variable int) Lit { return Lit(variable << 1) }

// Not returns the negation.
func (l Lit) Not() Lit { return l ^ 1 }

// NotIf negates the literal if the condition holds.
func (l Lit) NotIf(condition bool) Lit {
	if condition {
		return l ^ 1
	}
	return l
}

// Var returns the number of the literal's variable.
func (l Lit) Var() int { return int(l >> 1) }

// Negated reports whether the literal says that its variable is false.
func (l Lit) Negated() bool { return l&1 == 1 }

// Constant returns True or False.
func Constant(value bool) Lit { return False.NotIf(value) }

// Circuit is a graph of inputs and conjunctions, in which equal gates are shared.
type Circuit struct {
	starts   []int32 // the operands of node i are operands[starts[i]:starts[i+1]]; an input has none
	operands []Lit
	table    []int32 // open addressing; 0 is a free slot
	scratch  []Lit
}

// NewCircuit returns a circuit with only the constants.
func NewCircuit() *Circuit {
	return &Circuit{starts: []int32{0, 0}, table: make([]int32, 256)}
}

// Size counts the nodes and wires.
func (c *Circuit) Size() int { return len(c.starts) + len(c.operands) }

func (c *Circuit) nodes() int { return len(c.starts) - 1 }

func (c *Circuit) operandsOf(node int) []Lit { return c.operands[c.starts[node]:c.starts[node+1]] }

func (c *Circuit) add(operands []Lit) Lit {
	c.operands = append(c.operands, operands...)
	c.starts = append(c.starts, int32(len(c.operands)))
	return Positive(c.nodes() - 1)
}

// Input returns a new unknown.
func (c *Circuit) Input() Lit { return c.add(nil) }

// And returns the conjunction of any number of operands.
func (c *Circuit) And(operands ...Lit) Lit { return c.conjoin(operands, 0) }

// Or returns the disjunction of any number of operands.
func (c *Circuit) Or(operands ...Lit) Lit { return c.conjoin(operands, 1).Not() }

// Implies returns an implication.
func (c *Circuit) Implies(premise, conclusion Lit) Lit { return c.Or(premise.Not(), conclusion) }

// Iff returns an equivalence.
func (c *Circuit) Iff(a, b Lit) Lit { return c.And(c.Implies(a, b), c.Implies(b, a)) }

func (c *Circuit) conjoin(operands []Lit, flip Lit) Lit {
	kept := c.scratch[:0]
	for _, operand := range operands {
		switch operand ^= flip; operand {
		case False:
			return False
		case True:
		default:
			kept = append(kept, operand)
		}
	}
	c.scratch = kept
	kept, opposed := normalise(kept)
	switch {
	case opposed:
		return False
	case len(kept) == 0:
		return True
	case len(kept) == 1:
		return kept[0]
	}
	return c.gate(kept)
}

// normalise sorts literals in place and drops repeats. It reports whether one is the negation of another.
func normalise(lits []Lit) (sorted []Lit, opposed bool) {
	slices.Sort(lits)
	lits = slices.Compact(lits)
	for i := 1; i < len(lits); i++ {
		if lits[i] == lits[i-1].Not() {
			return lits, true
		}
	}
	return lits, false
}

func (c *Circuit) gate(operands []Lit) Lit {
	if 2*c.nodes() > len(c.table) {
		c.rehash()
	}
	slot := c.slot(operands)
	if c.table[slot] == 0 {
		c.table[slot] = int32(c.add(operands).Var())
	}
	return Positive(int(c.table[slot]))
}

func (c *Circuit) slot(operands []Lit) int {
	var hash uint64
	for _, operand := range operands {
		hash = (hash ^ uint64(operand)) * 0x9e3779b97f4a7c15
		hash ^= hash >> 29
	}
	mask := len(c.table) - 1
	slot := int(hash>>1) & mask
	for c.table[slot] != 0 && !slices.Equal(c.operandsOf(int(c.table[slot])), operands) {
		slot = (slot + 1) & mask
	}
	return slot
}

func (c *Circuit) rehash() {
	size := len(c.table)
	for size < 4*c.nodes() {
		size *= 2
	}
	c.table = make([]int32, size)
	for node := range c.nodes() {
		if operands := c.operandsOf(node); len(operands) > 0 {
			c.table[c.slot(operands)] = int32(node)
		}
	}
}
