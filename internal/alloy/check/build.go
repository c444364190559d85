package check

import (
	"fmt"

	"rwx/internal/alloy/syntax"
	"rwx/internal/alloy/types"
)

// maxHeight leaves room above the parser's limit for the nodes that checking adds.
const maxHeight = 2 * syntax.MaxDepth

// build completes a node from its operator and operands: it gets a type, or else a problem.
func build(e Expr, args ...*Expr) *Expr {
	e.Args, e.start, e.problem, e.ambiguous, e.weight, e.height = args, e.Pos, nil, false, e.penalty, 0
	for _, decl := range e.Decls {
		e.absorb(decl.Bound)
	}
	for i, arg := range args {
		e.absorb(e.checkOperand(i, arg))
	}
	if e.problem != nil {
		e.Type = types.Type{}
		return &e
	}
	if e.Op == syntax.DomainRestrict && namesOwnField(args[0].unbraced(), args[1].unbraced()) {
		return args[1]
	}
	e.Type = e.typeFrom(operandTypes(args))
	e.constrains = e.writesMultiplicity()
	switch {
	case !e.Type.IsValid():
		return failedAs(e.mismatch())
	case e.Type.MaxArity() > maxArity:
		return failed(e.Pos, "this relation has more columns than the limit of %d", maxArity)
	case e.height > maxHeight:
		return failed(e.Pos, "this is nested deeper than the limit of %d levels", syntax.MaxDepth)
	}
	return &e
}

func namesOwnField(sig, field *Expr) bool { return field.Op == FieldRef && field.Field.Sig == sig.Sig }

func (e *Expr) absorb(part *Expr) {
	if e.problem == nil {
		e.problem = part.problem
	}
	if e.Op != syntax.Braces && part.start.File == e.start.File {
		e.start.Offset = min(e.start.Offset, part.start.Offset)
	}
	e.ambiguous = e.ambiguous || part.ambiguous
	e.weight = min(e.weight+part.weight, maxSteps)
	e.height = max(e.height, part.height+1)
}

func (e *Expr) writesMultiplicity() bool {
	if e.Op == syntax.Arrow {
		return e.Left != syntax.Set || e.Right != syntax.Set || e.Args[0].constrains || e.Args[1].constrains
	}
	return e.Op == syntax.MultOf || e.Op == syntax.SeqOf
}

// checkOperand returns the operand, or a failure if it is of the wrong sort.
func (e *Expr) checkOperand(index int, arg *Expr) *Expr {
	isArrow := e.Op == syntax.Arrow || e.Op == syntax.SeqOf
	takesMultiplicity := e.Op == syntax.Braces || e.Op == syntax.In && index == 1 && !e.negated || isArrow && arg.Op != syntax.MultOf
	if !takesMultiplicity {
		arg = withoutMultiplicity(arg)
	}
	switch operandSort(e.Op, index) {
	case formulaSort:
		return asFormula(arg)
	case integerSort:
		return asInteger(arg)
	case relationSort:
		return asRelation(arg)
	default:
		return arg
	}
}

func operandTypes(args []*Expr) []types.Type {
	all := make([]types.Type, len(args))
	for i, arg := range args {
		all[i] = arg.Type
	}
	return all
}

func asFormula(e *Expr) *Expr  { return expect(e, e.Type.IsFormula, "a formula") }
func asInteger(e *Expr) *Expr  { return expect(e, e.Type.IsInteger(), "an integer") }
func asRelation(e *Expr) *Expr { return expect(e, e.Type.IsRelation(), "a set or a relation") }

func expect(e *Expr, fits bool, wanted string) *Expr {
	if fits || e.problem != nil {
		return e
	}
	return failedLazily(e.start, func() string { return fmt.Sprintf("expected %s, but this is %s", wanted, e.Type) })
}

func withoutMultiplicity(e *Expr) *Expr {
	if e.constrains {
		return failed(e.start, "a multiplicity is allowed only in a declaration or after in")
	}
	return e
}

func failed(pos syntax.Pos, format string, args ...any) *Expr {
	return failedLazily(pos, func() string { return fmt.Sprintf(format, args...) })
}

func failedLazily(pos syntax.Pos, describe func() string) *Expr {
	return failedAs(&problem{pos, describe})
}

func failedAs(cause *problem) *Expr {
	return &Expr{Op: illTyped, Pos: cause.pos, start: cause.pos, problem: cause}
}

func sigRef(sig *Sig, pos syntax.Pos) *Expr { return build(Expr{Op: SigRef, Sig: sig, Pos: pos}) }
func variable(v *Var, pos syntax.Pos) *Expr { return build(Expr{Op: VarRef, Var: v, Pos: pos}) }
func braced(inner *Expr, pos syntax.Pos) *Expr {
	return build(Expr{Op: syntax.Braces, Pos: pos}, inner)
}
