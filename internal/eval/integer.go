package eval

import "rwx/term"

func (e *Alloy) integer(t *term.Term, at place) (int64, bool) {
	value := e.remembered(t, at, (*Alloy).integerResult)
	return value.integer, value.truth == yes
}

func (e *Alloy) integerResult(t *term.Term, at place) result {
	value, known := e.arithmetic(t, at)
	if known && (value > maxInteger || value < -maxInteger) {
		_, known = e.noInteger(tooLarge)
	}
	if !known {
		return result{}
	}
	return result{integer: value, truth: yes}
}

const (
	tooLarge = "an integer is too large"
	byZero   = "an integer is divided by zero"
)

func (e *Alloy) noInteger(format string, args ...any) (int64, bool) {
	e.giveUp(format, args...)
	return 0, false
}

func (e *Alloy) unspecified(arbitrary int64, reason string) (int64, bool) {
	if e.options.Arbitrary {
		return arbitrary, true
	}
	return e.noInteger("%s", reason)
}

func (e *Alloy) integerAtom(t *term.Term, at place) *relation {
	value, known := e.integer(t, at)
	if !known {
		return nil
	}
	e.meet(atom(value))
	return singleton(atom(value))
}

func (e *Alloy) compare(t *term.Term, at place) truth {
	i, iKnown := e.integer(t.Arg(0), at)
	j, jKnown := e.integer(t.Arg(1), at)
	if !iKnown || !jKnown {
		return unknown
	}
	if t.Is("equalIntegers") {
		return truthOf(i == j)
	}
	return truthOf(i < j || i == j && t.Is("atMost"))
}

func (e *Alloy) arithmetic(t *term.Term, at place) (int64, bool) {
	switch t.Name() {
	case "literal":
		return int64(t.Arg(0).Value()), true
	case "integerValue", "cardinality":
		return e.measure(t, e.relation(t.Arg(0), at))
	case "sum":
		return e.sum(t, at)
	case "integerConditional":
		if branch := e.branch(t, at); branch != nil {
			return e.integer(branch, at)
		}
		return 0, false
	case "intMin", "intMax":
		return e.noInteger("the least and the greatest integer depend on a bit width")
	case "intAdd", "intSub", "intMul", "intDiv", "intRem", "shiftLeft", "shiftRight", "shiftRightUnsigned":
		i, iKnown := e.integer(t.Arg(0), at)
		j, jKnown := e.integer(t.Arg(1), at)
		if !iKnown || !jKnown {
			return 0, false
		}
		return e.calculate(t.Name(), i, j)
	}
	return e.noInteger("%s is not an integer of Alloy", t.Name())
}

// measure counts a relation, or sums a set.
func (e *Alloy) measure(t *term.Term, x *relation) (int64, bool) {
	switch {
	case x == nil:
		return 0, false
	case x.isInfinite():
		return e.unspecified(-1, "an infinite set is counted or summed")
	case t.Is("cardinality"):
		return int64(len(x.tuples)), true
	}
	var total int64
	for _, member := range x.tuples {
		if member[0].isSample() {
			return e.noInteger(orderOfSample)
		}
		total += member.coordinate(1)
	}
	return total, true
}

func (e *Alloy) calculate(operator string, i, j int64) (int64, bool) {
	switch operator {
	case "intAdd":
		return i + j, true
	case "intSub":
		return i - j, true
	case "intMul":
		if j != 0 && magnitude(i) > maxInteger/magnitude(j) {
			return e.noInteger(tooLarge)
		}
		return i * j, true
	case "intDiv", "intRem":
		if j == 0 && operator == "intDiv" {
			return e.unspecified(2*i+5, byZero)
		} else if j == 0 {
			return e.unspecified(7-i, byZero)
		} else if operator == "intDiv" {
			return i / j, true
		}
		return i % j, true
	}
	return e.shift(operator, i, j)
}

func (e *Alloy) shift(operator string, i, by int64) (int64, bool) {
	switch {
	case by < 0 || i < 0 && operator == "shiftRightUnsigned":
		return e.unspecified(i+3, "a shift depends on a bit width")
	case operator == "shiftLeft":
		return e.calculate("intMul", i, 1<<min(by, 62))
	}
	return i >> by, true
}
