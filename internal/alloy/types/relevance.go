package types

import "slices"

// The functions in this file run from the top of an expression down. Given the part of an
// operator's type that is relevant to its context, they find the relevant part of each operand's
// type. That part then chooses among the meanings of an overloaded name.

// split gathers, for each pair of operand products and each relevant tuple type of their
// result, the parts of the operands that give rise to it.
func (t Type) split(left, right Type, result func(a, b product) product,
	parts func(a, b, relevant product) (product, product)) (Type, Type) {
	var ofLeft, ofRight Type
	for _, a := range left.products {
		for _, b := range right.products {
			whole := result(a, b)
			for _, wanted := range t.products {
				if wanted.overlaps(whole) {
					fromLeft, fromRight := parts(a, b, wanted.meet(whole))
					ofLeft.add(fromLeft)
					ofRight.add(fromRight)
				}
			}
		}
	}
	return ofLeft, ofRight
}

// JoinOperands returns the relevant types of the operands of a join.
func (t Type) JoinOperands(left, right Type) (Type, Type) {
	ofLeft, ofRight := t.split(left, right, product.join, func(a, b, relevant product) (product, product) {
		middle := product{a.last().meet(b[0])}
		return newProduct(relevant[:len(a)-1], middle), newProduct(middle, relevant[len(a)-1:])
	})
	for _, mustMeet := range []bool{true, false} {
		if ofLeft.IsRelation() {
			break
		}
		for _, a := range left.products {
			for _, b := range right.products {
				if t.HasArity(len(a)+len(b)-2) && (!mustMeet || a.last().meet(b[0]) != None) {
					ofLeft.add(a)
					ofRight.add(b)
				}
			}
		}
	}
	return ofLeft, ofRight
}

// ProductOperands returns the relevant types of the operands of an arrow.
func (t Type) ProductOperands(left, right Type) (Type, Type) {
	ofLeft, ofRight := t.split(left, right, func(a, b product) product { return newProduct(a, b) },
		func(a, _, relevant product) (product, product) { return relevant[:len(a)], relevant[len(a):] })
	if !ofLeft.IsRelation() {
		return left, right
	}
	return ofLeft, ofRight
}

// DomainOperands returns the relevant types of the operands of set <: relation.
func (t Type) DomainOperands(set, relation Type) (Type, Type) {
	return t.restrictionOperands(set, relation, func(product) int { return 0 })
}

// RangeOperands returns the relevant types of the operands of relation :> set.
func (t Type) RangeOperands(relation, set Type) (Type, Type) {
	set, relation = t.restrictionOperands(set, relation, func(p product) int { return len(p) - 1 })
	return relation, set
}

func (t Type) restrictionOperands(set, relation Type, column func(product) int) (Type, Type) {
	set = set.WithArity(1)
	ofSet, ofRelation := t.split(set, relation, func(a, b product) product { return b.restrict(column(b), a[0]) },
		func(_, b, relevant product) (product, product) { return product{relevant[column(b)]}, relevant })
	if !ofSet.IsRelation() {
		return set, relation.WithAritiesOf(t)
	}
	return ofSet, ofRelation
}

// ClosureOperand returns the steps that lie on a path between the ends of a relevant pair.
func (t Type) ClosureOperand(operand Type) Type {
	steps, ends := operand.WithArity(2), t.WithArity(2)
	paths := newClassGraph(steps, ends)
	return steps.filter(func(step product) bool {
		return slices.ContainsFunc(ends.products, func(end product) bool {
			return paths.reachableFrom(end[0])[step[0]] && paths.reachableFrom(step[1])[end[1]]
		})
	})
}

// classGraph has an edge for each step, and between classes that overlap.
type classGraph struct {
	edges     map[*Class][]*Class
	reachable map[*Class]map[*Class]bool
}

func newClassGraph(steps, ends Type) classGraph {
	graph := classGraph{map[*Class][]*Class{}, map[*Class]map[*Class]bool{}}
	for _, class := range slices.Concat(slices.Concat(steps.products, ends.products)...) {
		graph.edges[class] = nil
	}
	for from := range graph.edges {
		for to := range graph.edges {
			if from.meet(to) != None {
				graph.edges[from] = append(graph.edges[from], to)
			}
		}
	}
	for _, step := range steps.products {
		graph.edges[step[0]] = append(graph.edges[step[0]], step[1])
	}
	return graph
}

func (g classGraph) reachableFrom(start *Class) map[*Class]bool {
	if g.reachable[start] == nil {
		seen := map[*Class]bool{start: true}
		for queue := []*Class{start}; len(queue) > 0; queue = queue[1:] {
			for _, next := range g.edges[queue[0]] {
				if !seen[next] {
					seen[next], queue = true, append(queue, next)
				}
			}
		}
		g.reachable[start] = seen
	}
	return g.reachable[start]
}
