package check

import (
	"fmt"
	"slices"

	"rwx/internal/alloy/syntax"
	"rwx/internal/alloy/types"
)

// call applies the function of e to arguments. The call is pending, and so far ill-typed,
// until there are enough of them and they fit.
func call(e Expr, args ...*Expr) *Expr {
	function := e.Func
	misfit := function.firstMisfit(args)
	if len(args) == len(function.Params) && misfit < 0 {
		e.Op = Call
		return build(e, args...)
	}
	e.Op, e.Args, e.start = pendingCall, args, e.Pos
	e.problem = &problem{e.Pos, func() string {
		if len(args) < len(function.Params) {
			return fmt.Sprintf("%q takes %s in square brackets, and is given %d", function.Name, count(len(function.Params), "argument"), len(args))
		}
		param := function.Params[misfit]
		return fmt.Sprintf("the parameter %s of %q is %s, but the argument is %s", param.Name, function.Name, param.Type, args[misfit].Type)
	}}
	return &e
}

// firstMisfit returns the index of an argument that cannot be a value of its parameter, or -1.
func (f *Func) firstMisfit(args []*Expr) int {
	for i, arg := range args {
		param := f.Params[i].Type
		if !arg.Type.SharesArity(param) || arg.Type.HasTuple() && param.HasTuple() && !arg.Type.Overlaps(param) {
			return i
		}
	}
	return -1
}

// resultType narrows a result such as `set r.univ` by the types of the arguments.
func (f *Func) resultType(args []types.Type) types.Type {
	if f.result == nil {
		return types.Formula
	}
	declared := f.result.Type.Relation()
	d := deduction{map[*Var]types.Type{}, map[*Expr]types.Type{}}
	for i, param := range f.Params {
		d.vars[param] = args[i].WithAritiesOf(param.Type)
	}
	if deduced := d.typeOf(f.result); !deduced.IsInteger() && deduced.Arity() == declared.Arity() {
		return deduced
	}
	return declared
}

// deduction types an expression anew, with other types for its variables.
type deduction struct {
	vars  map[*Var]types.Type
	known map[*Expr]types.Type
}

func (d deduction) typeOf(e *Expr) types.Type {
	if _, ok := d.known[e]; !ok {
		d.known[e] = d.deduce(e)
	}
	return d.known[e]
}

func (d deduction) deduce(e *Expr) types.Type {
	for _, decl := range e.Decls {
		for _, v := range decl.Vars {
			d.vars[v] = d.typeOf(decl.Bound)
		}
	}
	switch {
	case e.Op == VarRef && d.vars[e.Var].IsValid():
		return d.vars[e.Var]
	case e.Op == syntax.Comprehension:
		return tupleType(e.Decls, d.typeOf)
	}
	args := make([]types.Type, len(e.Args))
	for i, arg := range e.Args {
		args[i] = d.typeOf(arg)
	}
	if slices.ContainsFunc(args, func(t types.Type) bool { return !t.IsValid() }) {
		return e.Type
	}
	return e.typeFrom(args)
}
