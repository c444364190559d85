package engine

import (
	"fmt"
	"math"
	"slices"

	"rwx/term"
)

// The primitives that make terms, directly or by a strategy.

func count(value any) int {
	n := value.(int)
	if n < 0 || n > maxFresh {
		panic(fmt.Errorf("the count or rank %d is outside the limit of 0 to %d", n, maxFresh))
	}
	return n
}

func fresh(a *activation, args []any) any {
	variables := make([]opaque, count(args[1]))
	for i := range variables {
		variables[i] = opaque{a.frame.Fresh(args[0].(string), 1)}
	}
	return variables
}

func freshVariable(a *activation, args []any) any {
	return opaque{a.frame.Fresh(args[0].(string), count(args[1]))}
}

func freshSymbol(a *activation, args []any) any {
	return opaque{a.run.store.FreshSymbol(args[0].(string), count(args[1]))}
}

func symbol(a *activation, args []any) any {
	return opaque{a.run.store.Symbol(args[0].(string), count(args[1]))}
}

func build(a *activation, args []any) any {
	store := a.run.store
	op, values := store.Signature().Operator(args[0].(string)), args[1:]
	operands := a.terms(values...)
	if !op.Variadic() && len(values) == len(op.Params) {
		operands = make([]*term.Term, len(values))
		for i, value := range values {
			if op.Params[i].List {
				operands[i] = store.List(a.terms(value)...)
			} else {
				operands[i] = a.single(value)
			}
		}
	}
	if err := op.Check(operands); err != nil {
		panic(err)
	}
	return opaque{store.Make(op, operands...)}
}

// replace puts the third term wherever the second occurs in the first, with its variables free.
func replace(a *activation, args []any) any {
	store, whole, old, replacement := a.run.store, termOf(args[0]), termOf(args[1]), termOf(args[2])
	hole := store.Variable("", 0)
	done := map[*term.Term]*term.Term{}
	var cut func(*term.Term) *term.Term
	cut = func(t *term.Term) *term.Term {
		switch {
		case store.Equal(t, old):
			return hole
		case t.Size() <= min(old.Size(), math.MaxInt32-1) || !hasAllFree(t, old): // sizes stop growing at MaxInt32
			return t
		case done[t] == nil:
			inner := slices.Clone(store.RenameApart(t, old.Free()).Args())
			for i := range inner {
				inner[i] = cut(inner[i])
			}
			done[t] = store.Make(t.Op(), inner...)
		}
		return done[t]
	}
	return opaque{store.Substitute(cut(whole), []*term.Term{hole}, []*term.Term{replacement})}
}

// rewrite makes the whole condition fail if the strategy does.
func rewrite(a *activation, args []any) any {
	t := termOf(args[1])
	result := a.run.aside(args[0].(string), t)
	if result == nil {
		a.failed, result = true, t
	}
	return opaque{result}
}

func succeeds(a *activation, args []any) any {
	return a.run.aside(args[0].(string), termOf(args[1])) != nil
}

// every lists the results of all the rules of a table that apply at the root, where a strategy would take the first.
func every(a *activation, args []any) any {
	var results []*term.Term
	for _, rule := range a.run.set.tables[args[0].(string)] {
		if rule.kind.IsLaw() {
			continue
		}
		if result := a.run.aside(rule.Name, termOf(args[1])); result != nil {
			results = append(results, result)
		}
	}
	return wrap(results)
}

// collect lists, once each, the results of a strategy on all the subterms where it succeeds.
// A bound variable in them is never one of the terms' free variables.
func collect(a *activation, args []any) any {
	var results []*term.Term
	subjects := a.terms(args[1:]...)
	free := a.run.store.List(subjects...).Free()
	var visit func(*term.Term) bool
	visit = func(t *term.Term) bool {
		if t.Op() == term.List {
			return true
		}
		if t.Size() > smallTree && !a.run.succeedsInside(args[0].(string), t) {
			return false
		}
		if apart := a.run.store.RenameApart(t, free); apart != t {
			term.Walk(visit, apart)
			return false
		}
		if result := a.run.aside(args[0].(string), t); result != nil && !slices.Contains(results, result) {
			results = append(results, result)
		}
		return true
	}
	term.Walk(visit, subjects...)
	return wrap(results)
}

// succeedsInside keeps collect from searching, again and again, a large term where there is nothing to find.
func (r *Run) succeedsInside(strategy string, t *term.Term) bool {
	key := usesKey{strategy, t}
	found, known := r.fruitful[key]
	if !known {
		found = t.Op() != term.List && r.aside(strategy, t) != nil ||
			slices.ContainsFunc(t.Args(), func(arg *term.Term) bool { return r.succeedsInside(strategy, arg) })
		r.fruitful[key] = found
	}
	return found
}
