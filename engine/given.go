package engine

import (
	"slices"

	"rwx/term"
)

// fewAssumptions is the most candidates that are tried without a look at their symbols.
const fewAssumptions = 16

// assumptionsFor narrows the assumptions to those that have a symbol which the match so far demands of them.
func (a *activation) assumptionsFor(pattern *term.Term) []*term.Term {
	r := a.run
	all := r.given.candidates(pattern)
	if len(all) <= fewAssumptions {
		return all
	}
	symbol := a.demandedSymbol(pattern)
	if symbol == nil {
		return all
	}
	if indexed := [2]*term.Term{pattern}; r.bySymbol[indexed] == nil {
		r.bySymbol[indexed] = all
		for _, assumption := range all {
			term.Walk(func(t *term.Term) bool {
				if key := [2]*term.Term{pattern, t}; t.Kind() == term.Symbol {
					r.bySymbol[key] = append(r.bySymbol[key], assumption)
				}
				return true
			}, assumption)
		}
	}
	return r.bySymbol[[2]*term.Term{pattern, symbol}]
}

// demandedSymbol returns a symbol in the value of a variable that the pattern shares with the rule's `from`, or nil.
func (a *activation) demandedSymbol(pattern *term.Term) *term.Term {
	if a.rule.From == nil {
		return nil
	}
	for _, v := range pattern.Free() {
		if slot, _ := a.rule.slot(v.Name()); !slot.List && slices.Contains(a.rule.From.Free(), v) {
			t := a.frame.Term(slot.Index)
			for len(t.Args()) > 0 {
				t = t.Arg(0)
			}
			if t.Kind() == term.Symbol {
				return t
			}
		}
	}
	return nil
}
