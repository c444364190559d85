package generate

import (
	"fmt"
	"strings"
)

func (g *generator) formula(depth int) string {
	if depth <= 0 {
		return g.atomic(1)
	}
	sub := func() string { return g.formula(depth - 1) }
	quantified := func() string { return g.quantified(depth - 1) }
	connective := func() string {
		return fmt.Sprintf("(%s %s %s)", sub(), pick(g, "and", "or", "implies", "implies", "iff"), sub())
	}
	return g.either(quantified, quantified, quantified, quantified, connective, connective,
		func() string { return g.atomic(2) },
		func() string { return "(not " + sub() + ")" },
		func() string { return g.call(nil, depth-1) },
		func() string {
			if g.oneIn(2) {
				return g.let(depth-1, sub)
			}
			return fmt.Sprintf("(%s implies %s else %s)", sub(), sub(), sub())
		},
		func() string { return g.higherOrder(depth - 1) },
		func() string { return g.temporal(sub) },
		func() string { return g.temporal(func() string { return g.temporal(sub) }) })
}

func (g *generator) atomic(depth int) string {
	of := g.anyColumns(maxArity)
	sub := func() string { return g.expression(of, depth+g.IntN(2)) }
	switch choice := g.IntN(16); {
	case choice < 3 && g.Integers:
		return fmt.Sprintf("(%s %s %s)", g.integer(depth), pick(g, "=", "!=", "<", "=<", ">", ">="), g.integer(depth))
	case choice < 8:
		return fmt.Sprintf("(%s %s %s)", sub(), pick(g, "in", "in", "in", "not in", "=", "!="), sub())
	case choice < 13:
		return fmt.Sprintf("(%s %s)", pick(g, "no", "some", "lone", "one"), sub())
	case choice == 13 || len(of) == 1:
		return fmt.Sprintf("disj[%s, %s%s]", sub(), sub(), pick(g, "", ", "+sub()))
	}
	return fmt.Sprintf("(%s in %s)", sub(), g.arrows(g.sets(of, 0)))
}

func (g *generator) sets(of columns, depth int) []string {
	sets := make([]string, len(of))
	for i, column := range of {
		sets[i] = g.expression(columns{column}, depth)
	}
	return sets
}

func (g *generator) quantified(depth int) string {
	defer g.leave(len(g.variables))
	var declarations []string
	for range pick(g, 1, 1, 1, 2) {
		of := g.anyColumns(1)
		bound := g.expression(of, g.IntN(2))
		variables := g.bind(of).text
		if g.oneIn(5) {
			variables = pick(g, "", "disj ") + variables + ", " + g.bind(of).text
		}
		declarations = append(declarations, variables+": "+bound)
	}
	quantifier := pick(g, "all", "all", "all", "some", "some", "some", "no", "lone", "one")
	return fmt.Sprintf("(%s %s | %s)", quantifier, strings.Join(declarations, ", "), g.formula(depth))
}

func (g *generator) higherOrder(depth int) string {
	if !g.HigherOrder {
		return ""
	}
	defer g.leave(len(g.variables))
	of := g.anyColumns(2)
	bound := pick(g, "set ", "set ", "some ", "lone ") + g.expression(of[:1], 1)
	if len(of) > 1 {
		bound = g.arrows(g.sets(of, 0))
	}
	return fmt.Sprintf("(%s %s: %s | %s)", pick(g, "all", "some", "no"), g.bind(of).text, bound, g.formula(depth))
}

func (g *generator) temporal(sub func() string) string {
	switch {
	case !g.Temporal:
		return ""
	case g.oneIn(3):
		return fmt.Sprintf("(%s %s %s)", sub(), pick(g, "until", "releases", "since", "triggered"), sub())
	}
	return fmt.Sprintf("(%s %s)", pick(g, "always", "eventually", "after", "historically", "once", "before"), sub())
}

func (g *generator) integer(depth int) string {
	switch choice := g.IntN(8); {
	case depth <= 0 || choice < 2:
		return fmt.Sprint(g.IntN(4))
	case choice < 5:
		return "(#" + g.expression(g.anyColumns(2), depth) + ")"
	case choice == 5:
		return "(sum (Int & " + g.expression(columns{"Int"}, depth) + "))"
	case choice == 6:
		defer g.leave(len(g.variables))
		of := columns{g.kinds[0]}
		return fmt.Sprintf("(sum %s: %s | %s)", g.bind(of).text, of[0], g.integer(depth))
	}
	return fmt.Sprintf("%s[%s, %s]", pick(g, "plus", "minus", "mul", "div", "rem"), g.integer(depth-1), g.integer(depth))
}
