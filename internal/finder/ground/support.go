package ground

import (
	"slices"

	"rwx/internal/model"
	"rwx/internal/sat"
)

type supportKey struct {
	node      *node
	parameter int
	value     bool
}

// support returns a set outside which no value of the variable can give the formula that truth value.
// It is how types reach the quantifiers: each ranges only over the points that may matter.
func (g *grounder) support(f Formula, v variable, value bool) pointSet {
	points := g.everything
	for parameter, arg := range f.args {
		if arg != v {
			continue
		}
		key := supportKey{f.node, parameter, value != f.negated}
		if _, known := g.supports[key]; !known {
			g.supports[key] = g.findSupport(f.node, parameter, key.value)
		}
		points = points.intersection(g.supports[key])
	}
	return points
}

func (g *grounder) findSupport(n *node, parameter int, value bool) pointSet {
	switch {
	case n.kind == membership && g.relations[n.symbol] != nil:
		r := g.relations[n.symbol]
		if value {
			return r.columns[parameter]
		} else if n.arity == 1 {
			return g.everything.without(setOf(slices.DeleteFunc(slices.Clone(r.points[0]), func(p point) bool { return r.has(p) != sat.True })...))
		}
	case n.kind == existence, value && (n.kind == closure || n.kind == summation || n.isFiltered()):
		return g.support(n.operands[0], parameter, value)
	case n.kind == conjunction && value:
		points := g.everything
		for _, operand := range n.operands {
			points = points.intersection(g.support(operand, parameter, true))
		}
		return points
	case n.kind == conjunction:
		return g.falsifying(n.operands, parameter)
	}
	return g.everything
}

func (g *grounder) falsifying(conjuncts []Formula, v variable) pointSet {
	points := setOf()
	for _, conjunct := range conjuncts {
		points = points.union(g.support(conjunct, v, false))
	}
	return points
}

// declareUntyped adds a relation that the model does not declare, such as a Skolem relation.
// Its columns are narrowed by any requirement that reads "forall xs : xs in symbol : …".
func (g *grounder) declareUntyped(symbol Symbol, requirements []Formula) {
	columns := slices.Repeat([]pointSet{g.atomsOf(model.Univ).union(setOf(g.instants...))}, symbol.Arity)
	for _, requirement := range requirements {
		if !requirement.denies(existence) {
			continue
		}
		violation := requirement.Not()
		for violation.asserts(existence) {
			violation = violation.node.operands[0]
		}
		conjuncts := violation.conjuncts()
		at := slices.IndexFunc(conjuncts, func(f Formula) bool { return f.asserts(membership) && f.node.symbol == symbol })
		if at < 0 || len(slices.Compact(slices.Sorted(slices.Values(conjuncts[at].args)))) < symbol.Arity {
			continue
		}
		others := slices.Concat(conjuncts[:at], conjuncts[at+1:])
		for column, v := range conjuncts[at].args {
			columns[column] = columns[column].intersection(g.falsifying(others, v))
		}
	}
	g.define(symbol, g.unknown, columns...)
	clear(g.supports)
}
