package ground

import (
	"slices"

	"rwx/internal/sat"
)

// manyCandidates is from how many on a quantifier over the points other than one is grounded for all such at once.
const manyCandidates = 24

// exception is a quantifier `exists v :: p and not v = u`, where p does not mention u. It is the heart of `lone`.
type exception struct {
	parameter int       // u
	others    []Formula // the conjuncts of p
}

func exceptionOf(n *node) *exception {
	conjuncts := n.operands[0].conjuncts()
	for i, f := range conjuncts {
		if !f.denies(equality) || !f.mentions(n.arity) || f.args[0] == f.args[1] {
			continue
		}
		e := &exception{min(f.args[0], f.args[1]), slices.Concat(conjuncts[:i], conjuncts[i+1:])}
		if !slices.ContainsFunc(e.others, func(other Formula) bool { return other.mentions(e.parameter) }) {
			return e
		}
	}
	return nil
}

// someOther grounds an exception for each value of its parameter, with gates in proportion to the candidates and not to their pairs.
func (g *grounder) someOther(n *node, e *exception, frame []point) sat.Lit {
	candidates, own := g.candidates(n), frame[e.parameter]
	holds, before := make([]sat.Lit, len(candidates)), []sat.Lit{sat.False}
	for i, candidate := range candidates {
		frame[n.arity] = candidate
		holds[i] = g.all(len(e.others), func(j int) sat.Lit { return g.evaluate(e.others[j], frame) })
		before = append(before, g.circuit.Or(before[i], holds[i]))
	}
	args, after, result := slices.Clone(frame[:n.arity]), sat.False, before[len(candidates)]
	for i := len(candidates) - 1; i >= 0 && g.proceed(); i-- {
		other := g.circuit.Or(before[i], after)
		args[e.parameter], after = candidates[i], g.circuit.Or(after, holds[i])
		if g.remember(n, args, other); candidates[i] == own {
			result = other
		}
	}
	return result
}
