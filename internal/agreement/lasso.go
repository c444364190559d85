package agreement

import (
	"fmt"
	"slices"
	"strings"

	"rwx/internal/eval"
	"rwx/internal/instance"
	"rwx/term"
)

// lassoStrategy reads time as finitely many instants. The others read it as the natural numbers, which no instance lists.
const lassoStrategy = "toSearch"

// timed marks the symbols that have a column of instants.
const timed = "$$"

func mentionsInstants(formula *term.Term) (found bool) {
	term.Walk(func(t *term.Term) bool {
		found = found || t.Is("timeline") || t.Kind() == term.Symbol && strings.Contains(t.Name(), timed)
		return !found
	}, formula)
	return found
}

// unrolled adds to an instance the symbols of rules/lasso.toml, with enough laps for the past operators of the formula.
func unrolled(lasso *instance.Instance, formula *term.Term) *instance.Instance {
	in, states := lasso.Clone(), max(len(lasso.States), 1)
	period := states - in.Loop
	count := states + period*eval.PastDepth(formula)
	var instants []int
	for i := range count {
		instants = append(instants, in.Named(fmt.Sprint("Time", timed, i)))
	}
	add := func(symbol string, tuple ...int) { in.Relations[symbol] = append(in.Relations[symbol], tuple) }
	const time, everInUniv = "Time" + timed, "univ" + timed
	in.States, in.Loop, in.TopLevel = nil, 0, []string{everInUniv}
	in.Relations[time+"next"] = nil
	add(time+"first", instants[0])
	add(time+"back", instants[count-1], instants[count-period])
	for i, instant := range instants {
		for _, later := range instants[i:] {
			add(time+"upto", instant, later)
		}
		if i > 0 {
			add(time+"next", instants[i-1], instant)
		}
		if i >= count-period {
			add(time+"loop", instant)
		}
		state := min(i, lasso.Loop+max(i-lasso.Loop, 0)%period)
		for _, atom := range lasso.Univ(state) {
			add(everInUniv, atom)
		}
		if len(lasso.States) > 0 {
			stamp(in.Relations, lasso.States[state], instant)
		}
	}
	return in
}

// stamp adds the tuples of a state to the symbols that have the instant in front.
func stamp(relations, state instance.Relations, instant int) {
	for symbol, value := range state {
		stamped := relations[symbol+timed]
		for _, tuple := range value {
			stamped = append(stamped, slices.Concat(instance.Tuple{instant}, tuple))
		}
		relations[symbol+timed] = stamped
	}
}
