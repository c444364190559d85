package verify

import (
	"slices"

	"rwx/term"
)

// This file holds what the front end guarantees of Alloy terms. A rule need not be right on other terms.

// hasDeclarations reports whether the operator's second argument declares its variables.
func hasDeclarations(op *term.Operator) bool {
	return op.Binder && len(op.Params) > 2 && op.Params[0].Sort == exprSort && op.Params[1].Sort == formulaSort
}

// bindsAtoms reports whether each of the operator's variables is a single atom.
func bindsAtoms(op *term.Operator) bool {
	return slices.Contains([]string{"comprehension", "sum", "field", "definedField"}, op.Name)
}

// takesBound reports whether an argument is read as a bound, whose arrows have multiplicities, and not as a value.
func takesBound(op *term.Operator, i int) bool {
	return op.Param(i).Sort == exprSort && (op.Name == "arrow" || i > 0 && op.Param(i-1).Sort == multiplicitySort)
}

// typing finds the arities of Alloy's relations. It does not trust the attribute `arity`, which is under test,
// for any operator that it knows.
type typing struct {
	declared func(*term.Term) int  // the attribute
	defined  func(*term.Term) bool // whether the operator's meaning allows its arguments
	known    map[*term.Term]int
}

// illTyped is the arity of a term in which some arities do not fit. A term that is no relation has arity 0.
const illTyped = -1

func (y *typing) fits(terms ...*term.Term) bool {
	return !slices.ContainsFunc(terms, func(t *term.Term) bool { return y.arity(t) == illTyped })
}

func (y *typing) arity(t *term.Term) int {
	if t.IsName() {
		return t.Rank()
	} else if t.Op() == nil {
		return 0
	}
	arity, known := y.known[t]
	if !known {
		if arity = illTyped; y.fits(t.Args()...) && y.defined(t) {
			if n, fits := y.ofApplication(t); fits && (n > 0 || t.Sort() != exprSort) {
				arity = n
			}
		}
		y.known[t] = arity
	}
	return arity
}

func (y *typing) ofApplication(t *term.Term) (arity int, fits bool) {
	of := func(i int) int { return y.arity(t.Arg(i)) }
	switch t.Name() {
	case "union", "difference", "override", "intersection":
		return of(0), y.alike(t.Args()...)
	case "in", "equals", "disjoint":
		return 0, y.alike(t.Args()...)
	case "product":
		return of(0) + of(1), true
	case "arrow":
		return of(0) + of(3), true
	case "dot":
		return of(0) + of(1) - 2, true
	case "domainRestriction":
		return of(1), of(0) == 1
	case "rangeRestriction":
		return of(0), of(1) == 1
	case "transpose", "closure", "reflexiveClosure":
		return 2, of(0) == 2
	case "conditional":
		return of(1), of(1) == of(2)
	case "bounded", "meets":
		return 0, of(0) == of(2)
	case "totalOrder":
		return 0, of(0) == 1 && of(1) == 1 && of(2) == 2
	case "topLevel", "extends", "abstract":
		return 0, y.areSets(flatten(t.Args()))
	case "successor", "ahead", "stretch":
		return 1, y.areSets(t.Args())
	case "integerValue":
		return 0, of(0) == 1
	case "mutable":
		return of(0), t.Arg(0).Kind() == term.Symbol
	case "disjointField":
		return 0, of(0) > 1 && of(1) == 1
	case "member":
		return 0, areAtoms(components(t.Arg(0))) && len(components(t.Arg(0))) == of(1)
	case "termAt":
		return 0, areAtoms(t.Arg(0).Args())
	case "intOf":
		return 0, areAtoms(t.Args())
	case "singleton", "row":
		return len(t.Args()), areAtoms(t.Args())
	case "following", "preceding":
		return of(1) - len(t.Arg(0).Args()), areAtoms(t.Arg(0).Args())
	}
	if t.Op().Binder {
		return y.ofBinder(t)
	}
	if t.Sort() == exprSort {
		return y.declared(t), true
	}
	return 0, true
}

func (y *typing) ofBinder(t *term.Term) (arity int, fits bool) {
	of, variables := func(i int) int { return y.arity(t.Arg(i)) }, t.Bound()
	switch t.Name() {
	case "abstraction":
		return 0, len(variables) == 2
	case "field", "definedField":
		return 0, len(variables) == 1 && y.areSets(variables) && of(2) == 1 && of(1) == 1+of(len(t.Args())-1)
	case "let", "letRelation":
		return of(2), slices.EqualFunc(variables, t.Arg(1).Args(), func(x, value *term.Term) bool { return x.Rank() == y.arity(value) })
	case "loneOf", "oneOf":
		return 0, len(variables) > 0
	case "comprehension":
		return len(variables), y.areSets(variables)
	}
	if t.Sort() == exprSort {
		return y.declared(t), true
	}
	return 0, true
}

func (y *typing) alike(terms ...*term.Term) bool {
	return !slices.ContainsFunc(terms, func(t *term.Term) bool { return y.arity(t) != y.arity(terms[0]) })
}

func (y *typing) areSets(terms []*term.Term) bool {
	return !slices.ContainsFunc(terms, func(t *term.Term) bool { return y.arity(t) != 1 })
}

func areAtoms(points []*term.Term) bool {
	return !slices.ContainsFunc(points, func(t *term.Term) bool { return t.Is("tuple") })
}

func components(point *term.Term) []*term.Term {
	if point.Is("tuple") {
		return point.Args()
	}
	return []*term.Term{point}
}

func flatten(args []*term.Term) []*term.Term {
	var items []*term.Term
	for _, arg := range args {
		if arg.Op() == term.List {
			items = append(items, arg.Args()...)
		} else {
			items = append(items, arg)
		}
	}
	return items
}
