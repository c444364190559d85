// Package ground turns formulas of relational logic into a Boolean circuit over a finite set of atoms.
package ground

import (
	"encoding/binary"
	"slices"
)

type kind uint8

const (
	membership  kind = iota // of the parameters, as a tuple, in the node's symbol
	equality                // of two points
	pairing                 // the first point is the pair of the other two
	conjunction             // with no operands it is truth
	equivalence
	existence  // its operand has one more variable, after the parameters
	closure    // between the last two parameters, of the steps that its operand makes between them
	comparison // of two integers, by the operator that its symbol names

	// An integer is compiled to a Formula too, which is never negated.
	numeral     // the Arity of its symbol
	integerOf   // the value of its parameter
	calculation // the operator that its symbol names
	summation   // of its operand, which has one more variable
)

// Symbol names a relation.
type Symbol struct {
	Name  string
	Arity int
}

// The built-in sets. No symbol of a model has the arity 0.
var (
	univSymbol    = Symbol{Name: "univ"}
	integerSymbol = Symbol{Name: "integers"}
	stringSymbol  = Symbol{Name: "strings"}
)

// node is a formula over the parameters 0, 1, …. Formulas that differ only in their variables share one.
type node struct {
	id       int
	kind     kind
	arity    int
	symbol   Symbol
	operands []Formula
	depth    int  // of the quantifiers nested in it
	lookups  int  // if not 0, it is not remembered, since so few lookups evaluate it again
	partial  bool // it may depend on an unspecified integer
}

type variable = int

// Formula is a compiled formula. It is immutable.
type Formula struct {
	node    *node
	args    []variable
	negated bool
}

// Not returns the negation.
func (f Formula) Not() Formula { return f.notIf(true) }

func (f Formula) notIf(condition bool) Formula {
	return Formula{f.node, f.args, f.negated != condition}
}

func (f Formula) mentions(v variable) bool { return slices.Contains(f.args, v) }

func (f Formula) asserts(k kind) bool { return f.node.kind == k && !f.negated }

func (f Formula) denies(k kind) bool { return f.node.kind == k && f.negated }

func (f Formula) rename(to func(variable) variable) Formula {
	args := make([]variable, len(f.args))
	for i, arg := range f.args {
		args[i] = to(arg)
	}
	return Formula{f.node, args, f.negated}
}

// conjuncts returns the operands of a conjunction, over the formula's own variables, or else the formula alone.
func (f Formula) conjuncts() []Formula {
	if !f.asserts(conjunction) {
		return []Formula{f}
	}
	conjuncts := make([]Formula, len(f.node.operands))
	for i, operand := range f.node.operands {
		conjuncts[i] = operand.rename(func(parameter variable) variable { return f.args[parameter] })
	}
	return conjuncts
}

type nodeKey struct {
	kind     kind
	symbol   Symbol
	operands string
}

// builder makes formulas, with each quantifier as far inside as it can go.
type builder struct {
	nodes map[nodeKey]*node
}

func (b *builder) intern(n node) *node {
	var operands []byte
	for _, operand := range n.operands {
		code := 2 * operand.node.id
		if operand.negated {
			code++
		}
		operands = binary.AppendUvarint(operands, uint64(code))
		for _, arg := range operand.args {
			operands = binary.AppendUvarint(operands, uint64(arg))
		}
		n.depth = max(n.depth, operand.node.depth)
	}
	key := nodeKey{n.kind, n.symbol, string(binary.AppendUvarint(operands, uint64(n.arity)))}
	if b.nodes[key] == nil {
		n.partial = n.mayBeUnspecified()
		if n.id = len(b.nodes); n.kind == existence || n.kind == closure || n.kind == summation {
			n.depth++
		}
		n.lookups = lookupsFor(&n)
		b.nodes[key] = &n
	}
	return b.nodes[key]
}

// maxLookups is about how many lookups cost as much as remembering one value.
const maxLookups = 6

func lookupsFor(n *node) int {
	lookups := 0
	for _, operand := range n.operands {
		lookups += max(operand.node.lookups, 1)
	}
	if n.kind != conjunction || lookups > maxLookups {
		return 0
	}
	return lookups
}

func (b *builder) leaf(k kind, symbol Symbol, args ...variable) Formula {
	return Formula{node: b.intern(node{kind: k, symbol: symbol, arity: len(args)}), args: args}
}

// compound numbers the free variables of the operands as they occur, and the bound ones after them.
func (b *builder) compound(k kind, operands []Formula, bound ...variable) Formula {
	var free []variable
	for _, operand := range operands {
		for _, arg := range operand.args {
			if !slices.Contains(free, arg) && !slices.Contains(bound, arg) {
				free = append(free, arg)
			}
		}
	}
	frame := slices.Concat(free, bound)
	if k == closure {
		free = frame
	}
	n := node{kind: k, arity: len(free), operands: make([]Formula, len(operands))}
	for i, operand := range operands {
		n.operands[i] = operand.rename(func(v variable) variable { return slices.Index(frame, v) })
	}
	return Formula{node: b.intern(n), args: free}
}

// maxSpliced keeps a conjunction that is shared many times over from being copied into each user.
const maxSpliced = 16

func (b *builder) and(operands ...Formula) Formula {
	var flat []Formula
	for _, operand := range operands {
		if len(operand.node.operands) > maxSpliced {
			flat = append(flat, operand)
		} else {
			flat = append(flat, operand.conjuncts()...)
		}
	}
	if len(flat) == 1 {
		return flat[0]
	}
	// Cheap operands come first, since one that is constant spares grounding the rest.
	slices.SortStableFunc(flat, func(f, g Formula) int { return f.node.depth - g.node.depth })
	return b.compound(conjunction, flat)
}

func (b *builder) same(u, v variable) Formula {
	if u == v {
		return b.and()
	}
	return b.leaf(equality, Symbol{}, u, v)
}

func (b *builder) exists(v variable, body Formula) Formula {
	if !body.mentions(v) {
		return body
	}
	if body.denies(conjunction) {
		if inside, outside := partition(v, body.Not().conjuncts()); len(outside) > 0 {
			return b.and(append(outside, b.exists(v, b.and(inside...).Not()).Not())...).Not()
		}
	}
	inside, outside := partition(v, body.conjuncts())
	for _, conjunct := range inside {
		if conjunct.asserts(equality) && conjunct.args[0] != conjunct.args[1] {
			return substitute(body, v, conjunct.args[1-slices.Index(conjunct.args, v)])
		}
	}
	return b.and(append(outside, b.compound(existence, []Formula{b.and(inside...)}, v))...)
}

func substitute(f Formula, from, to variable) Formula {
	return f.rename(func(v variable) variable {
		if v == from {
			return to
		}
		return v
	})
}

func partition(v variable, formulas []Formula) (mentioning, others []Formula) {
	for _, f := range formulas {
		if f.mentions(v) {
			mentioning = append(mentioning, f)
		} else {
			others = append(others, f)
		}
	}
	return mentioning, others
}

// walk visits each node of the formulas once.
func walk(formulas []Formula, visit func(*node)) {
	last := 0 // a node is made after its operands
	for _, f := range formulas {
		last = max(last, f.node.id)
	}
	seen := make([]bool, last+1)
	var pending []*node
	meet := func(formulas []Formula) {
		for _, f := range formulas {
			if !seen[f.node.id] {
				seen[f.node.id], pending = true, append(pending, f.node)
			}
		}
	}
	for meet(formulas); len(pending) > 0; pending = pending[1:] {
		visit(pending[0])
		meet(pending[0].operands)
	}
}
