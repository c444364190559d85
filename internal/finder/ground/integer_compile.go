package ground

import (
	"context"
	"slices"

	"rwx/term"
)

const (
	choice   = "integerConditional"
	isAtomOf = "atomOf" // equality between the value of a point and a computed integer
)

var comparisons = []string{"less", "atMost", "equalIntegers"}

// partial lists the operators whose value may be unspecified.
var partial = []string{"intDiv", "intRem", "shiftLeft", "shiftRight", "shiftRightUnsigned", "intMin", "intMax"}

func (b *builder) operation(k kind, name string, operands ...Formula) Formula {
	f := b.compound(k, operands)
	named := *f.node
	named.symbol = Symbol{Name: name}
	f.node = b.intern(named)
	return f
}

func (b *builder) number(value int) Formula { return b.leaf(numeral, Symbol{Arity: value}) }

// arithmetic compiles a comparison or an integer.
func (c *Compiler) arithmetic(ctx context.Context, t *term.Term) (Formula, error) {
	switch {
	case t.Is("literal"):
		return c.number(t.Arg(0).Value()), nil
	case t.Is("intOf") && t.Arg(0).Kind() == term.Variable:
		return c.leaf(integerOf, Symbol{}, t.Arg(0).ID()), nil
	case t.Is("sumOf"):
		return c.sum(ctx, t)
	case slices.Contains(comparisons, t.Name()):
		return c.operationOn(ctx, comparison, t)
	case slices.Contains(partial, t.Name()), t.Is("intAdd"), t.Is("intSub"), t.Is("intMul"), t.Is(choice):
		return c.operationOn(ctx, calculation, t)
	}
	return Formula{}, errUnknown
}

func (c *Compiler) operationOn(ctx context.Context, k kind, t *term.Term) (Formula, error) {
	operands, err := c.formulas(ctx, t.Args())
	if err != nil {
		return Formula{}, err
	}
	return c.operation(k, t.Name(), operands...), nil
}

func (c *Compiler) sum(ctx context.Context, t *term.Term) (Formula, error) {
	parts, err := c.formulas(ctx, t.Args()[2:])
	if err != nil {
		return Formula{}, err
	}
	total := c.operation(calculation, choice, parts[0], parts[1], c.number(0))
	for _, v := range slices.Backward(t.Bound()) {
		total = c.compound(summation, []Formula{total}, v.ID())
	}
	return total, nil
}

// computedAtom compiles an application or a membership with atomOf among its points. A value that no point of the
// universe has is in no relation.
func (c *Compiler) computedAtom(ctx context.Context, t, atom *term.Term) (Formula, error) {
	apply := c.store.Apply
	if t.Is("apply") && t.Arg(1).Is("id") && (t.Arg(0) == atom || t.Arg(2) == atom) {
		other := t.Arg(0)
		if other == atom {
			other = t.Arg(2)
		}
		if other.Is("atomOf") {
			return c.formula(ctx, apply("equalIntegers", other.Arg(0), atom.Arg(0)))
		}
		parts, err := c.formulas(ctx, []*term.Term{apply("member", other, apply("integers")), apply("intOf", other), atom.Arg(0)})
		if err != nil {
			return Formula{}, err
		}
		return c.and(parts[0], c.operation(comparison, isAtomOf, parts[1], parts[2])), nil
	}
	v := c.store.Fresh("k", 1, t.Free())
	args := slices.Clone(t.Args())
	for i, arg := range args {
		if points := slices.Clone(components(arg)); slices.Contains(points, atom) {
			points[slices.Index(points, atom)] = v
			args[i] = apply("tuple", points...)
		}
	}
	return c.formula(ctx, apply("exists", c.store.List(v), apply("and", apply("apply", v, apply("id"), atom), c.store.Make(t.Op(), args...))))
}

func computedAtomIn(t *term.Term) *term.Term {
	for _, arg := range t.Args() {
		for _, point := range components(arg) {
			if point.Is("atomOf") {
				return point
			}
		}
	}
	return nil
}

// Certain returns a formula that holds only where this one does whatever the unspecified integers are.
func (c *Compiler) Certain(f Formula) Formula {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.certain(f, map[signedNode]*node{})
}

type signedNode struct {
	node    *node
	negated bool
}

// certain works on polarity. A comparison with an unspecified side is false, or true if the Arity of its symbol is 1.
func (b *builder) certain(f Formula, done map[signedNode]*node) Formula {
	key := signedNode{f.node, f.negated}
	if !f.node.partial {
		return f
	} else if done[key] != nil {
		return Formula{done[key], f.args, f.negated}
	}
	n := *f.node
	if n.kind == equivalence {
		left, right := n.operands[0], n.operands[1]
		n.kind, n.operands = conjunction, []Formula{b.and(left, right.Not()).Not(), b.and(left.Not(), right).Not()}
	}
	if n.kind != comparison {
		n.operands = slices.Clone(n.operands)
		for i, operand := range n.operands {
			n.operands[i] = b.certain(operand.notIf(f.negated), done).notIf(f.negated)
		}
	} else if f.negated {
		n.symbol.Arity = 1
	}
	n.depth = 0
	done[key] = b.intern(n)
	return Formula{done[key], f.args, f.negated}
}

func (n *node) mayBeUnspecified() bool {
	return n.kind == summation || n.kind == comparison && n.symbol.Name == isAtomOf || n.kind == calculation && slices.Contains(partial, n.symbol.Name) ||
		slices.ContainsFunc(n.operands, func(f Formula) bool { return f.node.partial })
}
