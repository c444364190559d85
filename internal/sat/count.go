package sat

// A solver propagates far more through a counter in unary than through adders, so a count is compared
// with a small constant in unary.

const (
	largestUnary = 16
	mostCounted  = 1 << 14 // a sum that is doubled again and again would list its literals without end
)

// counted returns literals of which as many hold as the word says, or nil.
func (w Word) counted() []Lit {
	if w.ones == nil && w.low.Sign() >= 0 && w.high.BitLen() <= 1 {
		return w.bits[:1]
	}
	return w.ones
}

func (w Word) smallConstant() (value int, small bool) {
	if w.low.Cmp(w.high) != 0 || w.low.Sign() < 0 || !w.low.IsInt64() {
		return 0, false
	}
	return int(w.low.Int64()), w.low.Int64() <= largestUnary
}

// atLeast says that n or more of the literals hold.
func (c *Circuit) atLeast(n int, lits []Lit) Lit {
	reached := make([]Lit, n+1)
	for k := range reached {
		reached[k] = Constant(k == 0)
	}
	for _, l := range lits {
		for k := n; k > 0; k-- {
			reached[k] = c.Or(reached[k], c.And(l, reached[k-1]))
		}
	}
	return reached[n]
}
