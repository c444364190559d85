package herbrand

import (
	"math/rand/v2"
	"testing"

	"rwx/internal/encode"
)

// structure interprets the symbols of a generator over a few points.
type structure struct {
	size        int
	tables      map[*encode.Symbol][]int
	definitions []encode.Definition
	variables   map[*encode.Node]int
}

func (s structure) value(n *encode.Node) int {
	if n.Kind == encode.Variable {
		return s.variables[n]
	}
	at := 0
	for _, arg := range n.Args {
		at = at*s.size + s.value(arg)
	}
	return s.tables[n.Symbol][at]
}

func (s structure) holdsAt(variable *encode.Node, point int, body *encode.Node) bool {
	defer func(outer int) { s.variables[variable] = outer }(s.variables[variable])
	s.variables[variable] = point
	return s.holds(body)
}

func (s structure) holds(n *encode.Node) bool {
	switch n.Kind {
	case encode.Equal:
		return s.value(n.Args[0]) == s.value(n.Args[1])
	case encode.Not:
		return !s.holds(n.Args[0])
	case encode.And:
		return s.holds(n.Args[0]) && s.holds(n.Args[1])
	case encode.Or:
		return s.holds(n.Args[0]) || s.holds(n.Args[1])
	case encode.Implies:
		return !s.holds(n.Args[0]) || s.holds(n.Args[1])
	case encode.Iff:
		return s.holds(n.Args[0]) == s.holds(n.Args[1])
	case encode.Forall, encode.Exists:
		for point := range s.size {
			if s.holdsAt(n.Bound[0], point, n.Args[0]) == (n.Kind == encode.Exists) {
				return n.Kind == encode.Exists
			}
		}
		return n.Kind == encode.Forall
	}
	if definition := s.definitions[0]; n.Symbol.Defined {
		return s.holdsAt(definition.Head.Args[0], s.value(n.Args[0]), definition.Body)
	}
	return s.value(n) == 1
}

// generator makes formulas that reuse their variables and subformulas, which is where a clausifier goes wrong.
type generator struct {
	*rand.Rand
	variables          []*encode.Node
	constant, function *encode.Symbol
	predicates         []*encode.Symbol
	made               []*encode.Node
}

func (g *generator) term() *encode.Node {
	switch g.IntN(12) {
	case 0:
		return &encode.Node{Kind: encode.Call, Symbol: g.constant}
	case 1:
		return &encode.Node{Kind: encode.Call, Symbol: g.function, Args: []*encode.Node{g.term()}}
	}
	return g.variables[g.IntN(len(g.variables))]
}

func (g *generator) formula(depth int) *encode.Node {
	n := &encode.Node{Kind: encode.Not + encode.Kind(g.IntN(int(encode.Exists-encode.Not)+1))}
	switch {
	case len(g.made) > 0 && g.IntN(8) == 0:
		return g.made[g.IntN(len(g.made))]
	case depth == 0 && g.IntN(4) == 0:
		n.Kind, n.Args = encode.Equal, []*encode.Node{g.term(), g.term()}
	case depth == 0:
		n.Kind, n.Symbol = encode.Call, g.predicates[g.IntN(len(g.predicates))]
		n.Args = []*encode.Node{g.term(), g.term()}[:n.Symbol.Arity]
	case n.Kind == encode.Not:
		n.Args = []*encode.Node{g.formula(depth - 1)}
	case n.Kind >= encode.Forall:
		n = g.bind(g.formula(depth-1), g.variables[g.IntN(len(g.variables))])
	default:
		n.Args = []*encode.Node{g.formula(depth - 1), g.formula(g.IntN(depth))}
	}
	g.made = append(g.made, n)
	return n
}

func (g *generator) bind(body *encode.Node, variables ...*encode.Node) *encode.Node {
	for _, variable := range variables {
		body = &encode.Node{Kind: encode.Forall + encode.Kind(g.IntN(2)), Bound: []*encode.Node{variable}, Args: []*encode.Node{body}}
	}
	return body
}

func (g *generator) structure(definitions []encode.Definition) structure {
	s := structure{1 + g.IntN(3), map[*encode.Symbol][]int{}, definitions, map[*encode.Node]int{}}
	for range s.size * s.size {
		for _, symbol := range []*encode.Symbol{g.constant, g.function} {
			s.tables[symbol] = append(s.tables[symbol], g.IntN(s.size))
		}
		for _, symbol := range g.predicates {
			s.tables[symbol] = append(s.tables[symbol], g.IntN(2))
		}
	}
	return s
}

// Formulas that one structure makes true are consistent. With the negation of one of them, they are not.
func TestProvesOnlyWhatHolds(t *testing.T) {
	rng, proved := rand.New(rand.NewPCG(4, 4)), 0
	for round := range 150 {
		g := &generator{
			Rand: rng, variables: []*encode.Node{{Name: "X"}, {Name: "Y"}, {Name: "Z"}},
			constant: &encode.Symbol{Name: "c"}, function: &encode.Symbol{Name: "f", Arity: 1},
			predicates: []*encode.Symbol{{Name: "p", Arity: 1, Predicate: true}, {Name: "r", Arity: 2, Predicate: true}},
		}
		head := &encode.Node{Kind: encode.Call, Symbol: &encode.Symbol{Name: "d", Arity: 1, Predicate: true, Defined: true}, Args: g.variables[:1]}
		theory := &encode.Theory{Definitions: []encode.Definition{{Head: head, Body: g.bind(g.formula(2), g.variables[1:]...)}}, Goal: &encode.Node{Kind: encode.Or}}
		g.predicates = append(g.predicates, head.Symbol)
		s := g.structure(theory.Definitions)
		for i := range 6 {
			formula := g.bind(g.formula(3), g.variables...)
			if !s.holds(formula) {
				formula = &encode.Node{Kind: encode.Not, Args: []*encode.Node{formula}}
			}
			theory.Axioms = append(theory.Axioms, encode.Axiom{Formula: formula, Source: i})
		}
		if proof, err := prove(t.Context(), theory, briefly); proof != nil || err != nil {
			t.Fatalf("round %d: got %v, %v", round, proof, err)
		}
		theory.Axioms, theory.Goal = theory.Axioms[:1], theory.Axioms[0].Formula
		if proof, err := prove(t.Context(), theory, briefly); err != nil {
			t.Fatalf("round %d: %v", round, err)
		} else if proof != nil {
			proved++
		}
	}
	if proved < 135 {
		t.Errorf("only %d formulas follow from themselves", proved)
	}
}
