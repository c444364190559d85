package verify

import (
	"strings"

	"rwx/term"
)

// A term such as `id /\ pi1` asks a point to be part of itself, so no shapes fit it and the evaluator cannot read it.

// lostShape refutes a rule that turns a term with a shape into one without. The evaluator does not see all of a sum.
func (s *search) lostShape() *Counterexample {
	if s.claim.left == nil || s.rule.Spec.Preserves != "" || mentions(s.trial.left, "sumOf") {
		return nil
	}
	if _, err := s.compile(s.context, s.apply("and", append([]*term.Term{s.claim.left}, s.claim.premises...)...)); err != nil {
		return nil
	}
	return s.describe("the result nests its pairs otherwise: no shapes fit both sides")
}

const maxSelfPairChoices = 256

// selfPair tests the claim at a point that is the pair of itself and itself, which a bijective pairing allows.
func (s *search) selfPair() *Counterexample {
	if s.choosing || s.rule.Spec.Preserves != "" {
		return nil
	}
	u := &unfolder{bench: s.bench, context: s.context, meanings: meanings(s.set)}
	formula, err := u.unfold(s.formulaOf(s.claim))
	if err != nil {
		return nil
	}
	c := newChoices(nil)
	for range maxSelfPairChoices {
		if value, known := atSelfPair(formula, c); known && !value {
			found := s.describe("it fails at a point w that is the pair (w, w)")
			for _, d := range c.trail {
				found.Values = append(found.Values, Value{originalName(d.symbol), map[bool]string{true: "holds of w", false: "does not hold of w"}[d.value]})
			}
			return found
		}
		if !c.next() {
			break
		}
	}
	return nil
}

// atSelfPair evaluates a first-order formula with that point for every variable. There are other points,
// so it can only witness an existential quantifier or refute a universal one.
func atSelfPair(p *term.Term, c *choices) (value, known bool) {
	switch p.Name() {
	case "same":
		return true, true
	case "predicate":
		name := p.Arg(0).Name()
		if strings.HasPrefix(name, closurePrefix) || strings.HasPrefix(name, opaquePrefix) {
			return false, false
		}
		return !strings.HasPrefix(name, memberPrefix) && c.ask(cell{symbol: p.Arg(0)}), true
	case "not":
		value, known = atSelfPair(p.Arg(0), c)
		return !value, known
	case "forall", "exists":
		value, known = atSelfPair(p.Arg(1), c)
		return value, known && value == p.Is("exists")
	case "iff":
		left, leftKnown := atSelfPair(p.Arg(0), c)
		right, rightKnown := atSelfPair(p.Arg(1), c)
		return left == right, leftKnown && rightKnown
	}
	decisive := !p.Is("and") && !p.Is("true")
	known = true
	for i, operand := range p.Args() {
		value, decided := atSelfPair(operand, c)
		if decided && value != (p.Is("implies") && i == 0) == decisive {
			return decisive, true
		}
		known = known && decided
	}
	return !decisive, known
}

func originalName(predicate *term.Term) string {
	name, _, _ := strings.Cut(predicate.Name(), rankSeparator)
	return name
}
