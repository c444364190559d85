package eval

import (
	"slices"
	"sync"

	"rwx/term"
)

// point is a variable or a tuple. Its leaves are known once all shapes are.
type point struct {
	shape  *shape
	leaves func() []leaf
}

// pointScope binds a point variable, in front of those around it.
type pointScope struct {
	variable *term.Term
	point    *point
	outer    *pointScope
}

func (s *pointScope) lookup(variable *term.Term) *point {
	for ; s != nil; s = s.outer {
		if s.variable == variable {
			return s.point
		}
	}
	return nil
}

func (c *compiler) newPoint() *point {
	p := &point{shape: &shape{}}
	p.leaves = sync.OnceValue(func() []leaf { return c.newLeaves(p.shape.leaves()) })
	return p
}

func (c *compiler) bind(variables []*term.Term, scope *pointScope) ([]*point, *pointScope) {
	points := make([]*point, len(variables))
	for i, variable := range variables {
		points[i] = c.newPoint()
		scope = &pointScope{variable, points[i], scope}
	}
	return points, scope
}

func leavesOf(points ...*point) []leaf {
	var leaves []leaf
	for _, p := range points {
		if p != nil {
			leaves = append(leaves, p.leaves()...)
		}
	}
	return leaves
}

// tupleOf nests points to the right. It returns nil for none.
func tupleOf(points []*point) *point {
	switch len(points) {
	case 0:
		return nil
	case 1:
		return points[0]
	}
	rest := tupleOf(points[1:])
	return &point{&shape{left: points[0].shape, right: rest.shape}, func() []leaf { return leavesOf(points[0], rest) }}
}

// withPoints drafts a formula about some point terms. The value of a function is a new point, tied to its graph.
func (c *compiler) withPoints(terms []*term.Term, scope *pointScope, formula func([]*point) draft) draft {
	var values []*point
	var graphs []draft
	var read func(*term.Term) *point
	read = func(t *term.Term) *point {
		if p := scope.lookup(t); p != nil {
			return p
		}
		name, args := t, []*term.Term(nil)
		switch {
		case t.Is("tuple"):
			return tupleOf(mapped(t.Args(), read))
		case t.Is("function"):
			name, args = t.Arg(0), t.Arg(1).Args()
		case !t.IsName():
			panic(abort{&UnknownOperator{t}})
		}
		value := c.newPoint()
		graph := c.symbolTest(t, name, tupleOf(append(mapped(args, read), value)))
		c.symbols[name].result = value.shape
		values, graphs = append(values, value), append(graphs, graph)
		return value
	}
	body := formula(mapped(terms, read))
	if len(values) == 0 {
		return body
	}
	return func() *node {
		return c.exists(leavesOf(values...), c.and(mapped(append(graphs, body), func(d draft) *node { return d() })...))
	}
}

// eachOperand visits the operands of a term, and the items of those that are lists, with the sort of their place.
func eachOperand(t *term.Term, visit func(*term.Term, term.Sort)) {
	for i, arg := range t.Args() {
		switch sort := t.Op().Param(i).Sort; {
		case i == 0 && t.Op().Binder:
		case arg.Op() == term.List:
			for _, item := range arg.Args() {
				visit(item, sort)
			}
		default:
			visit(arg, sort)
		}
	}
}

// freePoints returns the free variables that stand somewhere as points.
func freePoints(root *term.Term) []*term.Term {
	var points []*term.Term
	term.Walk(func(t *term.Term) bool {
		if t.Op() == nil || t.Op() == term.List {
			return true
		}
		eachOperand(t, func(operand *term.Term, sort term.Sort) {
			if sort == "point" && slices.Contains(root.Free(), operand) && !slices.Contains(points, operand) {
				points = append(points, operand)
			}
		})
		return len(t.Free()) > 0
	}, root)
	return points
}
