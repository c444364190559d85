// Package herbrand is the built-in prover. It grounds a first-order problem over its Skolem terms, adding the
// instances that a candidate model violates, until the ground clauses have no model.
package herbrand

import (
	"cmp"
	"context"
	"slices"

	"rwx/internal/encode"
	"rwx/internal/sat"
)

// maxClauses keeps a search to a few hundred megabytes.
const maxClauses = 400_000

// After sortingRound rounds, the first terms are sorted, if minSorting clauses or more give up to maxSorting instances.
const sortingRound, minSorting, maxSorting = 32, 100, 20_000

// Prove returns a checked proof of the theory's goal. It returns neither a proof nor an error if it gives up:
// a candidate satisfies every clause, or the ground clauses are too many.
func Prove(ctx context.Context, theory *encode.Theory) (*Proof, error) {
	return prove(ctx, theory, maxClauses)
}

func prove(ctx context.Context, theory *encode.Theory, limit int) (*Proof, error) {
	clauses, symbols := clausify(theory)
	g := &grounding{solver: &sat.Solver{Certify: true}}
	defer g.solver.Close()
	g.start(clauses)
	plans := plansFor(clauses)
	if len(g.terms) == 0 {
		symbols = append(symbols, &symbol{id: len(symbols), name: "any$"})
		g.intern(symbols[len(symbols)-1], nil, 0)
	}
	first := slices.Clone(g.terms)
	for round := 1; len(g.clauses) < limit; round++ {
		if round == sortingRound {
			g.sort(clauses, first)
		}
		status, err := g.solver.Solve(ctx)
		if err != nil {
			return nil, err
		} else if status == sat.Unsatisfiable {
			return certify(ctx, theory, g)
		}
		before := len(g.clauses)
		if err := g.refine(ctx, newCandidate(g, len(symbols)), plans); err != nil || len(g.clauses) == before {
			return nil, err
		}
	}
	return nil, nil
}

// start adds the ground clauses and the ground terms of the others.
func (g *grounding) start(clauses []*clause) {
	var seed func(p *pattern)
	seed = func(p *pattern) {
		if p.symbol != nil && !p.symbol.predicate && len(p.variables(nil)) == 0 {
			g.instantiate(p, nil, 0)
		}
		for _, arg := range p.args {
			seed(arg)
		}
	}
	// The goal comes first, so that its terms are the oldest, and stand for their classes.
	for _, c := range slices.Backward(clauses) {
		if c.variables == 0 {
			g.addInstance(c, nil, 0)
			continue
		}
		for _, l := range c.literals {
			seed(l.atom)
		}
	}
}

// sort adds, for some terms, all instances of the clauses that only say which sets a point is in.
// A long hierarchy or union would else take a round for each of its signatures.
func (g *grounding) sort(clauses []*clause, terms []ref) {
	clauses = slices.DeleteFunc(slices.Clone(clauses), func(c *clause) bool {
		return c.variables != 1 || slices.ContainsFunc(c.literals, func(l literal) bool { return len(l.atom.args) > 1 || hasApplication(l) })
	})
	if len(clauses) < minSorting || len(clauses)*len(terms) > maxSorting {
		return
	}
	for _, c := range clauses {
		for _, term := range terms {
			g.addInstance(c, []ref{term}, 1)
		}
	}
}

// refine adds ground clauses that rule the candidate out.
func (g *grounding) refine(ctx context.Context, c *candidate, plans [reaches][]*plan) error {
	if lemmas := c.violatedEqualities(); len(lemmas) > 0 {
		for _, lemma := range lemmas {
			g.add(lemma, origin{})
		}
		return nil
	}
	m := newMatcher(ctx, c)
	for _, group := range plans {
		if len(m.found) > 0 && m.lowest <= 2*maxSpeculation {
			break
		}
		for _, p := range group {
			m.search(p)
		}
	}
	for _, v := range m.found {
		g.addInstance(v.clause, v.values, max(v.generation, 1))
	}
	return cmp.Or(m.err, m.inner.err)
}
