package eval

import (
	"fmt"

	"rwx/term"
)

// ShapeError says that no tree of pairs fits the points of a term. Its value would depend on the pairing.
type ShapeError struct{ Term *term.Term }

func (s *ShapeError) Error() string { return fmt.Sprintf("no consistent shape for %s", s.Term) }

// shape is how far a point is taken apart into pairs. One of which nothing is known is a leaf.
type shape struct {
	same        *shape // what it was unified with
	left, right *shape
	atomic      bool // it must stay a leaf
}

func atomShape() *shape { return &shape{atomic: true} }

// rowShape is the shape of an Alloy tuple.
func rowShape(arity int) *shape {
	if arity <= 1 {
		return atomShape()
	}
	return &shape{left: atomShape(), right: rowShape(arity - 1)}
}

func (s *shape) resolved() *shape {
	for s.same != nil {
		if s.same.same != nil {
			s.same = s.same.same
		}
		s = s.same
	}
	return s
}

func unify(a, b *shape) bool {
	a, b = a.resolved(), b.resolved()
	if a.left != nil {
		a, b = b, a
	}
	switch {
	case a == b:
	case a.left != nil:
		if !unify(a.left, b.left) || !unify(a.right, b.right) {
			return false
		}
		a.same = b
	case b.left == nil:
		a.same, b.atomic = b, a.atomic || b.atomic
	case a.atomic || b.holds(a, map[*shape]bool{}):
		return false
	default:
		a.same = b
	}
	return true
}

func (s *shape) holds(part *shape, seen map[*shape]bool) bool {
	if s = s.resolved(); s.left == nil || seen[s] {
		return s == part
	}
	seen[s] = true
	return s.left.holds(part, seen) || s.right.holds(part, seen)
}

const maxLeaves = 1 << 10

// leaves counts the leaves.
func (s *shape) leaves() int {
	if s = s.resolved(); s.left == nil {
		return 1
	}
	count := s.left.leaves() + s.right.leaves()
	if count > maxLeaves {
		panic(abort{&NoAnswer{"a point has too many components"}})
	}
	return count
}

// String writes a shape as a tuple of underscores.
func (s *shape) String() string {
	if s = s.resolved(); s.left == nil {
		return "_"
	}
	right := s.right.String()
	if s.right.resolved().left != nil {
		right = right[1 : len(right)-1]
	}
	return "(" + s.left.String() + ", " + right + ")"
}
