package generate

import (
	"fmt"
	"slices"
	"strings"
)

// anyColumns returns a type, most often that of some name.
func (g *generator) anyColumns(most int) columns {
	if of := pick(g, g.names...).columns; len(of) <= most && !g.oneIn(4) {
		return of
	}
	of := make(columns, pick(g, 1, 1, min(2, most)))
	for i := range of {
		of[i] = pick(g, g.kinds...)
	}
	return of
}

// either runs one of the choices, and another if it returns "".
func (g *generator) either(choices ...func() string) string {
	for {
		if text := pick(g, choices...)(); text != "" {
			return text
		}
	}
}

func (g *generator) expression(of columns, depth int) string {
	if depth <= 0 || g.oneIn(5) {
		return g.leaf(of)
	}
	sub := func(of ...string) string { return g.expression(of, depth-1) }
	join := func() string { return g.join(of, depth-1) }
	combine := func() string {
		return fmt.Sprintf("(%s %s %s)", sub(of...), pick(g, "+", "+", "-", "-", "&", "++"), sub(of...))
	}
	binary := func() string {
		switch {
		case len(of) != 2:
			return ""
		case of[0] == of[1]:
			return "(" + pick(g, "^", "^", "*", "~") + sub(of...) + ")"
		}
		return "(~" + sub(of[1], of[0]) + ")"
	}
	return g.either(join, join, join, combine, combine, binary, binary, binary,
		func() string { return g.product(of, sub) },
		func() string {
			if g.oneIn(2) {
				return fmt.Sprintf("(%s <: %s)", sub(of[0]), sub(of...))
			}
			return fmt.Sprintf("(%s :> %s)", sub(of...), sub(of[len(of)-1]))
		},
		func() string { return g.rareExpression(of, depth-1) })
}

func (g *generator) rareExpression(of columns, depth int) string {
	sub := func() string { return g.expression(of, depth) }
	return g.either(
		func() string { return g.comprehension(of, depth) },
		func() string { return g.call(of, depth) },
		func() string { return g.let(depth, sub) },
		func() string {
			if !g.Temporal {
				return ""
			}
			return "(" + sub() + ")'"
		},
		// A first branch that is an integer would make the whole one.
		func() string {
			return fmt.Sprintf("(%s => %s + %s else %s)", g.formula(depth), sub(), g.leaf(of), sub())
		})
}

func (g *generator) leaf(of columns) string {
	fits := func(names []name) []name {
		return slices.DeleteFunc(slices.Clone(names), func(n name) bool { return !slices.Equal(n.columns, of) })
	}
	variables, names := fits(g.variables), fits(g.names)
	switch {
	case len(variables) > 0 && !g.oneIn(3):
		return pick(g, variables...).text
	case len(of) == 1 && g.oneIn(16):
		return pick(g, "univ", "univ", "none")
	case len(of) == 2 && of[0] == of[1] && g.oneIn(12):
		return "iden"
	case len(names) > 0:
		return pick(g, names...).text + g.primes()
	case len(of) == 1:
		return fmt.Sprintf("(%d + %d)", g.IntN(3), g.IntN(4)-1)
	}
	return g.product(of, func(part ...string) string { return g.leaf(part) })
}

func (g *generator) primes() string {
	if g.Temporal && g.oneIn(5) {
		return "'"
	}
	return ""
}

func (g *generator) product(of columns, sub func(...string) string) string {
	if len(of) < 2 {
		return ""
	}
	cut := 1 + g.IntN(len(of)-1)
	return fmt.Sprintf("(%s -> %s)", sub(of[:cut]...), sub(of[cut:]...))
}

// join prefers a split in which one side has the type of a field.
func (g *generator) join(of columns, depth int) string {
	var left, right columns
	for range 8 {
		cut, middle := g.IntN(len(of)+1), pick(g, g.kinds...)
		left, right = slices.Concat(of[:cut], columns{middle}), slices.Concat(columns{middle}, of[cut:])
		if slices.ContainsFunc(g.names, func(n name) bool {
			return len(n.columns) > 1 && (slices.Equal(n.columns, left) || slices.Equal(n.columns, right))
		}) {
			break
		}
	}
	if max(len(left), len(right)) > maxArity {
		return ""
	}
	if g.oneIn(6) {
		return fmt.Sprintf("((%s & %s)[%s])", g.expression(right, depth), strings.Join(right, " -> "), g.expression(left, depth))
	}
	return fmt.Sprintf("(%s.%s)", g.expression(left, depth), g.expression(right, depth))
}

func (g *generator) comprehension(of columns, depth int) string {
	if len(of) > 2 {
		return ""
	}
	defer g.leave(len(g.variables))
	var declarations []string
	for _, column := range of {
		bound := g.expression(columns{column}, depth)
		declarations = append(declarations, g.bind(columns{column}).text+": "+bound)
	}
	return fmt.Sprintf("{%s | %s}", strings.Join(declarations, ", "), g.formula(depth))
}

// call calls a function with that result, or a predicate for nil.
func (g *generator) call(result columns, depth int) string {
	fitting := slices.DeleteFunc(slices.Clone(g.callables), func(c callable) bool { return !slices.Equal(c.result, result) })
	if len(fitting) == 0 {
		return ""
	}
	called := pick(g, fitting...)
	var arguments []string
	for _, param := range called.params {
		arguments = append(arguments, g.argument(param, depth))
	}
	return fmt.Sprintf("(%s[%s])", called.text, strings.Join(arguments, ", "))
}

// argument adds nothing, but of the parameter's type: Alloy refuses an argument whose type does not meet it.
func (g *generator) argument(of columns, depth int) string {
	return fmt.Sprintf("%s + (%s - %[2]s)", g.expression(of, depth), strings.Join(of, " -> "))
}

func (g *generator) let(depth int, body func() string) string {
	defer g.leave(len(g.variables))
	of := g.anyColumns(2)
	value := g.expression(of, depth)
	return fmt.Sprintf("(let %s = %s | %s)", g.bind(of).text, value, body())
}
