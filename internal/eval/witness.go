package eval

import (
	"context"
	"slices"

	"rwx/internal/instance"
	"rwx/term"
)

// Witness is a value of a quantified variable for which a formula fails.
type Witness struct {
	Variable *term.Term
	Value    instance.Relation // over the atoms of Alloy.Instance
	State    int               // where the variable is bound
}

// Witnesses returns values for the outer quantifiers that make a formula false, outermost first.
// It looks through connectives, lets, calls, always, eventually and after. A true formula has none.
func (e *Alloy) Witnesses(ctx context.Context, formula *term.Term) ([]Witness, error) {
	var w witnesses
	err := e.answer(ctx, formula, func() bool {
		w = witnesses{Alloy: e, visited: map[key]bool{}}
		w.explain(formula, no, place{})
		return e.holds(formula, place{}) != unknown
	})
	return w.list, err
}

type witnesses struct {
	*Alloy
	list    []Witness
	visited map[key]bool
}

// explain collects the witnesses of a formula, if it has the value.
func (w *witnesses) explain(t *term.Term, value truth, at place) bool {
	if w.holds(t, at) != value {
		return false
	}
	if k, _ := w.keyOf(t, at); !w.visited[k] {
		w.visited[k] = true
		w.explainParts(t, value, at)
	}
	return true
}

func (w *witnesses) explainParts(t *term.Term, value truth, at place) {
	switch {
	case t.Is("not"):
		w.explain(t.Arg(0), -value, at)
	case t.Is("and"), t.Is("or"):
		for _, part := range t.Args() {
			if w.explain(part, value, at) && t.Is("or") == (value == yes) {
				break
			}
		}
	case t.Is("implies"):
		if !w.explain(t.Arg(0), -value, at) || value == no {
			w.explain(t.Arg(1), value, at)
		}
	case t.Is("iff"):
		for _, part := range t.Args() {
			w.explain(part, w.holds(part, at), at)
		}
	case t.Is("ifThenElse"):
		w.explain(w.branch(t, at), value, at)
	case t.Is("let"):
		body, inner := w.enterLet(t, at)
		w.explain(body, value, inner)
	case t.Is("after"):
		w.explain(t.Arg(0), value, w.next(at))
	case t.Is("always") && value == no, t.Is("eventually") && value == yes:
		_ = slices.ContainsFunc(w.future(at), func(then place) bool { return w.explain(t.Arg(0), value, then) })
	case t.Is("all") && value == no, t.Is("someOf") && value == yes:
		w.explainBinder(t, value, at)
	case t.Is("noneOf") && value == no:
		w.explainBinder(t, yes, at)
	}
}

func (w *witnesses) explainBinder(binder *term.Term, body truth, at place) {
	s := w.newSearch(binder, body, func(at place) bool {
		for _, variable := range binder.Bound() {
			w.list = append(w.list, Witness{variable, w.export(at.contentOf(variable).value), w.state(at)})
		}
		w.explain(binder.Arg(2), body, at)
		return false
	})
	s.concrete = true
	s.run(at)
}
