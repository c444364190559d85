package encode

import (
	"slices"
	"strconv"

	"rwx/term"
)

// Only SMT-LIB tells integers from points and gives arithmetic its meaning. In the other formats its operators are
// functions and predicates of which nothing is known. That proves less and nothing false: there are as many points
// as integers, so in any instance the points can stand for the integers too.

const integerSort term.Sort = "integer"

// builtins gives the SMT-LIB name of each operator that it knows.
var builtins = map[string]string{
	"intAdd": "+", "intSub": "-", "intMul": "*", "floorDiv": "div", "less": "<", "atMost": "<=", "integerConditional": "ite",
}

func (n *Node) isInteger() bool { return n.Integer || n.Kind == Call && n.Symbol.Integer }

func (n *Node) isNumeral() bool {
	return n.Kind == Call && n.Symbol.Builtin != "" && len(n.Args) == 0 && n.choice == nil
}

// findIntegerVariables notes the variables that range over integers, since a variable does not show its sort.
func (l *lowering) findIntegerVariables(roots []*term.Term) {
	term.Walk(func(t *term.Term) bool {
		if t.Is("forallInteger") {
			for _, v := range t.Bound() {
				l.variable(v).Integer = true
			}
			l.theory.logic = max(l.theory.logic, linear)
		}
		return true
	}, roots...)
}

// interpret marks what a solver knows of the operator that a call stands for.
func (l *lowering) interpret(t *term.Term, n *Node) *Node {
	if t.Sort() == integerSort {
		n.Symbol.Integer, l.theory.logic = true, max(l.theory.logic, linear)
	}
	switch {
	case t.Is("literal"):
		n.Symbol.Builtin = numeral(t.Arg(0).Value())
	case t.Is("floorDiv") && !n.Args[1].isNumeral(), t.Is("intMul") && !slices.ContainsFunc(n.Args, (*Node).isNumeral):
		l.theory.logic = nonlinear
		fallthrough
	default:
		n.Symbol.Builtin = builtins[t.Name()]
	}
	return n
}

func numeral(value int) string {
	digits := strconv.Itoa(value)
	if value < 0 {
		return "(- " + digits[1:] + ")"
	}
	return digits
}

// choose names a conditional integer. The formats that have no formula inside a term get an axiom that defines the name.
func (l *lowering) choose(t *term.Term) *Node {
	condition, first, second := l.node(t.Arg(0), true), l.node(t.Arg(1), false), l.node(t.Arg(2), false)
	key := symbolKey{prefix: "choice", name: strconv.Itoa(len(l.choices) + 1)}
	n := l.interpret(t, l.call(key, l.each(t.Free(), false)))
	n.choice = []*Node{condition, first, second}
	picks := func(when, value *Node) *Node {
		return &Node{Kind: Implies, Args: []*Node{when, {Kind: Equal, Args: []*Node{n, value}}}}
	}
	cases := &Node{Kind: And, Args: []*Node{picks(condition, first), picks(&Node{Kind: Not, Args: []*Node{condition}}, second)}}
	l.choices = append(l.choices, Axiom{"about_" + n.Symbol.Name, quantify(Forall, n.Args, cases), NoSource})
	return n
}

// logic is how much arithmetic a theory has.
type logic uint8

const (
	noArithmetic logic = iota
	linear
	nonlinear
)

func (l logic) String() string {
	return [...]string{noArithmetic: "UF", linear: "UFLIA", nonlinear: "UFNIA"}[l]
}
