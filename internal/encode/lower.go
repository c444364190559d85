package encode

import (
	"fmt"
	"slices"
	"strconv"

	"rwx/internal/problem"
	"rwx/term"
)

// leastShared is the size from which a repeated subterm gets a definition. Provers do better on small ones written out.
const leastShared = 60

const formulaSort term.Sort = "formula"

var connectives = map[string]Kind{
	"true": And, "false": Or, "not": Not, "and": And, "or": Or, "implies": Implies, "iff": Iff,
}

// occurrence is a subterm with the place where it stands, since a bare name may stand as a formula or as a term.
type occurrence struct {
	term      *term.Term
	asFormula bool
}

// symbolKey tells apart all that must be different symbols.
type symbolKey struct {
	prefix, name string
	shape        string // ranks, literal arguments and the lengths of lists
	arity        int
	predicate    bool
}

type variableKey struct {
	name string
	rank int
}

type lowering struct {
	theory    Theory
	laws      []Axiom
	choices   []Axiom
	nodes     map[occurrence]*Node
	symbols   map[symbolKey]*Symbol
	variables map[variableKey]*Node
	names     names
	err       error // the first fault
}

// Lower turns a problem into plain first-order logic. Terms keep an associative operator flat, so they cannot state
// its law: each such operator becomes binary, with axioms for the laws that it declares.
func Lower(p problem.Problem) (*Theory, error) {
	if free := p.Goal.Free(); len(free) > 0 {
		return nil, fmt.Errorf("the goal has the free variable %s", free[0])
	}
	l := lowering{nodes: map[occurrence]*Node{}, symbols: map[symbolKey]*Symbol{}, variables: map[variableKey]*Node{}}
	roots := make([]*term.Term, 0, len(p.Assumptions)+1)
	for _, assumption := range p.Assumptions {
		roots = append(roots, assumption.Formula)
	}
	roots = append(roots, p.Goal)
	l.findIntegerVariables(roots)
	for i, shared := range term.Share(leastShared, roots...) {
		l.define(i+1, shared)
	}
	for i, a := range p.Assumptions {
		name := identifier("a"+strconv.Itoa(i+1), string(a.Origin)+" "+a.Label)
		closed := quantify(Forall, l.each(a.Formula.Free(), false), l.node(a.Formula, true))
		l.theory.Axioms = append(l.theory.Axioms, Axiom{name, closed, i})
	}
	l.theory.Goal = l.node(p.Goal, true)
	l.theory.Axioms, l.theory.choices = slices.Concat(l.choices, l.laws, l.theory.Axioms), len(l.choices)
	if l.err != nil {
		return nil, l.err
	}
	return &l.theory, nil
}

func (l *lowering) define(number int, shared term.Definition) {
	isFormula := shared.Body.Sort() == formulaSort
	body := l.node(shared.Body, isFormula)
	head := l.call(symbolKey{prefix: "def", name: strconv.Itoa(number), predicate: isFormula}, l.each(shared.Params, false))
	head.Symbol.Defined, head.Symbol.Integer = true, body.isInteger()
	l.theory.Definitions = append(l.theory.Definitions, Definition{head, body})
	l.nodes[occurrence{shared.Body, isFormula}] = head
}

func (l *lowering) fail(what string, t *term.Term) *Node {
	if l.err == nil {
		l.err = fmt.Errorf("first-order logic cannot express %s: %.120s", what, t)
	}
	return &Node{Kind: And}
}

func (l *lowering) each(terms []*term.Term, asFormula bool) []*Node {
	nodes := make([]*Node, len(terms))
	for i, t := range terms {
		nodes[i] = l.node(t, asFormula)
	}
	return nodes
}

func (l *lowering) node(t *term.Term, asFormula bool) *Node {
	key := occurrence{t, asFormula}
	if l.nodes[key] == nil {
		l.nodes[key] = l.build(t, asFormula)
	}
	return l.nodes[key]
}

func (l *lowering) build(t *term.Term, asFormula bool) *Node {
	switch {
	case t.Kind() == term.Variable && asFormula:
		return l.fail("a variable that stands for a formula", t)
	case t.Kind() == term.Variable:
		return l.variable(t)
	case t.Kind() == term.Symbol:
		return l.named(t, nil, asFormula)
	case t.Kind() != term.Application:
		return l.fail("a literal in this place", t)
	case t.Op() == term.List || t.Op() == term.Repeat || t.Op() == term.Substitution || t.Op() == term.Mark:
		return l.fail("a pattern", t)
	case asFormula && t.Sort() != formulaSort:
		return l.fail("a term in place of a formula", t)
	case !asFormula && t.Sort() == formulaSort:
		return l.fail("a formula inside a term", t)
	}
	return l.application(t, asFormula)
}

