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
	variable, symbol := a.demandedSymbol(pattern)
	if symbol == nil {
		return all
	}
	if indexed := [3]*term.Term{pattern, variable}; r.bySymbol[indexed] == nil {
		r.bySymbol[indexed] = all
		for _, assumption := range all {
			term.Walk(func(t *term.Term) bool {
				if key := [3]*term.Term{pattern, variable, t}; isConstant(t) {
					r.bySymbol[key] = append(r.bySymbol[key], assumption)
				}
				return true
			}, partFor(variable, pattern, assumption))
		}
	}
	return r.bySymbol[[3]*term.Term{pattern, variable, symbol}]
}

// partFor returns a part of t that holds what the variable takes if the pattern matches t.
func partFor(variable, pattern, t *term.Term) *term.Term {
	op := pattern.Op()
	if op == nil || op != t.Op() || op == term.List || op.Associative || op.Commutative || op.Nested || op.Binder {
		return t
	}
	at := slices.IndexFunc(pattern.Args(), func(arg *term.Term) bool { return arg.HasFree(variable) })
	if len(pattern.Args()) != len(t.Args()) || slices.ContainsFunc(op.Params, func(p term.Param) bool { return p.List }) {
		return t
	}
	return partFor(variable, pattern.Arg(at), t.Arg(at))
}

// demandedSymbol returns a variable that the pattern shares with the rule's `from` and a symbol in its value,
// or failing that an operator without parameters, or nil.
func (a *activation) demandedSymbol(pattern *term.Term) (variable, symbol *term.Term) {
	if a.rule.From == nil {
		return nil, nil
	}
	for _, v := range pattern.Free() {
		if slot, _ := a.rule.slot(v.Name()); !slot.List && slices.Contains(a.rule.From.Free(), v) {
			t := a.frame.Term(slot.Index)
			for len(t.Args()) > 0 {
				t = t.Arg(0)
			}
			if t.Kind() == term.Symbol {
				return v, t
			} else if isConstant(t) {
				variable, symbol = v, t
			}
		}
	}
	return variable, symbol
}

func isConstant(t *term.Term) bool {
	return t.Kind() == term.Symbol || t.Op() != nil && len(t.Op().Params) == 0
}
