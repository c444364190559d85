package verify

import "rwx/term"

// withAlloyIntegers writes the operators that take integers to and from points in Alloy, which the evaluator knows.
// atomOf is a function, which functions.remove takes care of.
func (b *bench) withAlloyIntegers(t *term.Term) *term.Term {
	return b.bottomUp(t, func(t *term.Term) *term.Term {
		switch t.Name() {
		case "intOf":
			return b.apply("integerValue", b.apply("singleton", t.Arg(0)))
		case "sumOf":
			return b.alloySum(t.Bound(), t.Arg(2), t.Arg(3))
		}
		return t
	})
}

// alloySum sums over the listed atoms. finiteSums says when that is all there is to sum.
func (b *bench) alloySum(points []*term.Term, condition, summand *term.Term) *term.Term {
	sum := b.apply("integerConditional", condition, summand, b.apply("literal", b.store.Number(0)))
	for _, x := range points {
		declaration := b.apply("bounded", x, b.apply("exactlyOne"), b.store.Symbol(allAtoms, 1))
		sum = b.apply("sum", b.store.List(x), declaration, sum)
	}
	return sum
}

// finiteSums says that each sum in a formula ranges over listed atoms only, whatever the points that it depends on.
func (b *bench) finiteSums(formula *term.Term) []*term.Term {
	var premises []*term.Term
	term.Walk(func(t *term.Term) bool {
		if t.Is("sumOf") {
			for _, x := range t.Bound() {
				premises = append(premises, b.closed(b.apply("implies", t.Arg(2), b.apply("member", x, b.store.Symbol(allAtoms, 1)))))
			}
		}
		return true
	}, formula)
	return premises
}
