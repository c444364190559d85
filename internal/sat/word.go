package sat

import (
	"math/big"
	"slices"
)

// Word is an integer in two's complement, least bit first. Each operation takes as many bits as its result may need,
// so nothing wraps around. It is immutable.
type Word struct {
	bits      []Lit
	low, high *big.Int // bounds on its value
	ones      []Lit    // if it is not nil, the word is the number of these that hold
}

// newWord returns a word with just enough bits for the bounds. A function gives them, in order.
func newWord(low, high *big.Int, bit func(int) Lit) Word {
	magnitude := func(v *big.Int) int {
		if v.Sign() < 0 {
			return new(big.Int).Not(v).BitLen()
		}
		return v.BitLen()
	}
	w := Word{bits: make([]Lit, max(magnitude(low), magnitude(high))+1), low: low, high: high}
	for i := range w.bits {
		switch {
		case low.Cmp(high) == 0:
			w.bits[i] = Constant(low.Bit(i) == 1)
		case i == len(w.bits)-1 && (low.Sign() >= 0 || high.Sign() < 0):
			w.bits[i] = Constant(high.Sign() < 0)
		default:
			w.bits[i] = bit(i)
		}
	}
	return w
}

// Number returns a constant.
func Number(value int) Word { return constantWord(big.NewInt(int64(value))) }

func constantWord(value *big.Int) Word { return newWord(value, value, nil) }

func powerOfTwo(exponent int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(exponent)) }

// InputWord returns a new unknown, from -2^width up to and without 2^width.
func (c *Circuit) InputWord(width int) Word {
	limit := powerOfTwo(width)
	return newWord(new(big.Int).Neg(limit), new(big.Int).Sub(limit, big.NewInt(1)), func(int) Lit { return c.Input() })
}

// Bits returns the bits, the sign last.
func (w Word) Bits() []Lit { return w.bits }

// Negative returns the sign.
func (w Word) Negative() Lit { return w.bits[len(w.bits)-1] }

func (w Word) bit(i int) Lit { return w.bits[min(i, len(w.bits)-1)] }

// Value reads a word of at most 64 bits.
func (w Word) Value(holds func(Lit) bool) int {
	value := 0
	for i := range 64 {
		if holds(w.bit(i)) {
			value |= 1 << i
		}
	}
	return value
}

func extent(values ...*big.Int) (low, high *big.Int) {
	return slices.MinFunc(values, (*big.Int).Cmp), slices.MaxFunc(values, (*big.Int).Cmp)
}

func (c *Circuit) xor(a, b Lit) Lit { return c.Iff(a, b).Not() }

// adder returns the bits of a sum, when it is called for each in order.
func (c *Circuit) adder(a, b func(int) Lit, carry Lit) func(int) Lit {
	return func(i int) Lit {
		x, y := a(i), b(i)
		half := c.xor(x, y)
		sum := c.xor(half, carry)
		carry = c.Or(c.And(x, y), c.And(half, carry))
		return sum
	}
}

// Add returns a + b.
func (c *Circuit) Add(a, b Word) Word {
	sum := newWord(new(big.Int).Add(a.low, b.low), new(big.Int).Add(a.high, b.high), c.adder(a.bit, b.bit, False))
	if first, second := a.counted(), b.counted(); first != nil && second != nil && len(first)+len(second) <= mostCounted {
		sum.ones = slices.Concat(first, second)
	}
	return sum
}

// Subtract returns a - b.
func (c *Circuit) Subtract(a, b Word) Word {
	inverted := func(i int) Lit { return b.bit(i).Not() }
	return newWord(new(big.Int).Sub(a.low, b.high), new(big.Int).Sub(a.high, b.low), c.adder(a.bit, inverted, True))
}

// Sum adds any number of words, in a balanced tree.
func (c *Circuit) Sum(words []Word) Word {
	switch len(words) {
	case 0:
		return Number(0)
	case 1:
		return words[0]
	}
	return c.Add(c.Sum(words[:len(words)/2]), c.Sum(words[len(words)/2:]))
}

// Multiply returns a * b.
func (c *Circuit) Multiply(a, b Word) Word {
	times := func(x, y *big.Int) *big.Int { return new(big.Int).Mul(x, y) }
	product := Number(0)
	for i, bit := range b.bits {
		combine := c.Add
		if i == len(b.bits)-1 {
			combine = c.Subtract
		}
		product = combine(product, c.Choose(bit, a.shiftedLeft(i), Number(0)))
	}
	low, high := extent(times(a.low, b.low), times(a.low, b.high), times(a.high, b.low), times(a.high, b.high))
	return newWord(low, high, product.bit)
}

