package verify

import (
	"fmt"
	"slices"
	"strings"

	"rwx/internal/eval"
	"rwx/term"
)

// Counterexample is an application of a rule that is wrong, and the values for which it is.
type Counterexample struct {
	From  string   `json:"from,omitempty"` // none for a law
	To    string   `json:"to"`
	Given []string `json:"given,omitempty"`
	Flags []string `json:"flags,omitempty"`
	Scope []string `json:"scope,omitempty"`
	// Values holds the symbols, then the free points. Atoms are #1, #2, …; ?1, ?2, … are any distinct other points.
	Values  []Value `json:"values,omitempty"`
	Problem string  `json:"problem"`
}

// Value is what a name stands for in a counterexample.
type Value struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

func (c *Counterexample) String() string {
	var text strings.Builder
	row := func(label string, lines ...string) {
		for _, line := range lines {
			fmt.Fprintf(&text, "  %-7s %s\n", label, line)
			label = ""
		}
	}
	if c.From == "" {
		row("states", c.To)
	} else {
		row("from", c.From)
		row("to", c.To)
	}
	row("given", c.Given...)
	row("flags", c.Flags...)
	if len(c.Scope) > 0 {
		row("scope", strings.Join(c.Scope, ", "))
	}
	var values []string
	for _, v := range c.Values {
		values = append(values, v.Name+" = "+v.Value)
	}
	row("with", values...)
	row("but", c.Problem)
	return text.String()
}

func texts(terms []*term.Term) []string {
	var lines []string
	for _, t := range terms {
		lines = append(lines, t.String())
	}
	return lines
}

// describe returns the trial as a counterexample without values.
func (s *search) describe(problem string) *Counterexample {
	t := s.trial
	c := &Counterexample{To: t.right.String(), Given: texts(t.given), Flags: t.flags, Scope: texts(t.scope), Problem: problem}
	if t.left != nil {
		c.From = t.left.String()
	}
	return c
}

func (s *search) explain(w *world, note string) *Counterexample {
	s.shrink(w)
	c := s.describe(note)
	c.Values = s.symbolValues(w)
	if !s.choosing && note == "" {
		s.addWitness(c, w)
	}
	return c
}

// shrink empties each cell that the failure does not need.
func (s *search) shrink(w *world) {
	w.old.guess = nil
	for i := len(w.old.trail) - 1; i >= 0; i-- {
		if at := w.old.trail[i].cell; w.old.values[at] {
			w.old.values[at] = false
			if fails, _ := s.fails(w); !fails {
				w.old.values[at] = true
			}
		}
	}
}

func (s *search) symbolValues(w *world) []Value {
	var values []Value
	for _, symbol := range symbolsOf(s.formulaOf(s.claim)) {
		switch {
		case slices.Contains(s.fresh, symbol) || timeRelation(symbol) != nil || symbol.Name() == allAtoms:
		case slices.Contains(s.varying, symbol):
			for state := range w.states {
				values = append(values, Value{fmt.Sprintf("%s in state %d", symbol.Name(), state), w.tuples(symbol, state)})
			}
		default:
			values = append(values, Value{symbol.Name(), w.tuples(symbol, 0)})
		}
	}
	slices.SortStableFunc(values, func(a, b Value) int { return strings.Compare(a.Name, b.Name) })
	if w.states > 0 {
		values = append(values, Value{fmt.Sprintf("the state after %d", w.states-1), fmt.Sprint(w.loop)})
	}
	return values
}

// tuples writes out a symbol, each tuple with its pairs flattened.
func (w *world) tuples(symbol *term.Term, state int) string {
	var tuples []string
	for _, d := range w.old.trail {
		switch {
		case d.symbol != symbol || d.state != state:
		case d.leaves == "":
			return fmt.Sprint(w.old.values[d.cell])
		case w.old.values[d.cell]:
			tuples = append(tuples, strings.Join(w.leafNames(d.leaves), "->"))
		}
	}
	slices.Sort(tuples)
	return "{" + strings.Join(tuples, ", ") + "}"
}

func (w *world) leafNames(leaves string) []string {
	var names []string
	for _, leaf := range []byte(leaves) {
		if outsider := int(leaf) - (len(w.atoms) - w.spare); outsider >= 0 {
			names = append(names, fmt.Sprint("?", outsider+1))
		} else {
			names = append(names, w.atoms[leaf].String())
		}
	}
	return names
}

// addWitness finds values of the free points at which the claim fails, and says how. It excuses the claim wherever a
// predicate on those points holds: if the claim still fails when that holds everywhere but at one place, it fails there.
func (s *search) addWitness(c *Counterexample, w *world) {
	c.Problem = "it is false"
	if s.claim.left != nil {
		c.Problem = "the sides differ"
	}
	if s.varies {
		c.Problem += " in some state"
	}
	formula := s.formulaOf(s.claim)
	points := formula.Free()
	excused := s.predicate("excused$", points)
	formulas := []*term.Term{s.apply("or", formula, excused), s.apply("or", s.claim.right, excused)}
	// These only tell how many leaves each point has.
	for _, point := range points {
		formulas[1] = s.apply("or", formulas[1], s.apply("and", s.apply("false"), s.predicate("leaves$"+point.Name(), []*term.Term{point})))
	}
	formulas[1] = s.apply("or", formulas[1], s.apply("and", s.apply("false"), formula))
	e, err := s.compile(s.context, formulas...)
	if err != nil {
		return
	}
	failsAt := func(formula int, place func(leaves string) bool) bool {
		table := func(leaves []int) bool { return !place(canonicalLeaves(leaves, len(w.atoms))) }
		holds, err := e.holds(s.context, formula, w, map[*term.Term]eval.Table{excused.Arg(0): table})
		return !holds && err == nil
	}
	var asked []string
	failsAt(0, func(leaves string) bool { asked = append(asked, leaves); return false })
	slices.Sort(asked)
	for _, witness := range slices.Compact(asked) {
		if only := func(leaves string) bool { return leaves == witness }; failsAt(0, only) {
			c.Values = append(c.Values, e.pointValues(points, w.leafNames(witness))...)
			c.Problem = s.difference(!failsAt(1, only))
			return
		}
	}
}

func (e *experiment) pointValues(points []*term.Term, leaves []string) []Value {
	var values []Value
	for _, point := range points {
		at := slices.IndexFunc(e.program.Symbols(), func(s eval.Symbol) bool { return s.Term.Name() == "leaves$"+point.Name() })
		if at < 0 || e.program.Symbols()[at].Columns > len(leaves) {
			return nil
		}
		n := e.program.Symbols()[at].Columns
		value := strings.Join(leaves[:n], ", ")
		if leaves = leaves[n:]; n > 1 {
			value = "(" + value + ")"
		}
		values = append(values, Value{strings.TrimSuffix(point.Name(), "$"), value})
	}
	return values
}

func (s *search) difference(rightHolds bool) string {
	truthful, other := "to", "from"
	if !rightHolds {
		truthful, other = other, truthful
	}
	switch left := s.claim.left; {
	case left == nil:
		return "it is false"
	case s.trial.sort == formulaSort:
		return fmt.Sprintf("%q is true and %q is false", truthful, other)
	case s.trial.sort == relationSort:
		return fmt.Sprintf("%q relates %s to %s and %q does not", truthful, left.Arg(0), left.Arg(2), other)
	case left.Is("member"):
		return fmt.Sprintf("%q holds %s and %q does not", truthful, left.Arg(0), other)
	}
	return "the sides differ"
}
