package sat

import (
	"math/bits"
	"testing"
)

// valuation evaluates every node of a circuit, given its inputs in the order of their making.
func valuation(c *Circuit, inputs []bool) func(Lit) bool {
	values := []bool{true}
	holds := func(l Lit) bool { return values[l.Var()] != l.Negated() }
	for node := 1; node < c.nodes(); node++ {
		value := true
		if len(c.operandsOf(node)) == 0 {
			value, inputs = inputs[0], inputs[1:]
		}
		for _, operand := range c.operandsOf(node) {
			value = value && holds(operand)
		}
		values = append(values, value)
	}
	return holds
}

func TestWordsAreExact(t *testing.T) {
	const width = 3
	c := NewCircuit()
	a, b := c.InputWord(width), c.InputWord(width)
	quotient, remainder := c.Divide(a, b)
	truth := func(l Lit) Word { return c.Choose(l, Number(1), Number(0)) }
	cube := c.Multiply(c.Multiply(a, a), c.Subtract(b, Number(9)))
	words := []Word{c.Add(a, b), c.Subtract(a, b), c.Multiply(a, b), cube, c.Sum([]Word{a, b, a, Number(-100)}),
		truth(c.Less(a, b)), truth(c.Equal(a, b)), quotient, remainder, c.ShiftLeft(a, b), c.ShiftRight(a, b)}
	count := map[bool]int{true: 1}
	for pair := range 1 << (2 * (width + 1)) {
		var inputs []bool
		for bit := range 2 * (width + 1) {
			inputs = append(inputs, pair>>bit&1 == 1)
		}
		holds := valuation(c, inputs)
		x, y := a.Value(holds), b.Value(holds)
		want := []int{x + y, x - y, x * y, x * x * (y - 9), 2*x + y - 100, count[x < y], count[x == y]}
		if y != 0 {
			want = append(want, x/y, x%y)
		}
		if y > 0 {
			want = append(want, x<<y, x>>y)
		}
		for i, value := range want {
			if got := words[i].Value(holds); got != value {
				t.Errorf("operation %d on %d and %d gives %d, not %d", i, x, y, got, value)
			}
		}
	}
}

func TestCountsCompareWithConstants(t *testing.T) {
	const inputs = 5
	c := NewCircuit()
	terms := []Word{Number(0), Number(1)}
	for range inputs {
		terms = append(terms, c.Choose(c.Input(), Number(1), Number(0)))
	}
	count := c.Sum(terms)
	for n := -1; n <= inputs+2; n++ {
		less, equal, greater := c.Less(count, Number(n)), c.Equal(count, Number(n)), c.Less(Number(n), count)
		for set := range uint(1 << inputs) {
			values := make([]bool, inputs)
			for i := range values {
				values[i] = set>>i&1 == 1
			}
			holds, want := valuation(c, values), bits.OnesCount(set)+1
			if holds(less) != (want < n) || holds(equal) != (want == n) || holds(greater) != (want > n) {
				t.Errorf("%d is compared wrongly with %d", want, n)
			}
		}
	}
}
