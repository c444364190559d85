package verify

import (
	"context"

	"rwx/term"
)

// withAlloyIntegers writes the operators that take integers to and from points in Alloy, which the evaluator knows.
// atomOf is a function, which functions.remove takes care of.
func (b *bench) withAlloyIntegers(t *term.Term) *term.Term {
	return b.bottomUp(t, func(t *term.Term) *term.Term {
		switch t.Name() {
		case "intOf":
			return b.apply("integerValue", b.apply("singleton", t.Arg(0)))
		case "sumOf":
			return b.alloySum(t.Bound(), t.Arg(2), t.Arg(3))
		case "floorDiv":
			return b.euclidean(t.Arg(0), t.Arg(1))
		}
		return t
	})
}

// withPlainSums removes the operators that look into a sum, and the quantifier over integers.
func (b *bench) withPlainSums(t *term.Term) *term.Term {
	return b.bottomUp(t, func(t *term.Term) *term.Term {
		switch t.Name() {
		case "finitelyMany":
			return b.apply("atMost", t.Arg(0), t.Arg(0)) // true, and it leaves the sum for finiteSums to find
		case "termAt":
			return b.termAt(t, t.Arg(1))
		case "forallInteger":
			return b.forallIntegerAtoms(t.Bound(), t.Arg(1))
		case "atLeast", "integerAtoms":
			if meaning := b.set.Rule("meaning." + t.Name()); meaning != nil {
				if defined, err := b.run(&setting{}).Rewrite(context.Background(), meaning, t); err == nil && defined != t {
					return b.withPlainSums(defined)
				}
			}
		}
		return t
	})
}

// termAt returns what a sum, or the sum or difference of several, adds for a tuple. Of any other integer
// it is unspecified, so that integer itself will do.
func (b *bench) termAt(question, sum *term.Term) *term.Term {
	points := question.Arg(0).Args()
	switch {
	case sum.Is("intAdd") || sum.Is("intSub"):
		return b.store.Make(sum.Op(), b.termAt(question, sum.Arg(0)), b.termAt(question, sum.Arg(1)))
	case sum.Is("sumOf") && len(points) == len(sum.Bound()):
		return b.store.Substitute(b.apply("integerConditional", sum.Arg(2), sum.Arg(3), b.literal(0)), sum.Bound(), points)
	}
	return sum
}

func (b *bench) forallIntegerAtoms(integers []*term.Term, body *term.Term) *term.Term {
	for _, n := range integers {
		x := b.store.Fresh(n.Name(), 1, body.Free())
		body = b.store.Substitute(body, []*term.Term{n}, []*term.Term{b.apply("intOf", x)})
		body = b.forall([]*term.Term{x}, b.apply("implies", b.apply("member", x, b.apply("integers")), body))
	}
	return body
}

func (b *bench) literal(n int) *term.Term { return b.apply("literal", b.store.Number(n)) }

// euclidean divides so that the remainder is never negative.
func (b *bench) euclidean(i, j *term.Term) *term.Term {
	quotient, zero := b.apply("intDiv", i, j), b.literal(0)
	sign := b.apply("integerConditional", b.apply("less", j, zero), b.literal(-1), b.literal(1))
	return b.apply("integerConditional", b.apply("less", b.apply("intRem", i, j), zero), b.apply("intSub", quotient, sign), quotient)
}

// window says which points range over the listed atoms only. The evaluator has no answer where a quantifier
// calculates with each of infinitely many integers, and then a narrower window is tried.
type window int

const (
	noPoints   window = iota
	freePoints        // a counterexample is still one
	allPoints         // a failure may be due to the window
)

func (b *bench) listed(points []*term.Term) []*term.Term {
	var premises []*term.Term
	for _, point := range points {
		premises = append(premises, b.apply("member", point, b.store.Symbol(allAtoms, 1)))
	}
	return premises
}

// alloySum sums over the listed atoms. finiteSums says when that is all there is to sum.
func (b *bench) alloySum(points []*term.Term, condition, summand *term.Term) *term.Term {
	sum := b.apply("integerConditional", condition, summand, b.literal(0))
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
