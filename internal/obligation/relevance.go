package obligation

import (
	"slices"

	"rwx/internal/problem"
	"rwx/term"
)

// relevant selects assumptions as SInE does (Hoder and Voronkov, 2011). A symbol calls for an assumption
// if it is within the tolerance of being its rarest; the goal's symbols call first, then those of each assumption chosen.
func relevant(assumptions []problem.Assumption, goal *term.Term, tolerance float64) []problem.Assumption {
	symbols, occurrences := make([][]*term.Term, len(assumptions)), map[*term.Term]int{}
	for i, assumption := range assumptions {
		symbols[i] = symbolsOf(assumption.Formula)
		for _, symbol := range symbols[i] {
			occurrences[symbol]++
		}
	}
	callsFor, chosen := map[*term.Term][]int{}, make([]bool, len(assumptions))
	for i, own := range symbols {
		if chosen[i] = len(own) == 0; chosen[i] {
			continue
		}
		rarest := slices.MinFunc(own, func(a, b *term.Term) int { return occurrences[a] - occurrences[b] })
		for _, symbol := range own {
			if float64(occurrences[symbol]) <= tolerance*float64(occurrences[rarest]) {
				callsFor[symbol] = append(callsFor[symbol], i)
			}
		}
	}
	for queue := symbolsOf(goal); len(queue) > 0; queue = queue[1:] {
		for _, i := range callsFor[queue[0]] {
			if !chosen[i] {
				chosen[i], queue = true, append(queue, symbols[i]...)
			}
		}
		delete(callsFor, queue[0])
	}
	var selected []problem.Assumption
	for i, assumption := range assumptions {
		if chosen[i] {
			selected = append(selected, assumption)
		}
	}
	return selected
}

func symbolsOf(formula *term.Term) []*term.Term {
	var symbols []*term.Term
	term.Walk(func(t *term.Term) bool {
		if t.Kind() == term.Symbol {
			symbols = append(symbols, t)
		}
		return true
	}, formula)
	return symbols
}
