package encode

import (
	"fmt"
	"strings"
)

// universe is the one sort of an SMT-LIB problem.
const universe = "U"

var smtHeads = map[Kind]string{
	Equal: "=", Not: "not", And: "and", Or: "or", Implies: "=>", Iff: "=", Forall: "forall", Exists: "exists",
}

func (t *Theory) smtlib() string {
	var w smtWriter
	fmt.Fprintf(&w, "(set-logic UF)\n(declare-sort %s 0)\n", universe)
	for _, symbol := range t.Symbols {
		if !symbol.Defined {
			domain := strings.TrimSpace(strings.Repeat(universe+" ", symbol.Arity))
			fmt.Fprintf(&w, "(declare-fun %s (%s) %s)\n", symbol.Name, domain, smtResult(symbol))
		}
	}
	for _, d := range t.Definitions {
		fmt.Fprintf(&w, "(define-fun %s %s %s\n  ", d.Head.Symbol.Name, smtVariables(d.Head.Args), smtResult(d.Head.Symbol))
		w.write(d.Body)
		w.WriteString(")\n")
	}
	for _, axiom := range t.Axioms {
		w.assert(axiom.Name, axiom.Formula)
	}
	w.assert(GoalName, &Node{Kind: Not, Args: []*Node{t.Goal}})
	w.WriteString("(check-sat)\n")
	return w.String()
}

func smtResult(symbol *Symbol) string {
	if symbol.Predicate {
		return "Bool"
	}
	return universe
}

func smtVariables(variables []*Node) string {
	sorted := make([]string, len(variables))
	for i, variable := range variables {
		sorted[i] = "(?" + variable.Name + " " + universe + ")"
	}
	return "(" + strings.Join(sorted, " ") + ")"
}

type smtWriter struct{ strings.Builder }

func (w *smtWriter) assert(name string, formula *Node) {
	w.WriteString("(assert (! ")
	w.write(formula)
	w.WriteString("\n  :named " + name + "))\n")
}

func (w *smtWriter) write(n *Node) {
	switch {
	case n.Kind == Variable:
		w.WriteString("?" + n.Name)
	case n.Kind == Call:
		w.apply(n.Symbol.Name, n.Args)
	case n.Kind == Forall || n.Kind == Exists:
		w.apply(smtHeads[n.Kind]+" "+smtVariables(n.Bound), n.Args)
	case len(n.Args) > 0:
		w.apply(smtHeads[n.Kind], n.Args)
	case n.Kind == And:
		w.WriteString("true")
	default:
		w.WriteString("false")
	}
}

func (w *smtWriter) apply(head string, args []*Node) {
	if len(args) == 0 {
		w.WriteString(head)
		return
	}
	w.WriteString("(" + head)
	for _, arg := range args {
		w.WriteByte(' ')
		w.write(arg)
	}
	w.WriteByte(')')
}
