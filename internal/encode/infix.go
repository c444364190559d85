package encode

import "strings"

// dialect is the spelling of a format with infix connectives.
type dialect struct {
	truth, falsity string
	signs          map[Kind]string
	quantifier     func(kind Kind, variables []string) string
}

var tptp = dialect{
	truth: "$true", falsity: "$false",
	signs: map[Kind]string{Not: "~ ", Equal: " = ", And: " & ", Or: " | ", Implies: " => ", Iff: " <=> "},
	quantifier: func(kind Kind, variables []string) string {
		return map[Kind]string{Forall: "![", Exists: "?["}[kind] + strings.Join(variables, ", ") + "]: "
	},
}

var prover9 = dialect{
	truth: "$T", falsity: "$F",
	signs: map[Kind]string{Not: "- ", Equal: " = ", And: " & ", Or: " | ", Implies: " -> ", Iff: " <-> "},
	quantifier: func(kind Kind, variables []string) string {
		word := map[Kind]string{Forall: "all ", Exists: "exists "}[kind]
		return word + strings.Join(variables, " "+word) + " "
	},
}

func (t *Theory) tptp() string {
	w := infixWriter{dialect: tptp}
	for _, axiom := range t.statements() {
		w.statement("fof("+axiom.Name+", axiom,\n    ", axiom.Formula, ").\n")
	}
	w.statement("fof("+GoalName+", conjecture,\n    ", t.Goal, ").\n")
	return w.String()
}

func (t *Theory) prover9() string {
	w := infixWriter{dialect: prover9}
	w.WriteString("formulas(assumptions).\n")
	for _, axiom := range t.statements() {
		w.statement("  ", axiom.Formula, "\n    # label("+axiom.Name+").\n")
	}
	w.WriteString("end_of_list.\n\nformulas(goals).\n")
	w.statement("  ", t.Goal, "\n    # label("+GoalName+").\nend_of_list.\n")
	return w.String()
}

type infixWriter struct {
	strings.Builder
	dialect
}

func (w *infixWriter) statement(before string, formula *Node, after string) {
	w.WriteString(before)
	w.write(formula)
	w.WriteString(after)
}

func (w *infixWriter) write(n *Node) {
	switch {
	case n.Kind == Variable:
		w.WriteString(n.Name)
	case n.Kind == Call:
		w.call(n)
	case n.Kind == Equal:
		w.join(n.Args, w.signs[Equal], w.write)
	case n.Kind == Not:
		w.WriteString(w.signs[Not])
		w.operand(n.Args[0])
	case n.Kind == Forall || n.Kind == Exists:
		names := make([]string, len(n.Bound))
		for i, variable := range n.Bound {
			names[i] = variable.Name
		}
		w.WriteString(w.quantifier(n.Kind, names))
		w.enclosed(n.Args[0])
	case len(n.Args) > 0:
		w.join(n.Args, w.signs[n.Kind], w.operand)
	case n.Kind == And:
		w.WriteString(w.truth)
	default:
		w.WriteString(w.falsity)
	}
}

func (w *infixWriter) call(n *Node) {
	w.WriteString(n.Symbol.Name)
	if len(n.Args) > 0 {
		w.WriteByte('(')
		w.join(n.Args, ", ", w.write)
		w.WriteByte(')')
	}
}

// operand relies on no precedence, since provers disagree about it.
func (w *infixWriter) operand(n *Node) {
	if n.Kind == Call {
		w.write(n)
	} else {
		w.enclosed(n)
	}
}

func (w *infixWriter) enclosed(n *Node) { w.statement("(", n, ")") }

func (w *infixWriter) join(nodes []*Node, separator string, write func(*Node)) {
	for i, n := range nodes {
		if i > 0 {
			w.WriteString(separator)
		}
		write(n)
	}
}
