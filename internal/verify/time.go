package verify

import (
	"errors"
	"slices"
	"strings"

	"rwx/internal/instance"
	"rwx/term"
)

// The translation of time speaks of instants, through operators and symbols that the evaluator does not know.
// This file gives them values: the atoms of a world are its instants, one for each state, in a row. The row
// goes on in a loop if the claim has a temporal operator or names the loop, and else it just ends.

const (
	timePrefix    = "Time$$"
	historySuffix = "$$" // of the symbol that holds a var symbol's values, with the instant in front
	leastInstants = 3
)

var instantOperators = []string{"now", "successor", "ahead", "stretch"}

var errEndless = errors.New("it speaks of infinitely many instants, which no test can list")

// isTimed reports whether a term speaks of instants.
func isTimed(t *term.Term) bool {
	return mentions(t, instantOperators...) || slices.ContainsFunc(symbolsOf(t), func(s *term.Term) bool { return strings.HasPrefix(s.Name(), timePrefix) })
}

// clock is a row of instants.
type clock struct {
	size, loop int
	loops      bool
}

// after returns the next instant, or -1 at the end of a row that does not loop.
func (c clock) after(t int) int {
	switch {
	case t+1 < c.size:
		return t + 1
	case c.loops:
		return c.loop
	}
	return -1
}

// meets reports whether time, going on from one instant, comes to another before it comes to the stop.
func (c clock) meets(from, wanted, stop int) bool {
	for range c.size {
		if from == stop || from == wanted || from < 0 {
			return from == wanted && from != stop
		}
		from = c.after(from)
	}
	return false
}

// timeRelations defines the symbols that start with timePrefix.
var timeRelations = map[string]func(c clock, state int, t []int) bool{
	"first": func(_ clock, _ int, t []int) bool { return t[0] == 0 },
	"next":  func(_ clock, _ int, t []int) bool { return t[1] == t[0]+1 },
	"upto":  func(_ clock, _ int, t []int) bool { return t[0] <= t[1] },
	"back":  func(c clock, _ int, t []int) bool { return t[0] == c.size-1 && t[1] == c.loop },
	"loop":  func(c clock, _ int, t []int) bool { return t[0] >= c.loop },
	"seen":  func(clock, int, []int) bool { return true },
	"succ":  func(c clock, _ int, t []int) bool { return t[1] == min(t[0]+1, c.size-1) },

	"now":       func(_ clock, state int, t []int) bool { return t[0] == state },
	"successor": func(c clock, _ int, t []int) bool { return t[1] == c.after(t[0]) },
	"ahead":     func(c clock, _ int, t []int) bool { return c.meets(t[0], t[1], -1) },
	"stretch":   func(c clock, _ int, t []int) bool { return c.meets(t[0], t[2], t[1]) },
}

func timeRelation(symbol *term.Term) func(clock, int, []int) bool {
	if name, ok := strings.CutPrefix(symbol.Name(), timePrefix); ok {
		return timeRelations[name]
	}
	return nil
}

// withInstants puts symbols in place of the operators on instants.
func (b *bench) withInstants(t *term.Term) *term.Term {
	return b.bottomUp(t, func(t *term.Term) *term.Term {
		if !slices.Contains(instantOperators, t.Name()) {
			return t
		}
		value := b.store.Symbol(timePrefix+t.Name(), len(t.Args())+1)
		if t.Is("now") {
			return b.apply("mutable", value)
		}
		for _, instant := range t.Args() {
			value = b.apply("dot", instant, value)
		}
		return value
	})
}

// timePremises says that the operands of the operators on instants are single instants, that a stretch comes to
// its end, and which instant is zero.
func (b *bench) timePremises(formula *term.Term) ([]*term.Term, error) {
	var premises []*term.Term
	var err error
	outermost := func(t *term.Term) bool {
		return !slices.ContainsFunc(t.Free(), func(v *term.Term) bool { return !formula.HasFree(v) })
	}
	term.Walk(func(t *term.Term) bool {
		switch {
		case t.Name() == timePrefix+"zero$":
			premises = append(premises, b.apply("member", t, b.store.Symbol(timePrefix+"first", 1)))
		case t.Kind() == term.Symbol && strings.HasPrefix(t.Name(), timePrefix) && timeRelation(t) == nil:
			err = errEndless
		case t.Op() != nil && slices.Contains(instantOperators, t.Name()):
			if t.Is("stretch") && outermost(t) {
				premises = append(premises, b.apply("in", t.Arg(1), b.apply("ahead", t.Arg(0))))
			}
			for _, instant := range t.Args() {
				if outermost(instant) {
					premises = append(premises, b.apply("one", instant))
				}
			}
		}
		return true
	}, formula)
	return premises, err
}

// inEveryState asks a formula of each state, since a rule may be applied under a temporal operator. Instants in a
// row know nothing of later laps of the loop, so a formula that speaks of them is asked only of the first states.
func (b *bench) inEveryState(formula *term.Term) *term.Term {
	switch {
	case !mentions(formula, append(slices.Clip(temporalOperators), "now")...):
		return formula
	case !isTimed(formula):
		return b.apply("always", formula)
	}
	whole := formula
	for range leastInstants - 1 {
		whole = b.apply("and", formula, b.apply("after", whole))
	}
	return whole
}

// history returns the values of a var symbol in all states, if the symbol stands for those.
func (w *world) history(symbol *term.Term, e *experiment) (instance.Relation, bool) {
	at := slices.IndexFunc(e.varying, func(v *term.Term) bool { return v.Name()+historySuffix == symbol.Name() && v.Rank()+1 == symbol.Rank() })
	if at < 0 || !e.timed {
		return nil, false
	}
	history := instance.Relation{}
	for state := range w.states {
		for _, tuple := range w.relation(e.varying[at], state, e) {
			history = append(history, append(instance.Tuple{state}, tuple...))
		}
	}
	return history, true
}
