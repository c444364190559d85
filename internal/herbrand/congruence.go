package herbrand

import (
	"cmp"
	"slices"

	"rwx/internal/sat"
)

// congruence holds the classes of terms that some equations make equal, and can say why.
type congruence struct {
	*grounding
	parent []ref // towards the oldest term of the class
	// Each class is also a tree whose edges were its merges: by an equation, or with none by congruence.
	link, equation []ref
	overlay        table // the terms with an argument that is not the oldest of its class, by their classes
}

func newCongruence(g *grounding, trueAtoms []ref) *congruence {
	none := []ref{missing}
	c := &congruence{g, slices.Repeat(none, len(g.nodes)), slices.Repeat(none, len(g.nodes)), make([]ref, len(g.nodes)), table{}}
	merged := false
	for _, atom := range trueAtoms {
		if n := g.nodes[atom]; n.symbol == equals {
			merged = c.merge(n.args[0], n.args[1], atom) || merged
		}
	}
	for merged {
		merged = c.mergeCongruent()
	}
	return c
}

func (c *congruence) class(term ref) ref {
	root := term
	for c.parent[root] != missing {
		root = c.parent[root]
	}
	if root != term {
		c.parent[term] = root
	}
	return root
}

func (c *congruence) classes(buffer, terms []ref) []ref {
	for _, term := range terms {
		buffer = append(buffer, c.class(term))
	}
	return buffer
}

// lookup returns some term that applies a function to terms of the classes.
func (c *congruence) lookup(function *symbol, classes []ref) ref {
	if found := c.index.get(function, classes); found != missing || c.overlay.count == 0 {
		return found
	}
	return c.overlay.get(function, classes)
}

func (c *congruence) mergeCongruent() (merged bool) {
	c.overlay.clear()
	var classes []ref
	for _, term := range c.terms {
		n := c.nodes[term]
		if classes = c.classes(classes[:0], n.args); slices.Equal(classes, n.args) {
			continue
		}
		if twin := c.lookup(n.symbol, classes); twin == missing {
			c.overlay.put(n.symbol, classes, term)
		} else {
			merged = c.merge(term, twin, missing) || merged
		}
	}
	return merged
}

func (c *congruence) merge(a, b, equation ref) bool {
	older, newer := c.class(a), c.class(b)
	if older == newer {
		return false
	}
	if cmp.Or(c.nodes[older].generation-c.nodes[newer].generation, int(older-newer)) > 0 {
		older, newer = newer, older
	}
	c.parent[newer] = older
	for a != missing { // The path from a to its root is turned round, and hung from b.
		next, nextEquation := c.link[a], c.equation[a]
		c.link[a], c.equation[a] = b, equation
		a, b, equation = next, a, nextEquation
	}
	return true
}

// explanation collects the negations of equations.
type explanation struct {
	lits    []sat.Lit
	crossed []ref // the edges, each by the term that it leaves
}

func (c *congruence) explain(e *explanation, a, b ref) {
	var paths [2][]ref
	for i, term := range []ref{a, b} {
		for ; term != missing; term = c.link[term] {
			paths[i] = append(paths[i], term)
		}
	}
	for i, path := range paths {
		for _, term := range path {
			if slices.Contains(paths[1-i], term) || slices.Contains(e.crossed, term) {
				continue
			}
			if e.crossed = append(e.crossed, term); c.equation[term] == missing {
				c.explainArguments(e, term, c.link[term])
			} else {
				e.lits = append(e.lits, c.literalOf(c.equation[term]).Not())
			}
		}
	}
}

func (c *congruence) explainArguments(e *explanation, a, b ref) {
	for i, arg := range c.nodes[a].args {
		c.explain(e, arg, c.nodes[b].args[i])
	}
}
