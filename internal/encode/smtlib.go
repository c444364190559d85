package encode

import (
	"cmp"
	"fmt"
	"strings"
)

// universe is the sort of points in an SMT-LIB problem.
const universe = "U"

var smtHeads = map[Kind]string{
	Equal: "=", Not: "not", And: "and", Or: "or", Implies: "=>", Iff: "=", Forall: "forall", Exists: "exists",
}

func (t *Theory) smtlib() string {
	var w smtWriter
	fmt.Fprintf(&w, "(set-logic %s)\n(declare-sort %s 0)\n", t.logic, universe)
	for _, symbol := range t.Symbols {
		if !symbol.Defined && symbol.Builtin == "" {
			fmt.Fprintf(&w, "(declare-fun %s (%s) %s)\n", symbol.Name, smtDomain(symbol), smtResult(symbol))
		}
	}
	for _, d := range t.Definitions {
		fmt.Fprintf(&w, "(define-fun %s %s %s\n  ", d.Head.Symbol.Name, smtVariables(d.Head.Args), smtResult(d.Head.Symbol))
		w.write(d.Body)
		w.WriteString(")\n")
	}
	for _, axiom := range t.Axioms[t.choices:] {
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
	return smtSort(symbol.Integer)
}

func smtSort(integer bool) string {
	if integer {
		return "Int"
	}
	return universe
}

func smtDomain(symbol *Symbol) string {
	sorts := make([]string, symbol.Arity)
	for i := range sorts {
		sorts[i] = smtSort(i < len(symbol.sample) && symbol.sample[i].isInteger())
	}
	return strings.Join(sorts, " ")
}

func smtVariables(variables []*Node) string {
	sorted := make([]string, len(variables))
	for i, variable := range variables {
		sorted[i] = "(?" + variable.Name + " " + smtSort(variable.Integer) + ")"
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
	case n.choice != nil:
		w.apply(n.Symbol.Builtin, n.choice)
	case n.Kind == Call:
		w.apply(cmp.Or(n.Symbol.Builtin, n.Symbol.Name), n.Args)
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