func (w Word) shiftedLeft(by int) Word {
	return newWord(new(big.Int).Lsh(w.low, uint(by)), new(big.Int).Lsh(w.high, uint(by)), func(i int) Lit {
		if i < by {
			return False
		}
		return w.bit(i - by)
	})
}

func (w Word) shiftedRight(by int) Word {
	return newWord(new(big.Int).Rsh(w.low, uint(by)), new(big.Int).Rsh(w.high, uint(by)), func(i int) Lit { return w.bit(i + by) })
}

// LongestShift is the furthest that ShiftLeft shifts.
const LongestShift = 32

// ShiftLeft returns a * 2^by, if by is from 0 to LongestShift.
func (c *Circuit) ShiftLeft(a, by Word) Word { return c.shift(by, LongestShift, a.shiftedLeft) }

// ShiftRight returns a / 2^by rounded down, if by is not negative.
func (c *Circuit) ShiftRight(a, by Word) Word { return c.shift(by, len(a.bits), a.shiftedRight) }

func (c *Circuit) shift(by Word, furthest int, shifted func(int) Word) Word {
	result := shifted(0)
	for distance := 1; distance <= furthest; distance++ {
		result = c.Choose(c.Less(by, Number(distance)), result, shifted(distance))
	}
	return result
}

// Divide rounds towards zero. The results mean nothing if b is 0.
func (c *Circuit) Divide(a, b Word) (quotient, remainder Word) {
	rest, divisor := c.negatedIf(a.Negative(), a), c.negatedIf(b.Negative(), b)
	quotient = Number(0)
	for i := len(a.bits) - 1; i >= 0; i-- {
		part := divisor.shiftedLeft(i)
		fits := c.Less(rest, part).Not()
		rest = newWord(new(big.Int), powerOfTwo(len(a.bits)-1), c.Choose(fits, c.Subtract(rest, part), rest).bit)
		quotient = c.Add(quotient, c.Choose(fits, constantWord(powerOfTwo(i)), Number(0)))
	}
	return c.negatedIf(c.xor(a.Negative(), b.Negative()), quotient), c.negatedIf(a.Negative(), rest)
}

func (c *Circuit) negatedIf(condition Lit, w Word) Word {
	return c.Choose(condition, c.Subtract(Number(0), w), w)
}

// Choose returns a if the condition holds, and otherwise b.
func (c *Circuit) Choose(condition Lit, a, b Word) Word {
	return c.Select([]Lit{condition, condition.Not()}, []Word{a, b})
}

// Select returns the word whose condition holds. Exactly one must.
func (c *Circuit) Select(conditions []Lit, words []Word) Word {
	var bounds []*big.Int
	for i, w := range words {
		if conditions[i] != False {
			bounds = append(bounds, w.low, w.high)
		}
	}
	low, high := extent(bounds...)
	cases := make([]Lit, len(words))
	return newWord(low, high, func(bit int) Lit {
		for i, w := range words {
			cases[i] = c.And(conditions[i], w.bit(bit))
		}
		return c.Or(cases...)
	})
}

// Less returns a < b.
func (c *Circuit) Less(a, b Word) Lit {
	if a.high.Cmp(b.low) < 0 || a.low.Cmp(b.high) >= 0 {
		return Constant(a.high.Cmp(b.low) < 0)
	}
	if n, small := b.smallConstant(); small && a.ones != nil {
		return c.atLeast(n, a.ones).Not()
	} else if n, small := a.smallConstant(); small && b.ones != nil {
		return c.atLeast(n+1, b.ones)
	}
	less, sign := False, max(len(a.bits), len(b.bits))-1
	for i := range sign + 1 {
		x, y := a.bit(i).NotIf(i == sign), b.bit(i).NotIf(i == sign)
		less = c.Or(c.And(x.Not(), y), c.And(c.Implies(x, y), less))
	}
	return less
}

// Equal returns a = b.
func (c *Circuit) Equal(a, b Word) Lit {
	if a.high.Cmp(b.low) < 0 || b.high.Cmp(a.low) < 0 {
		return False
	}
	if a.ones != nil && b.low.Cmp(b.high) == 0 || b.ones != nil && a.low.Cmp(a.high) == 0 {
		return c.And(c.Less(a, b).Not(), c.Less(b, a).Not())
	}
	same := make([]Lit, max(len(a.bits), len(b.bits)))
	for i := range same {
		same[i] = c.Iff(a.bit(i), b.bit(i))
	}
	return c.And(same...)
}
