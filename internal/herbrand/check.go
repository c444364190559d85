package herbrand

import (
	"context"
	"fmt"
	"slices"

	"rwx/internal/encode"
	"rwx/internal/sat"
)

// certify believes nothing of the search. It checks that the ground clauses are contradictory,
// and that each one which the contradiction needs is an instance of a clause or a law of equality.
func certify(ctx context.Context, theory *encode.Theory, g *grounding) (*Proof, error) {
	refutation, err := sat.Check(ctx, g.solver.CNF, g.solver.Lemmas)
	if err != nil {
		return nil, err
	}
	proof := &Proof{theory: theory, grounding: g, refutation: refutation}
	clauses := slices.Collect(g.solver.Clauses())
	for _, position := range refutation.Core {
		lits, why := clauses[position], g.origins[position]
		if why.clause == nil && !g.isLawOfEquality(lits) || why.clause != nil && !g.isInstance(lits, why) {
			return nil, fmt.Errorf("the proof does not check: %s has no ground", g.clauseText(lits))
		}
		switch {
		case why.clause == nil:
		case why.clause.source == fromGoal:
			proof.UsedGoal = true
		case why.clause.source >= 0 && theory.Axioms[why.clause.source].Source != encode.NoSource:
			proof.Used = append(proof.Used, theory.Axioms[why.clause.source].Source)
		}
	}
	slices.Sort(proof.Used)
	proof.Used = slices.Compact(proof.Used)
	return proof, nil
}

// isInstance reports whether each literal of the instance is in the ground clause, or is t != t.
func (g *grounding) isInstance(lits []sat.Lit, why origin) bool {
	for _, l := range why.clause.literals {
		present := slices.ContainsFunc(lits, func(ground sat.Lit) bool {
			return ground.Negated() == l.negated && g.matches(l.atom, why.values, g.atoms[ground.Var()])
		})
		if present {
			continue
		}
		if !l.negated || l.atom.symbol != equals || !slices.ContainsFunc(g.terms, func(term ref) bool {
			return g.matches(l.atom.args[0], why.values, term) && g.matches(l.atom.args[1], why.values, term)
		}) {
			return false
		}
	}
	return true
}

func (g *grounding) matches(p *pattern, values []ref, r ref) bool {
	if p.symbol == nil {
		return values[p.variable] == r
	}
	n := g.nodes[r]
	all := func(args ...ref) bool {
		return slices.EqualFunc(p.args, args, func(arg *pattern, r ref) bool { return g.matches(arg, values, r) })
	}
	return n.symbol == p.symbol && (all(n.args...) || n.symbol == equals && all(n.args[1], n.args[0]))
}

// isLawOfEquality reports whether the clause's negated atoms imply another of its atoms by congruence.
// It is slow and plain on purpose, and shares nothing with the search.
func (g *grounding) isLawOfEquality(lits []sat.Lit) bool {
	classes := partition{nodes: g.nodes, class: map[ref]ref{}}
	for _, l := range lits {
		classes.include(g.atoms[l.Var()])
	}
	for _, l := range lits {
		if n := g.nodes[g.atoms[l.Var()]]; l.Negated() && n.symbol == equals {
			classes.merge(n.args[0], n.args[1])
		}
	}
	for classes.mergeCongruent() {
	}
	return slices.ContainsFunc(lits, func(conclusion sat.Lit) bool {
		atom := g.atoms[conclusion.Var()]
		n := g.nodes[atom]
		return !conclusion.Negated() && (n.symbol == equals && classes.same(n.args[0], n.args[1]) ||
			slices.ContainsFunc(lits, func(l sat.Lit) bool { return l.Negated() && classes.same(atom, g.atoms[l.Var()]) }))
	})
}

// partition labels some terms and atoms with their classes.
type partition struct {
	nodes []groundNode
	class map[ref]ref
}

func (p partition) include(r ref) {
	if _, known := p.class[r]; !known {
		p.class[r] = r
		for _, arg := range p.nodes[r].args {
			p.include(arg)
		}
	}
}

func (p partition) same(a, b ref) bool { return p.class[a] == p.class[b] }

func (p partition) merge(a, b ref) {
	from, to := p.class[a], p.class[b]
	for r, class := range p.class {
		if class == from {
			p.class[r] = to
		}
	}
}

func (p partition) mergeCongruent() (merged bool) {
	for a := range p.class {
		for b := range p.class {
			if p.nodes[a].symbol == p.nodes[b].symbol && !p.same(a, b) && slices.EqualFunc(p.nodes[a].args, p.nodes[b].args, p.same) {
				p.merge(a, b)
				merged = true
			}
		}
	}
	return merged
}
