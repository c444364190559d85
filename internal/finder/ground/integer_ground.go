package ground

import (
	"slices"

	"rwx/internal/sat"
)

// widestWord keeps repeated squaring from filling the memory.
const widestWord = 256

// integer is a grounded integer.
type integer struct {
	sat.Word
	specified sat.Lit
}

func specified(w sat.Word) integer { return integer{w, sat.True} }

func (g *grounder) compare(n *node, frame []point) sat.Lit {
	c := g.circuit
	a, b := g.integer(n.operands[0], frame), g.integer(n.operands[1], frame)
	var holds sat.Lit
	switch n.symbol.Name {
	case "less":
		holds = c.Less(a.Word, b.Word)
	case "atMost":
		holds = c.Less(b.Word, a.Word).Not()
	default:
		holds = c.Equal(a.Word, b.Word)
	}
	if n.symbol.Name == isAtomOf && g.closed {
		b.specified = c.And(b.specified, g.isSomeValue(b.Word))
	}
	lenient := n.symbol.Arity == 1
	return c.And(a.specified, b.specified, holds.NotIf(lenient)).NotIf(lenient)
}

// isSomeValue says that a point of the universe has the value.
func (g *grounder) isSomeValue(w sat.Word) sat.Lit {
	var cases []sat.Lit
	for _, p := range g.relations[integerSymbol].points[0] {
		cases = append(cases, g.circuit.Equal(w, g.values[p]))
	}
	return g.circuit.Or(cases...)
}

func (g *grounder) integer(f Formula, outer []point) integer {
	frame := make([]point, len(f.args), len(f.args)+1)
	for i, arg := range f.args {
		frame[i] = outer[arg]
	}
	t, key := &g.tables[f.node.id], wideKey(frame)
	if known, done := t.integers[key]; done {
		return known
	} else if !g.proceed() {
		return specified(sat.Number(0))
	} else if t.integers == nil {
		t.integers = map[string]integer{}
	}
	value := g.computeInteger(f.node, frame)
	if len(value.Bits()) > widestWord {
		value = integer{sat.Number(0), sat.False}
	}
	t.integers[key] = value
	return value
}

func (g *grounder) computeInteger(n *node, frame []point) integer {
	switch {
	case n.kind == numeral:
		return specified(sat.Number(n.symbol.Arity))
	case n.kind == integerOf:
		return specified(g.valueOf(frame[0]))
	case n.kind == summation:
		return g.sum(n, frame)
	case n.symbol.Name == choice:
		return g.pick(n, frame)
	case len(n.operands) == 0:
		return integer{sat.Number(0), sat.False}
	}
	a, b := g.integer(n.operands[0], frame), g.integer(n.operands[1], frame)
	result := calculate(g.circuit, n.symbol.Name, a.Word, b.Word)
	result.specified = g.circuit.And(result.specified, a.specified, b.specified)
	return result
}

func (g *grounder) valueOf(p point) sat.Word {
	if g.isSkolem(p) {
		s := g.skolems[p-g.points]
		words := make([]sat.Word, len(s.candidates))
		for i, candidate := range s.candidates {
			words[i] = g.valueOf(candidate)
		}
		return g.circuit.Select(s.chosen, words)
	} else if value, isInteger := g.values[p]; isInteger {
		return value
	}
	return sat.Number(0)
}

func (g *grounder) pick(n *node, frame []point) integer {
	c, condition := g.circuit, g.evaluate(n.operands[0], frame)
	if condition == sat.False {
		return g.integer(n.operands[2], frame)
	}
	a, b := g.integer(n.operands[1], frame), g.integer(n.operands[2], frame)
	return integer{c.Choose(condition, a.Word, b.Word), c.And(c.Implies(condition, a.specified), c.Or(condition, b.specified))}
}

// sum is unspecified if it takes in a spare that stands for infinitely many integers.
func (g *grounder) sum(n *node, frame []point) integer {
	var terms []sat.Word
	var conditions []sat.Lit
	for _, candidate := range g.candidates(n) {
		term := g.integer(n.operands[0], append(frame, candidate))
		conditions = append(conditions, term.specified)
		if slices.Contains(g.endless, candidate) {
			conditions = append(conditions, g.circuit.Equal(term.Word, sat.Number(0)))
		} else {
			terms = append(terms, term.Word)
		}
	}
	return integer{g.circuit.Sum(terms), g.circuit.And(conditions...)}
}

func calculate(c *sat.Circuit, operator string, a, b sat.Word) integer {
	switch operator {
	case "intAdd":
		return specified(c.Add(a, b))
	case "intSub":
		return specified(c.Subtract(a, b))
	case "intMul":
		return specified(c.Multiply(a, b))
	case "shiftLeft":
		return integer{c.ShiftLeft(a, b), c.And(b.Negative().Not(), c.Less(b, sat.Number(sat.LongestShift+1)))}
	case "shiftRight":
		return integer{c.ShiftRight(a, b), b.Negative().Not()}
	case "shiftRightUnsigned":
		return integer{c.ShiftRight(a, b), c.And(a.Negative().Not(), b.Negative().Not())}
	}
	result, remainder := c.Divide(a, b)
	if operator == "intRem" {
		result = remainder
	}
	return integer{result, c.Equal(b, sat.Number(0)).Not()}
}

// isFiltered reports whether an integer is 0 unless its first operand holds.
func (n *node) isFiltered() bool {
	return n.kind == calculation && n.symbol.Name == choice && n.operands[2].node.kind == numeral && n.operands[2].node.symbol.Arity == 0
}
