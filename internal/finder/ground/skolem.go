package ground

import (
	"slices"

	"rwx/internal/sat"
)

// skolem is a point that the solver chooses. Grounding a formula at it once takes the place of
// grounding it at each candidate: only the atomic formulas branch.
type skolem struct {
	candidates []point
	chosen     []sat.Lit // exactly one holds
}

type assumption struct {
	node    *node
	negated bool
	args    string
}

func (g *grounder) isSkolem(p point) bool { return p >= g.points }

// assume grounds a formula that occurs positively and under no universal quantifier. The literal implies
// the formula, and some choice of the Skolem constants makes it true if the formula is.
func (g *grounder) assume(f Formula, outer []point) sat.Lit {
	if f.node.depth < 2 {
		return g.evaluate(f, outer)
	}
	args := make([]point, len(f.args))
	for i, arg := range f.args {
		args[i] = outer[arg]
	}
	key := assumption{f.node, f.negated, wideKey(args)}
	if _, known := g.assumed[key]; !known && g.proceed() {
		g.assumed[key] = g.skolemise(f, outer, args)
	}
	return g.assumed[key]
}

func (g *grounder) skolemise(f Formula, outer, args []point) sat.Lit {
	switch n := f.node; {
	case n.kind == conjunction:
		return g.all(len(n.operands), func(i int) sat.Lit {
			return g.assume(n.operands[i].notIf(f.negated), args).NotIf(f.negated)
		}).NotIf(f.negated)
	case n.kind == equivalence:
		left, right := n.operands[0], n.operands[1].notIf(f.negated)
		return g.circuit.Or(
			g.circuit.And(g.assume(left, args), g.assume(right, args)),
			g.circuit.And(g.assume(left.Not(), args), g.assume(right.Not(), args)))
	case f.asserts(existence) && len(g.candidates(n)) > 0 && len(g.skolems) < maxSkolems:
		return g.assume(n.operands[0], append(args, g.choose(g.candidates(n))))
	}
	return g.evaluate(f, outer)
}

func (g *grounder) choose(candidates []point) point {
	if len(candidates) == 1 {
		return candidates[0]
	}
	s := skolem{candidates: candidates}
	for range candidates {
		chosen := g.circuit.Input()
		for _, other := range s.chosen {
			if g.proceed() {
				g.required = append(g.required, g.circuit.And(chosen, other).Not())
			}
		}
		s.chosen = append(s.chosen, chosen)
	}
	g.required = append(g.required, g.circuit.Or(s.chosen...))
	g.skolems = append(g.skolems, s)
	return g.points + len(g.skolems) - 1
}

// resolve grounds a node by cases on the Skolem constant at one position.
func (g *grounder) resolve(n *node, args []point, position int) sat.Lit {
	s := g.skolems[args[position]-g.points]
	cases, frame := make([]sat.Lit, len(s.candidates)), slices.Clone(args)
	unknowns := 0
	for i, candidate := range s.candidates {
		for j, arg := range args {
			if arg == args[position] && (n.kind != closure || j >= n.arity-2) {
				frame[j] = candidate
			}
		}
		if cases[i] = g.at(n, frame); cases[i] != sat.True && cases[i] != sat.False {
			unknowns++
		}
	}
	if !slices.ContainsFunc(cases, func(l sat.Lit) bool { return l != cases[0] }) {
		return cases[0]
	}
	if unknowns < 2 {
		return g.all(len(cases), func(i int) sat.Lit { return g.circuit.And(s.chosen[i], cases[i]).Not() }).Not()
	}
	// An unknown that is tied to each case takes no variable for each, as a disjunction of them would.
	result := g.circuit.Input()
	for i, chosen := range s.chosen {
		g.required = append(g.required,
			g.circuit.Or(chosen.Not(), cases[i].Not(), result), g.circuit.Or(chosen.Not(), cases[i], result.Not()))
	}
	return result
}
