package alloy

import (
	"slices"

	"rwx/internal/alloy/check"
	"rwx/internal/alloy/syntax"
	"rwx/term"
)

// operators names the operator of rules/alloy.toml for each that is lowered operand by operand.
var operators = map[syntax.Op]string{
	check.Iden: "iden", syntax.IntMin: "intMin", syntax.IntMax: "intMax", syntax.IntNext: "intNext",

	syntax.Union: "union", syntax.Difference: "difference", syntax.Intersection: "intersection",
	syntax.Override: "override", syntax.Join: "dot", syntax.Arrow: "product", syntax.SeqOf: "product",
	syntax.DomainRestrict: "domainRestriction", syntax.RangeRestrict: "rangeRestriction", syntax.Prime: "prime",
	syntax.Transpose: "transpose", syntax.Closure: "closure", syntax.ReflexiveClosure: "reflexiveClosure",

	syntax.Cardinality: "cardinality", syntax.Less: "less", syntax.LessEqual: "atMost",
	syntax.Add: "intAdd", syntax.Subtract: "intSub", syntax.Multiply: "intMul", syntax.Divide: "intDiv",
	syntax.Remainder: "intRem", syntax.ShiftLeft: "shiftLeft", syntax.ShiftRight: "shiftRight",
	syntax.ShiftLogical: "shiftRightUnsigned",

	syntax.In: "in", syntax.Equal: "equals", syntax.Disjoint: "disjoint",
	syntax.IsNo: "no", syntax.IsSome: "some", syntax.IsLone: "lone", syntax.IsOne: "one",
	syntax.Not: "not", syntax.And: "and", syntax.Or: "or", syntax.Iff: "iff", syntax.Implies: "implies",

	syntax.Always: "always", syntax.Eventually: "eventually", syntax.After: "after",
	syntax.Historically: "historically", syntax.Once: "once", syntax.Before: "before",
	syntax.Until: "until", syntax.Releases: "releases", syntax.Since: "since", syntax.Triggered: "triggered",

	syntax.ForAll: "all", syntax.ForNo: "noneOf", syntax.ForSome: "someOf", syntax.ForLone: "loneOf",
	syntax.ForOne: "oneOf", syntax.Sum: "sum", syntax.Comprehension: "comprehension",
}

func (l *lowering) expression(e *check.Expr) *term.Term {
	switch e.Op {
	case check.SigRef:
		return l.sig(e.Sig)
	case check.FieldRef:
		return l.field(e.Field)
	case check.VarRef:
		return l.values[e.Var]
	case check.Call:
		return l.call(e)
	case syntax.Let:
		return l.let(e.Decls, e.Args[0])
	case syntax.Conditional:
		return l.conditional(e.Args[0], e.Args[1], e.Args[2])
	case syntax.TotalOrder:
		return l.totalOrder(e)
	case syntax.Number:
		return l.apply("integerAtom", l.apply("literal", l.store.Number(e.Value)))
	case syntax.String:
		l.strings[e.Text] = true
		return l.apply("string", l.store.Text(e.Text))
	case syntax.Braces:
		return l.lower(e.Args[0])
	case syntax.MultOf:
		return l.relation(e.Args[0])
	case syntax.SumOf, check.AsSet:
		return l.apply("integerAtom", l.integer(e.Args[0]))
	case syntax.Greater:
		return l.apply("less", l.integer(e.Args[1]), l.integer(e.Args[0]))
	case syntax.GreaterEqual:
		return l.apply("atMost", l.integer(e.Args[1]), l.integer(e.Args[0]))
	}
	if len(e.Decls) > 0 {
		return l.binder(e)
	}
	return l.operation(e)
}

func (l *lowering) operation(e *check.Expr) *term.Term {
	switch {
	case e.Op == syntax.In && e.Args[1].HasMultiplicity():
		left := l.relation(e.Args[0])
		multiplicity, bound := l.bound(e.Args[1])
		return l.apply("bounded", left, multiplicity, bound)
	case e.Op == check.Iden && l.varying[nil]:
		return l.varyingIden()
	case e.Op == syntax.ReflexiveClosure && l.varying[nil]:
		return l.apply("union", l.varyingIden(), l.apply("closure", l.relation(e.Args[0])))
	case e.Op == syntax.Union && len(summands(e)) > longUnion:
		return l.union(each(summands(e), l.relation))
	case e.TakesIntegers():
		return l.apply(operators[e.Op], each(e.Args, l.integer)...)
	}
	return l.apply(operators[e.Op], each(e.Args, l.relation)...)
}

// summands returns the operands of a chain of unions.
func summands(e *check.Expr) (parts []*check.Expr) {
	for ; e.Op == syntax.Union; e = e.Args[0] {
		parts = append(parts, e.Args[1])
	}
	parts = append(parts, e)
	slices.Reverse(parts)
	return parts
}

// conditional takes its sort from its first branch, so `c => #A else none` sums the second.
func (l *lowering) conditional(condition, then, otherwise *check.Expr) *term.Term {
	switch test, first := l.lower(condition), l.lower(then); {
	case isFormula(first):
		return l.apply("ifThenElse", test, first, l.lower(otherwise))
	case isInteger(first):
		return l.apply("integerConditional", test, first, l.integer(otherwise))
	default:
		return l.apply("conditional", test, first, l.relation(otherwise))
	}
}

var multiplicities = map[syntax.Mult]string{
	syntax.Set: "anyNumber", syntax.Some: "atLeastOne", syntax.Lone: "atMostOne", syntax.One: "exactlyOne",
}

func (l *lowering) multiplicity(written syntax.Mult) *term.Term {
	return l.apply(multiplicities[written])
}

// bound lowers an expression where its multiplicities have force.
func (l *lowering) bound(e *check.Expr) (multiplicity, bound *term.Term) {
	if e.Op == syntax.MultOf {
		return l.multiplicity(e.Right), l.relation(e.Args[0])
	}
	return l.multiplicity(syntax.Set), l.arrows(e)
}

func (l *lowering) arrows(e *check.Expr) *term.Term {
	switch {
	case !e.HasMultiplicity():
		return l.relation(e)
	case e.Op == syntax.SeqOf:
		return l.apply("sequence", l.arrows(e.Args[1]))
	}
	return l.apply("arrow", l.arrows(e.Args[0]), l.multiplicity(e.Left), l.multiplicity(e.Right), l.arrows(e.Args[1]))
}