func (l *lowering) application(t *term.Term, asFormula bool) *Node {
	if kind, ok := connectives[t.Name()]; ok {
		return &Node{Kind: kind, Args: l.each(t.Args(), true)}
	}
	switch op := t.Op(); {
	case t.Is("forall") || t.Is("forallInteger"):
		return quantify(Forall, l.each(t.Bound(), false), l.node(t.Arg(1), true))
	case t.Is("exists"):
		return quantify(Exists, l.each(t.Bound(), false), l.node(t.Arg(1), true))
	case op.Binder:
		return l.fail("the binder "+op.Name, t)
	case t.Is("same") || t.Is("equation") || t.Is("equalIntegers"):
		return &Node{Kind: Equal, Args: l.each(t.Args(), false)}
	case t.Is("integerConditional"):
		return l.choose(t)
	case t.Is("predicate") || t.Is("function") || t.Is("integerFunction"):
		if t.Arg(0).Kind() != term.Symbol {
			return l.fail("a variable that stands for a "+op.Name, t)
		}
		return l.interpret(t, l.named(t.Arg(0), l.each(t.Arg(1).Args(), false), asFormula))
	case !asFormula && (op.Associative || op.Nested):
		return l.chain(op, l.each(t.Args(), false))
	}
	return l.interpret(t, l.uninterpreted(t, asFormula))
}

func (l *lowering) variable(t *term.Term) *Node {
	key := variableKey{t.Name(), t.Rank()}
	if l.variables[key] == nil {
		l.variables[key] = &Node{Kind: Variable, Name: l.names.unique(variableName(t.Name()), "")}
	}
	return l.variables[key]
}

// named applies one of the model's own names.
func (l *lowering) named(name *term.Term, args []*Node, predicate bool) *Node {
	prefix := "f"
	if predicate {
		prefix = "p"
	} else if len(args) == 0 {
		prefix = "c"
	}
	return l.call(symbolKey{prefix: prefix, name: name.Name(), shape: strconv.Itoa(name.Rank()), predicate: predicate}, args)
}

func (l *lowering) uninterpreted(t *term.Term, predicate bool) *Node {
	key := symbolKey{prefix: "op", name: t.Name(), predicate: predicate}
	var args []*Node
	for _, arg := range t.Args() {
		items := []*term.Term{arg}
		if arg.Op() == term.List {
			items = arg.Args()
			key.shape += "["
		}
		for _, item := range items {
			if item.Kind() == term.Number || item.Kind() == term.Text {
				key.name += " " + item.String()
				key.shape += "#"
			} else {
				args = append(args, l.node(item, false))
				key.shape += "_"
			}
		}
	}
	return l.call(key, args)
}

// chain nests the operands to the right.
func (l *lowering) chain(op *term.Operator, operands []*Node) *Node {
	key := symbolKey{prefix: "op", name: op.Name, arity: 2}
	known := l.symbols[key] != nil
	symbol := l.symbol(key)
	if !known && op.Associative {
		l.stateLaws(op, symbol)
	}
	result := operands[len(operands)-1]
	for i := len(operands) - 2; i >= 0; i-- {
		result = call(symbol, operands[i], result)
	}
	return result
}

func (l *lowering) stateLaws(op *term.Operator, f *Symbol) {
	state := func(law string, left, right *Node, variables ...*Node) {
		equation := &Node{Kind: Equal, Args: []*Node{left, right}}
		l.laws = append(l.laws, Axiom{law + "_" + f.Name, quantify(Forall, variables, equation), NoSource})
	}
	x, y, z := &Node{Name: "X"}, &Node{Name: "Y"}, &Node{Name: "Z"}
	state("associative", call(f, call(f, x, y), z), call(f, x, call(f, y, z)), x, y, z)
	if op.Commutative {
		state("commutative", call(f, x, y), call(f, y, x), x, y)
	}
}

func (l *lowering) call(key symbolKey, args []*Node) *Node {
	key.arity = len(args)
	symbol := l.symbol(key)
	symbol.sample = args
	return call(symbol, args...)
}

func (l *lowering) symbol(key symbolKey) *Symbol {
	if l.symbols[key] == nil {
		symbol := &Symbol{Name: l.names.unique(identifier(key.prefix, key.name), "_"), Arity: key.arity, Predicate: key.predicate}
		l.symbols[key] = symbol
		l.theory.Symbols = append(l.theory.Symbols, symbol)
	}
	return l.symbols[key]
}
