package obligation_test

import (
	"slices"
	"strings"

	"rwx/internal/instance"
	"rwx/term"
)

// wordBudget bounds the steps that one formula may take.
const wordBudget = 200_000

// word evaluates first-order formulas on a lasso that is unrolled for ever. Its points are the natural numbers:
// each is an instant, and the least ones are also the atoms. Numbers above those stand for the integers.
type word struct {
	in     *instance.Instance
	laps   int
	truths map[string]bool

	values            map[*term.Term]int
	floor, steps      int
	gaveUp, undecided bool
}

func (w *word) satisfies(formula *term.Term) bool {
	text := formula.String()
	if truth, known := w.truths[text]; known {
		return truth
	}
	if w.values, w.floor, w.steps = map[*term.Term]int{}, w.in.Loop, 0; strings.Contains(text, "Time$$start") {
		w.floor = w.start()
	}
	truth := !w.witnessed(formula.Free(), nil, formula, false)
	if w.gaveUp = w.steps > wordBudget; !w.gaveUp {
		w.truths[text] = truth
	}
	return truth
}

func (w *word) period() int { return len(w.in.States) - w.in.Loop }

// start lies beyond a settled lap, for any formula of the generator.
func (w *word) start() int { return w.in.Loop + (w.laps+1)*w.period() + formulaDepth }

func (w *word) holds(t *term.Term) bool {
	if w.steps++; w.steps > wordBudget {
		return false
	}
	switch t.Name() {
	case "true", "and":
		return !slices.ContainsFunc(t.Args(), func(part *term.Term) bool { return !w.holds(part) })
	case "false", "or":
		return slices.ContainsFunc(t.Args(), w.holds)
	case "not":
		return !w.holds(t.Arg(0))
	case "implies":
		return !w.holds(t.Arg(0)) || w.holds(t.Arg(1))
	case "iff":
		return w.holds(t.Arg(0)) == w.holds(t.Arg(1))
	case "exists":
		return w.witnessed(t.Bound(), conjuncts(t.Arg(1)), nil, true)
	case "forall":
		if body := t.Arg(1); body.Is("implies") {
			return !w.witnessed(t.Bound(), conjuncts(body.Arg(0)), body.Arg(1), false)
		}
		return !w.witnessed(t.Bound(), nil, t.Arg(1), false)
	case "same":
		return w.point(t.Arg(0)) == w.point(t.Arg(1))
	case "member":
		return t.Arg(1).Is("univ") || t.Arg(1).Is("integers") && w.point(t.Arg(0)) >= len(w.in.Atoms)
	case "predicate":
		return w.predicate(t.Arg(0).Name(), w.points(t.Arg(1)))
	}
	panic("no meaning for " + t.String())
}

func conjuncts(t *term.Term) []*term.Term {
	if t.Is("and") {
		return t.Args()
	}
	return []*term.Term{t}
}

// witnessed looks for values that meet the premises and give the last formula, if any, the wanted truth. Beyond the
// values that are in use, and a few laps more, the word only repeats itself.
func (w *word) witnessed(variables, premises []*term.Term, last *term.Term, want bool) bool {
	var later []*term.Term
	for _, premise := range premises {
		if slices.ContainsFunc(premise.Free(), func(v *term.Term) bool { return slices.Contains(variables, v) }) {
			later = append(later, premise)
		} else if !w.holds(premise) {
			return false
		}
	}
	if len(variables) == 0 {
		return last == nil || w.holds(last) == want
	}
	v, horizon := variables[0], w.floor
	for _, value := range w.values {
		horizon = max(horizon, value)
	}
	defer func(outer int) { w.values[v] = outer }(w.values[v])
	for w.values[v] = range horizon + (w.laps+1)*w.period() + 4 {
		if w.steps++; w.steps <= wordBudget && w.witnessed(variables[1:], later, last, want) {
			return true
		}
	}
	return false
}

func (w *word) predicate(name string, points []int) bool {
	state := 0
	switch {
	case name == "Time$$seen":
		return true
	case name == "Time$$upto":
		return points[0] <= points[1]
	case strings.HasSuffix(name, "$$"):
		name, state, points = strings.TrimSuffix(name, "$$"), points[0], points[1:]
		if state >= w.in.Loop {
			state = w.in.Loop + (state-w.in.Loop)%w.period()
		}
	}
	relation, _ := w.in.Lookup(name, state)
	return slices.ContainsFunc(relation, func(tuple instance.Tuple) bool { return slices.Equal(tuple, points) })
}

func (w *word) points(list *term.Term) []int {
	points := make([]int, len(list.Args()))
	for i, arg := range list.Args() {
		points[i] = w.point(arg)
	}
	return points
}

func (w *word) point(t *term.Term) int {
	if t.Kind() == term.Variable {
		return w.values[t]
	}
	switch args := w.points(t.Arg(1)); t.Arg(0).Name() {
	case "Time$$zero":
		return 0
	case "Time$$succ":
		return args[0] + 1
	case "Time$$prev":
		return max(args[0]-1, 0)
	case "Time$$start":
		return w.start()
	}
	panic("no meaning for " + t.String())
}
