package check

import (
	"fmt"
	"slices"

	"rwx/internal/alloy/syntax"
	"rwx/internal/alloy/types"
)

type sort int

const (
	anySort sort = iota
	formulaSort
	integerSort
	relationSort
)

var temporalConnectives = []syntax.Op{
	syntax.Always, syntax.Eventually, syntax.After, syntax.Historically, syntax.Once, syntax.Before,
	syntax.Until, syntax.Releases, syntax.Since, syntax.Triggered,
}

func operandSort(op syntax.Op, index int) sort {
	switch op {
	case syntax.Braces, syntax.Let:
		return anySort
	case syntax.Conditional:
		if index > 0 {
			return anySort
		}
		return formulaSort
	case syntax.Not, syntax.And, syntax.Or, syntax.Iff, syntax.Implies,
		syntax.ForAll, syntax.ForNo, syntax.ForSome, syntax.ForLone, syntax.ForOne, syntax.Comprehension:
		return formulaSort
	case syntax.Add, syntax.Subtract, syntax.Multiply, syntax.Divide, syntax.Remainder,
		syntax.ShiftLeft, syntax.ShiftRight, syntax.ShiftLogical, syntax.Sum, AsSet,
		syntax.Less, syntax.LessEqual, syntax.Greater, syntax.GreaterEqual:
		return integerSort
	}
	if slices.Contains(temporalConnectives, op) {
		return formulaSort
	}
	return relationSort
}

// typeFrom returns the type of the node if its operands have these types. It is invalid if they do not fit.
func (e *Expr) typeFrom(args []types.Type) types.Type {
	switch e.Op {
	case SigRef:
		return e.Sig.typ
	case FieldRef:
		return e.Field.Type
	case VarRef:
		return e.Var.Type
	case Iden:
		return types.Of(types.Univ, types.Univ)
	case syntax.String:
		return types.Of(types.String)
	case syntax.IntNext:
		return types.Of(types.Int, types.Int)
	case AsSet:
		return types.Of(types.Int)
	case syntax.Number, syntax.IntMin, syntax.IntMax, syntax.Cardinality, syntax.Sum, syntax.Add, syntax.Subtract,
		syntax.Multiply, syntax.Divide, syntax.Remainder, syntax.ShiftLeft, syntax.ShiftRight, syntax.ShiftLogical:
		return types.Number
	case syntax.SumOf:
		return provided(args[0].HasArity(1), types.Of(types.Int))
	case syntax.Braces, syntax.Let, syntax.Prime:
		return args[0]
	case syntax.Conditional:
		either := args[1].Union(args[2])
		either.IsFormula = args[1].IsFormula && args[2].IsFormula
		return either
	case syntax.Comprehension:
		return tupleType(e.Decls, func(bound *Expr) types.Type { return bound.Type })
	case Call:
		return e.Func.resultType(args)
	case syntax.In, syntax.Equal:
		return provided(args[0].SharesArity(args[1]), types.Formula)
	case syntax.Disjoint:
		return provided(len(args) >= 2 && unionOf(args).IsValid(), types.Formula)
	case syntax.TotalOrder:
		return provided(len(args) == 3 && args[0].HasArity(1) && args[1].HasArity(1) && args[2].HasArity(2), types.Formula)
	}
	return e.relationalType(args)
}

func (e *Expr) relationalType(args []types.Type) types.Type {
	switch e.Op {
	case syntax.Union, syntax.Override:
		return args[0].Union(args[1])
	case syntax.Difference:
		return args[0].WithAritiesOf(args[1])
	case syntax.Intersection:
		return args[0].Intersect(args[1])
	case syntax.Join:
		return args[0].Join(args[1])
	case syntax.Arrow, syntax.SeqOf:
		return args[0].Product(args[1])
	case syntax.DomainRestrict:
		return args[1].RestrictDomain(args[0])
	case syntax.RangeRestrict:
		return args[0].RestrictRange(args[1])
	case syntax.Transpose:
		return args[0].Transpose()
	case syntax.Closure:
		return args[0].Closure()
	case syntax.ReflexiveClosure:
		return provided(args[0].HasArity(2), types.Of(types.Univ, types.Univ))
	case syntax.MultOf:
		if e.Right == syntax.Set {
			return args[0].Relation()
		}
		return args[0].WithArity(1)
	}
	return types.Formula
}

func provided(condition bool, t types.Type) types.Type {
	if !condition {
		return types.Type{}
	}
	return t
}

func unionOf(all []types.Type) types.Type {
	union := all[0].Relation()
	for _, t := range all[1:] {
		union = union.Union(t)
	}
	return union
}

func tupleType(decls []Decl, typeOf func(bound *Expr) types.Type) types.Type {
	var tuple types.Type
	for _, decl := range decls {
		for range decl.Vars {
			if !tuple.IsValid() {
				tuple = typeOf(decl.Bound)
			} else if tuple.MaxArity() <= maxArity {
				tuple = tuple.Product(typeOf(decl.Bound))
			}
		}
	}
	return tuple
}

// mismatch explains why the node has no type although its operands have.
func (e *Expr) mismatch() *problem {
	at := func(pos syntax.Pos, format string, args ...any) *problem { return failed(pos, format, args...).problem }
	switch args := e.Args; e.Op {
	case syntax.Disjoint:
		return at(e.Pos, "disj takes two or more relations of one arity")
	case syntax.TotalOrder:
		return at(e.Pos, "pred/totalOrder takes a set, its first element and a binary relation")
	case syntax.Conditional:
		return at(e.start, "the branches do not match: one is %s, and the other is %s", args[1].Type, args[2].Type)
	case syntax.Join:
		return at(e.Pos, "cannot join %s with %s: one side must have two or more columns", args[0].Type, args[1].Type)
	case syntax.Transpose, syntax.Closure, syntax.ReflexiveClosure:
		return at(args[0].start, "%s needs a binary relation, but this is %s", e.Op, args[0].Type)
	case syntax.MultOf:
		return at(args[0].start, "the multiplicity %s needs a set, but this is %s", e.Right, args[0].Type)
	case syntax.SumOf, syntax.DomainRestrict:
		return at(args[0].start, "%s needs a set here, but this is %s", e.Op, args[0].Type)
	case syntax.RangeRestrict:
		return at(args[1].start, "%s needs a set here, but this is %s", e.Op, args[1].Type)
	default:
		return &problem{e.Pos, func() string {
			return fmt.Sprintf("the sides of %q differ in arity: the left is %s, and the right is %s", e.Op, args[0].Type, args[1].Type)
		}}
	}
}

// TakesIntegers tells whether the operands are summed to integers.
func (e *Expr) TakesIntegers() bool { return operandSort(e.Op, 0) == integerSort }
