package herbrand

import (
	"encoding/binary"
	"slices"

	"rwx/internal/encode"
)

// shape describes a term or formula up to the names of its variables.
type shape struct {
	id   int
	free []int // in the order in which they occur
}

type shapeKey struct {
	kind     encode.Kind
	symbol   *encode.Symbol
	contents string
}

// shapes numbers shapes and variables.
type shapes struct {
	ofNode    map[*encode.Node]shape
	ids       map[shapeKey]int
	variables map[string]int
	last      int // the last variable
}

func newShapes() shapes {
	return shapes{ofNode: map[*encode.Node]shape{}, ids: map[shapeKey]int{}, variables: map[string]int{}}
}

func (s *shapes) fresh() int {
	s.last++
	return s.last
}

func (s *shapes) variable(n *encode.Node) int {
	if s.variables[n.Name] == 0 {
		s.variables[n.Name] = s.fresh()
	}
	return s.variables[n.Name]
}

func (s *shapes) variablesOf(nodes []*encode.Node) []int {
	variables := make([]int, len(nodes))
	for i, n := range nodes {
		variables[i] = s.variable(n)
	}
	return variables
}

func (s *shapes) shapeOf(n *encode.Node) shape {
	if known, found := s.ofNode[n]; found {
		return known
	}
	scope := s.variablesOf(n.Bound)
	if n.Kind == encode.Variable {
		scope = []int{s.variable(n)}
	}
	contents := binary.AppendUvarint(nil, uint64(len(n.Bound)))
	for _, arg := range n.Args {
		inner := s.shapeOf(arg)
		contents = binary.AppendUvarint(contents, uint64(inner.id))
		for _, variable := range inner.free {
			if !slices.Contains(scope, variable) {
				scope = append(scope, variable)
			}
			contents = binary.AppendUvarint(contents, uint64(slices.Index(scope, variable)))
		}
	}
	key := shapeKey{n.Kind, n.Symbol, string(contents)}
	if _, found := s.ids[key]; !found {
		s.ids[key] = len(s.ids)
	}
	s.ofNode[n] = shape{s.ids[key], scope[len(n.Bound):]}
	return s.ofNode[n]
}
