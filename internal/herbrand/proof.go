package herbrand

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"rwx/internal/encode"
	"rwx/internal/sat"
)

// Proof is a checked refutation of a theory's axioms and negated goal.
type Proof struct {
	Used     []int // the indices of the problem's assumptions that it needs, ascending
	UsedGoal bool  // if not, the assumptions contradict each other

	theory     *encode.Theory
	grounding  *grounding
	refutation *sat.Refutation
}

// String lists the clauses that the proof uses, their ground instances, and the steps from those to falsity.
func (p *Proof) String() string {
	var clauses, instances, steps strings.Builder
	g, labels, numbers := p.grounding, map[*clause]string{nil: "equality"}, map[int]string{}
	for _, position := range p.refutation.Core {
		c := g.origins[position].clause
		if labels[c] == "" {
			labels[c] = "c" + strconv.Itoa(len(labels))
			fmt.Fprintf(&clauses, "%s. %s  [%s]\n", labels[c], c.literals, p.sourceOf(c))
		}
		numbers[position] = strconv.Itoa(len(numbers) + 1)
		fmt.Fprintf(&instances, "%s. %s  [%s]\n", numbers[position], g.clauseText(g.clauses[position]), labels[c])
	}
	for _, position := range slices.Sorted(maps.Keys(p.refutation.Steps)) {
		step := p.refutation.Steps[position]
		var premises []string
		for _, premise := range step.Premises {
			premises = append(premises, numbers[premise])
		}
		numbers[position] = strconv.Itoa(len(numbers) + 1)
		fmt.Fprintf(&steps, "%s. %s  [%s]\n", numbers[position], g.clauseText(step.Clause), strings.Join(premises, ", "))
	}
	return "% Clauses. A name with a $ is a Skolem function, or stands for a subformula.\n" + clauses.String() +
		"\n% Ground instances of the clauses and of the laws of equality.\n" + instances.String() +
		"\n% Consequences. Denying one makes unit propagation over its premises fail.\n" + steps.String()
}

func (p *Proof) sourceOf(c *clause) string {
	switch c.source {
	case fromGoal:
		return "negated " + encode.GoalName
	case fromDefinition:
		return "definition"
	}
	return p.theory.Axioms[c.source].Name
}

func (g *grounding) clauseText(lits []sat.Lit) string {
	texts := make([]string, len(lits))
	for i, l := range lits {
		atom := g.atoms[l.Var()]
		texts[i] = signed(g.text(atom, maxShownDepth), g.nodes[atom].symbol, l.Negated())
	}
	return disjoin(texts)
}

// maxShownDepth is where a term gives way to its number, since written out it can be exponentially long.
const maxShownDepth = 6

func (g *grounding) text(r ref, depth int) string {
	n := g.nodes[r]
	if depth == 0 && len(n.args) > 0 {
		return "#" + strconv.Itoa(int(r))
	}
	args := make([]string, len(n.args))
	for i, arg := range n.args {
		args[i] = g.text(arg, depth-1)
	}
	return call(n.symbol, args)
}
