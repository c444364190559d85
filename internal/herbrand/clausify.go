package herbrand

import (
	"slices"
	"strconv"
	"strings"

	"rwx/internal/encode"
)

// maxDistributed is how many clauses a disjunction may become before its parts are given names.
const maxDistributed = 8

// cnf is a conjunction. Its variables are the free ones of the formula that it comes from, and others that are universal.
type cnf []disjunction

func (f cnf) substitute(value substitution) cnf {
	result := make(cnf, len(f))
	for i, d := range f {
		result[i] = d.substitute(value)
	}
	return result
}

// signedNode is a formula or its negation.
type signedNode struct {
	node    *encode.Node
	negated bool
}

// signedShape stands for all the formulas that differ only in the names of their variables.
type signedShape struct {
	shape   int
	negated bool
}

// clausifier makes clauses that have a model exactly when the axioms and the negated goal have one.
// Formulas of one shape share their Skolem functions and their name.
type clausifier struct {
	shapes
	symbols     []*symbol
	clauses     []*clause
	known       map[*encode.Symbol]*symbol
	definitions map[*encode.Symbol]encode.Definition
	converted   map[signedNode]cnf
	skolems     map[int][]*symbol
	names       map[signedShape]literal // the atom's arguments are left out
	written     map[string]bool
}

func clausify(theory *encode.Theory) ([]*clause, []*symbol) {
	c := &clausifier{
		shapes: newShapes(), symbols: []*symbol{equals}, known: map[*encode.Symbol]*symbol{},
		definitions: map[*encode.Symbol]encode.Definition{}, converted: map[signedNode]cnf{},
		skolems: map[int][]*symbol{}, names: map[signedShape]literal{}, written: map[string]bool{},
	}
	for _, definition := range theory.Definitions {
		if definition.Head.Symbol.Predicate {
			c.definitions[definition.Head.Symbol] = definition
		} else {
			equation := &pattern{symbol: equals, args: c.patterns([]*encode.Node{definition.Head, definition.Body})}
			c.emit(cnf{{{atom: equation}}}, fromDefinition)
		}
	}
	for i, axiom := range theory.Axioms {
		c.emit(c.convert(signedNode{axiom.Formula, false}), i)
	}
	c.emit(c.convert(signedNode{theory.Goal, true}), fromGoal)
	return c.clauses, c.symbols
}

func (c *clausifier) emit(f cnf, source int) {
	for _, d := range f {
		d, trivial := d.solved().tidy()
		variables := d.variables()
		d = d.substitute(func(variable int) *pattern { return &pattern{variable: slices.Index(variables, variable)} })
		if text := d.String(); !trivial && !c.written[text] {
			c.written[text] = true
			c.clauses = append(c.clauses, &clause{d, len(variables), source})
		}
	}
}

func (c *clausifier) newSymbol(name string, predicate bool) *symbol {
	c.symbols = append(c.symbols, &symbol{id: len(c.symbols), name: name, predicate: predicate})
	return c.symbols[len(c.symbols)-1]
}

// invent returns a symbol whose name, having a $, is none of the theory's.
func (c *clausifier) invent(stem string, predicate bool) *symbol {
	return c.newSymbol(stem+"$"+strconv.Itoa(len(c.symbols)), predicate)
}

func (c *clausifier) patterns(nodes []*encode.Node) []*pattern {
	patterns := make([]*pattern, len(nodes))
	for i, n := range nodes {
		switch n.Kind {
		case encode.Variable:
			patterns[i] = &pattern{variable: c.variable(n)}
		case encode.Equal:
			patterns[i] = &pattern{symbol: equals, args: c.patterns(n.Args)}
		default:
			if c.known[n.Symbol] == nil {
				c.known[n.Symbol] = c.newSymbol(n.Symbol.Name, n.Symbol.Predicate)
			}
			patterns[i] = &pattern{symbol: c.known[n.Symbol], args: c.patterns(n.Args)}
		}
	}
	return patterns
}

func (c *clausifier) convert(f signedNode) cnf {
	if _, done := c.converted[f]; !done {
		c.converted[f] = c.build(f)
	}
	return c.converted[f]
}

func (c *clausifier) build(f signedNode) cnf {
	n := f.node
	switch n.Kind {
	case encode.Not:
		return c.convert(signedNode{n.Args[0], !f.negated})
	case encode.And, encode.Or, encode.Implies:
		if isDisjunction(f) {
			return c.disjoin(disjuncts(nil, f)...)
		}
		var all cnf
		for _, operand := range operands(f) {
			all = append(all, c.convert(operand)...)
		}
		return all
	case encode.Iff:
		return slices.Concat(
			c.disjoin(signedNode{n.Args[0], true}, signedNode{n.Args[1], f.negated}),
			c.disjoin(signedNode{n.Args[0], false}, signedNode{n.Args[1], !f.negated}))
	case encode.Forall, encode.Exists:
		body := c.convert(signedNode{n.Args[0], f.negated})
		if (n.Kind == encode.Exists) != f.negated {
			body = body.substitute(replacing(c.variablesOf(n.Bound), c.witnesses(n, body)))
		}
		return c.renameApart(body, n)
	}
	if definition, defined := c.definitions[n.Symbol]; defined {
		body := signedNode{definition.Body, f.negated}
		return c.name(body).substitute(replacing(c.variablesOf(definition.Head.Args), c.patterns(n.Args)))
	}
	return cnf{{{c.patterns([]*encode.Node{n})[0], f.negated}}}
}

