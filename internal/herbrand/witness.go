package herbrand

import "slices"

// witnessQuery asks whether a candidate already has what a Skolem term would stand for. The term is then not made:
// it would only be a second witness, which calls for witnesses of its own.
type witnessQuery struct {
	plan *plan // its first variables are the Skolem function's arguments
	rest cnf   // what must hold beside the unit clauses, which the plan finds
}

// newWitnessQuery returns nil if the body of the existential has a universal variable.
func newWitnessQuery(parameters, bound []int, body cnf) *witnessQuery {
	var unknowns []*pattern // the variables, and the Skolem terms of inner existentials
	for _, variable := range slices.Concat(parameters, bound) {
		unknowns = append(unknowns, &pattern{variable: variable})
	}
	universal := false
	var abstract func(p *pattern) *pattern
	abstract = func(p *pattern) *pattern {
		if p.symbol != nil && !p.symbol.skolem {
			result := &pattern{symbol: p.symbol}
			for _, arg := range p.args {
				result.args = append(result.args, abstract(arg))
			}
			return result
		}
		if !slices.ContainsFunc(unknowns, p.equal) {
			universal, unknowns = universal || p.symbol == nil, append(unknowns, p)
		}
		return &pattern{variable: slices.IndexFunc(unknowns, p.equal)}
	}
	var q witnessQuery
	var denial disjunction
	for _, d := range body {
		var abstracted disjunction
		for _, l := range d {
			abstracted = append(abstracted, literal{abstract(l.atom), l.negated})
		}
		if len(d) == 1 && !d[0].negated && d[0].atom.symbol != equals {
			denial = append(denial, literal{abstracted[0].atom, true})
		} else {
			q.rest = append(q.rest, abstracted)
		}
	}
	// An unknown that no atom yields would have to be sought in the whole domain.
	yielded := denial.variables()
	for unknown := len(parameters); unknown < len(unknowns); unknown++ {
		if universal || !slices.Contains(yielded, unknown) {
			return nil
		}
	}
	q.plan = newPlan(&clause{literals: denial, variables: len(unknowns)}, existing, len(parameters))
	return &q
}

// isWitnessed reports whether the term, or a part of it, is a missing Skolem term that the candidate can do without.
func (m *matcher) isWitnessed(t *pattern) bool {
	if len(t.args) == 0 || m.value(t) != missing {
		return false
	}
	classes := make([]ref, 0, 8)
	for _, arg := range t.args {
		classes = append(classes, m.value(arg))
	}
	if slices.Contains(classes, missing) {
		return slices.ContainsFunc(t.args, m.isWitnessed)
	}
	q := t.symbol.witness
	if q == nil {
		return false
	}
	inner := m.inner
	inner.query, inner.registers = q, append(append(inner.registers[:0], classes...), make([]ref, q.plan.registers-len(classes))...)
	return !inner.run(q.plan.steps)
}

func (m *matcher) satisfies(f cnf) bool {
	return !slices.ContainsFunc(f, func(d disjunction) bool {
		return !slices.ContainsFunc(d, func(l literal) bool { return m.holds(l.atom) != l.negated })
	})
}
