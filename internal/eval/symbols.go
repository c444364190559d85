package eval

import (
	"slices"

	"rwx/term"
)

// Symbol describes a name that a program needs a value for.
type Symbol struct {
	Term    *term.Term
	Columns int    // the leaves of its shape
	Shape   string // such as "((_, _), _)"; empty for a proposition
	// Results is set for a function or a constant point: its table is its graph, and so many of the last columns are its value.
	Results int
	// Alloy is set if it stands as an Alloy relation, so that it has as many columns as its rank and needs a value in the instance.
	Alloy bool
}

type symbolUse struct {
	shape, result *shape
	alloy         bool
}

// test is an atom of a flat formula. Its leaves are the values of its points, and then a tuple.
type test struct {
	id        int
	term      *term.Term // a name or an Alloy expression that may hold the tuple, or an Alloy formula
	isFormula bool
	points    []*term.Term
}

// embedding is a formula that is not Alloy's, inside one that is.
type embedding struct {
	root   *node
	points []*term.Term
	leaves []leaf
}

func (c *compiler) isGlobal(name *term.Term) bool {
	return name.Kind() == term.Symbol || c.root.HasFree(name)
}

// use notes that a name occurs with a shape, which is nil for a proposition.
func (c *compiler) use(t, name *term.Term, s *shape) *symbolUse {
	known := c.symbols[name]
	switch {
	case known == nil:
		c.symbols[name] = &symbolUse{shape: s}
		c.program.symbols = append(c.program.symbols, Symbol{Term: name})
	case (s == nil) != (known.shape == nil):
		panic(abort{&ShapeError{t}})
	case s != nil:
		c.fit(t, s, known.shape)
	}
	return c.symbols[name]
}

func (c *compiler) describeSymbols() {
	for i := range c.program.symbols {
		symbol := &c.program.symbols[i]
		use := c.symbols[symbol.Term]
		if symbol.Alloy = use.alloy; use.shape != nil {
			symbol.Columns, symbol.Shape = use.shape.leaves(), use.shape.String()
		}
		if use.result != nil {
			symbol.Results = use.result.leaves()
		}
	}
}

func (c *compiler) testOf(t *term.Term, isFormula bool, points []*term.Term) *test {
	i := slices.IndexFunc(c.program.tests, func(known *test) bool { return known.term == t && slices.Equal(known.points, points) })
	if i < 0 {
		i = len(c.program.tests)
		c.program.tests = append(c.program.tests, &test{i, t, isFormula, points})
	}
	return c.program.tests[i]
}

// symbolTest drafts the test of a name whose shape is inferred.
func (c *compiler) symbolTest(t, name *term.Term, arguments *point) draft {
	if arguments == nil {
		c.use(t, name, nil)
	} else {
		c.use(t, name, arguments.shape)
	}
	test := c.testOf(name, false, nil)
	return func() *node { return c.share(node{kind: testNode, test: test, leaves: leavesOf(arguments)}) }
}

func (c *compiler) membership(t, expr *term.Term, member *point, scope *pointScope) draft {
	c.fit(t, member.shape, rowShape(Arity(expr)))
	return c.alloyTest(t, expr, member, scope)
}

// alloyTest drafts an Alloy formula, or membership in an Alloy expression. The points in it must be leaves.
func (c *compiler) alloyTest(t, alloy *term.Term, member *point, scope *pointScope) draft {
	variables := slices.DeleteFunc(slices.Clone(alloy.Free()), func(v *term.Term) bool { return scope.lookup(v) == nil })
	points := mapped(variables, scope.lookup)
	for _, p := range points {
		c.fit(t, p.shape, atomShape())
	}
	c.survey(alloy, "expr", map[*term.Term]bool{}, scope)
	c.program.usesIntegers = c.program.usesIntegers || !alloy.IsName()
	test := c.testOf(alloy, member == nil, variables)
	return func() *node {
		return c.share(node{kind: testNode, test: test, leaves: leavesOf(append(points, member)...)})
	}
}

// survey notes the symbols of an Alloy term, and compiles the formulas in it that are not Alloy's.
func (c *compiler) survey(t *term.Term, sort term.Sort, seen map[*term.Term]bool, scope *pointScope) {
	switch {
	case seen[t]:
	case sort == "formula" && (!isAlloy(t) || t.Is("member") || c.hasMeaning(t)):
		c.embed(t)
	case t.IsName():
		if c.isGlobal(t) && scope.lookup(t) == nil {
			c.use(t, t, rowShape(t.Rank())).alloy = true
		}
	default:
		seen[t] = true
		eachOperand(t, func(operand *term.Term, sort term.Sort) { c.survey(operand, sort, seen, scope) })
	}
}

func (c *compiler) embed(t *term.Term) {
	if c.program.embedded[t] != nil {
		return
	}
	e := &embedding{points: freePoints(t)}
	c.program.embedded[t] = e
	points, scope := c.bind(e.points, nil)
	for _, p := range points {
		p.shape.atomic = true
	}
	body := c.formula(t, scope)
	c.embedded = append(c.embedded, func() { e.root, e.leaves = body(), leavesOf(points...) })
}
