// Package encode writes a problem in the input languages of provers.
package encode

import (
	"fmt"

	"rwx/internal/problem"
)

// Kind tells what a Node is.
type Kind uint8

// The kinds of node. And and Or take any number of arguments: with none they are truth and falsity.
const (
	Variable Kind = iota
	Call          // of a function or a predicate
	Equal
	Not
	And
	Or
	Implies
	Iff
	Forall
	Exists
)

// Node is a term or formula of unsorted first-order logic. Equal subterms may be one node.
type Node struct {
	Kind   Kind
	Name   string  // of a Variable: letters and digits, starting with a capital
	Symbol *Symbol // of a Call
	Bound  []*Node // the variables of a quantifier, at least one
	Args   []*Node

	Integer bool    // of a Variable: it ranges over the integers
	choice  []*Node // of a Call that names a conditional integer: the condition and the two values
}

// Symbol is a function or predicate. Its name is unique, and a plain identifier in every format.
type Symbol struct {
	Name      string
	Arity     int
	Predicate bool
	Defined   bool // it has a Definition

	Integer bool    // its values are integers
	Builtin string  // what SMT-LIB calls it, if that knows it
	sample  []*Node // the arguments of one call, which show their sorts
}

// Definition gives a name to a large term or formula that occurs several times.
type Definition struct {
	Head *Node // a Call on distinct variables
	Body *Node
}

// Axiom is a closed formula with a unique name.
type Axiom struct {
	Name    string
	Formula *Node
	Source  int // its index among the problem's assumptions, or NoSource
}

// NoSource marks an axiom that states the declared law of an operator.
const NoSource = -1

// GoalName is what every format calls the goal.
const GoalName = "goal"

// Theory is a problem with nothing left that is particular to rwx.
type Theory struct {
	Symbols     []*Symbol
	Definitions []Definition // each after those that it uses
	Axioms      []Axiom
	Goal        *Node

	logic   logic
	choices int // so many of the first axioms define conditional integers
}

// Format is an input language of provers.
type Format string

// The formats.
const (
	Prover9 Format = "prover9"
	TPTP    Format = "tptp"
	SMTLIB  Format = "smtlib"
)

// Formats lists the formats.
var Formats = []Format{Prover9, TPTP, SMTLIB}

// Extension returns the usual ending of a file name, with its dot.
func (f Format) Extension() string {
	return map[Format]string{Prover9: ".in", TPTP: ".p", SMTLIB: ".smt2"}[f]
}

// Text returns a problem in a format. Its error names what the format cannot express.
func Text(format Format, p problem.Problem) (string, error) {
	theory, err := Lower(p)
	if err != nil {
		return "", err
	}
	return theory.Text(format)
}

// Text returns the theory in a format.
func (t *Theory) Text(format Format) (string, error) {
	switch format {
	case Prover9:
		return t.prover9(), nil
	case TPTP:
		return t.tptp(), nil
	case SMTLIB:
		return t.smtlib(), nil
	}
	return "", fmt.Errorf("no prover format is called %q", format)
}

// formula returns the definition as an axiom states it.
func (d Definition) formula() *Node {
	kind := Equal
	if d.Head.Symbol.Predicate {
		kind = Iff
	}
	return quantify(Forall, d.Head.Args, &Node{Kind: kind, Args: []*Node{d.Head, d.Body}})
}

// statements returns the definitions and then the axioms, for the formats that do not tell them apart.
func (t *Theory) statements() []Axiom {
	var all []Axiom
	for _, d := range t.Definitions {
		all = append(all, Axiom{"about_" + d.Head.Symbol.Name, d.formula(), NoSource})
	}
	return append(all, t.Axioms...)
}

func quantify(kind Kind, variables []*Node, body *Node) *Node {
	if len(variables) == 0 {
		return body
	}
	return &Node{Kind: kind, Bound: variables, Args: []*Node{body}}
}

func call(symbol *Symbol, args ...*Node) *Node { return &Node{Kind: Call, Symbol: symbol, Args: args} }