func isDisjunction(f signedNode) bool {
	kind := f.node.Kind
	return f.negated && kind == encode.And || !f.negated && (kind == encode.Or || kind == encode.Implies)
}

func operands(f signedNode) []signedNode {
	list := make([]signedNode, len(f.node.Args))
	for i, arg := range f.node.Args {
		list[i] = signedNode{arg, f.negated != (f.node.Kind == encode.Implies && i == 0)}
	}
	return list
}

func disjuncts(found []signedNode, f signedNode) []signedNode {
	if f.node.Kind == encode.Not {
		return disjuncts(found, signedNode{f.node.Args[0], !f.negated})
	} else if !isDisjunction(f) {
		return append(found, f)
	}
	for _, operand := range operands(f) {
		found = disjuncts(found, operand)
	}
	return found
}

func (c *clausifier) parameters(n *encode.Node) []*pattern {
	var parameters []*pattern
	for _, variable := range c.shapeOf(n).free {
		parameters = append(parameters, &pattern{variable: variable})
	}
	return parameters
}

// witnesses returns Skolem terms for the variables of a quantifier.
func (c *clausifier) witnesses(n *encode.Node, body cnf) []*pattern {
	shape := c.shapeOf(n).id
	terms := make([]*pattern, len(n.Bound))
	for i, variable := range n.Bound {
		if i == len(c.skolems[shape]) {
			skolem := c.invent(strings.ToLower(variable.Name), false)
			skolem.skolem, skolem.witness = true, newWitnessQuery(c.shapeOf(n).free, c.variablesOf(n.Bound), body)
			c.skolems[shape] = append(c.skolems[shape], skolem)
		}
		terms[i] = &pattern{symbol: c.skolems[shape][i], args: c.parameters(n)}
	}
	return terms
}

// renameApart gives new numbers to the variables that are not free in the node, so that no binder further out takes them.
func (c *clausifier) renameApart(f cnf, n *encode.Node) cnf {
	free, renamed := c.shapeOf(n).free, map[int]*pattern{}
	return f.substitute(func(variable int) *pattern {
		if renamed[variable] == nil && !slices.Contains(free, variable) {
			renamed[variable] = &pattern{variable: c.fresh()}
		}
		return renamed[variable]
	})
}

// disjoin distributes a disjunction. It names the parts that would multiply its clauses, or their instances.
func (c *clausifier) disjoin(formulas ...signedNode) cnf {
	parts := make([]cnf, len(formulas))
	var quantified []int
	for i, f := range formulas {
		if parts[i] = c.convert(f); len(parts[i]) == 0 {
			return nil
		} else if c.hasOwnVariables(parts[i], f.node) {
			quantified = append(quantified, i)
		}
	}
	if len(quantified) > 1 {
		for _, i := range quantified {
			parts[i] = c.name(formulas[i])
		}
	}
	for len(parts) > 1 && tooMany(parts) {
		largest := 0
		for i, part := range parts {
			if len(part) > len(parts[largest]) {
				largest = i
			}
		}
		parts[largest] = c.name(formulas[largest])
	}
	product := cnf{nil}
	for _, part := range parts {
		var extended cnf
		for _, left := range product {
			for _, right := range part {
				extended = append(extended, slices.Concat(left, right))
			}
		}
		product = extended
	}
	return product
}

func tooMany(parts []cnf) bool {
	product := 1
	for _, part := range parts {
		product = min(product*len(part), maxDistributed+1)
	}
	return product > maxDistributed
}

func (c *clausifier) hasOwnVariables(f cnf, n *encode.Node) bool {
	free := c.shapeOf(n).free
	return slices.ContainsFunc(f, func(d disjunction) bool {
		return slices.ContainsFunc(d.variables(), func(variable int) bool { return !slices.Contains(free, variable) })
	})
}

// name returns one literal that implies the formula. Candidate models make few atoms true, so the literal is negative
// if the formula tends to hold in such a model: its atom is then derived only where the formula fails.
func (c *clausifier) name(f signedNode) cnf {
	key := signedShape{c.shapeOf(f.node).id, f.negated}
	name, known := c.names[key]
	if !known {
		body := c.convert(f)
		name = literal{&pattern{symbol: c.invent("name", true)}, !slices.ContainsFunc(body, isUnguarded)}
		c.names[key] = name
		denial := literal{&pattern{symbol: name.atom.symbol, args: c.parameters(f.node)}, !name.negated}
		for _, d := range body {
			c.emit(cnf{slices.Concat(disjunction{denial}, d)}, fromDefinition)
		}
	}
	return cnf{{{&pattern{symbol: name.atom.symbol, args: c.parameters(f.node)}, name.negated}}}
}

func isUnguarded(d disjunction) bool {
	return !slices.ContainsFunc(d, func(l literal) bool { return l.negated })
}
