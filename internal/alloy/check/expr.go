package check

import (
	"slices"

	"rwx/internal/alloy/syntax"
	"rwx/internal/alloy/types"
)

// An expression is checked in two passes. The first, here, goes up and gives each overloaded name
// all its meanings. The second, resolve, goes down and keeps the one that the context can use.

func (s *scope) formula(written *syntax.Expr) *Expr {
	return asFormula(s.resolve(asFormula(s.expr(written)), types.Formula))
}

func (s *scope) integer(written *syntax.Expr) *Expr {
	return asInteger(s.resolve(asInteger(s.expr(written)), types.Number))
}

func (s *scope) relation(written *syntax.Expr) *Expr {
	e := asRelation(s.expr(written))
	return asRelation(s.resolve(e, e.Type.Relation()))
}

// settle resolves an expression that has no context to help.
func (c *checker) settle(e *Expr) *Expr { return c.resolve(e, e.Type) }

func (c *checker) limitDepth(pos syntax.Pos, change int) {
	if c.depth += change; c.depth > maxHeight {
		c.abort(pos.Errorf("this is nested deeper than the limit of %d levels", syntax.MaxDepth))
	}
}

func (s *scope) expr(written *syntax.Expr) *Expr {
	s.step(written.Pos)
	s.limitDepth(written.Pos, 1)
	defer s.limitDepth(written.Pos, -1)
	switch {
	case written.Op == syntax.Ident:
		return s.name(written.Text, written.Pos, nil)
	case written.Op == syntax.Join && written.Args[1].Op == syntax.Ident:
		left, right := s.expr(written.Args[0]), written.Args[1]
		return s.apply(left, s.name(right.Text, right.Pos, left), written.Pos)
	case written.Op == syntax.Let:
		return s.let(written)
	case len(written.Decls) > 0:
		return s.quantified(written)
	}
	args := make([]*Expr, len(written.Args))
	for i, arg := range written.Args {
		args[i] = s.expr(arg)
	}
	switch {
	case written.Op == syntax.Join:
		return s.apply(args[0], args[1], written.Pos)
	case written.Op == syntax.MultOf && written.Right == syntax.Set && args[0].constrains:
		return args[0]
	case written.Op == syntax.TotalOrder && s.module.file.identity != libraryIdentity("util/ordering"):
		s.program.WritesTotalOrder = true
	}
	return build(Expr{Op: written.Op, Pos: written.Pos, Text: written.Text, Value: written.Value,
		Left: written.Left, Right: written.Right, negated: written.Negated}, args...)
}

// apply checks left.right, which is a join, or passes an argument to a function or a macro.
func (s *scope) apply(left, right *Expr, pos syntax.Pos) *Expr {
	inner := right.unbraced()
	switch {
	case inner.Op == pendingMacro:
		return s.expand(inner.macro.with(left), right.Pos)
	case inner.Sig == builtinSigs["Int"] && left.Type.IsInteger():
		return left
	}
	if left = asRelation(left); right.problem != nil {
		right = inner // a function that is passed to a macro still waits for its arguments
	}
	if left.problem != nil || right.Op != choice {
		return build(Expr{Op: syntax.Join, Pos: pos}, left, right)
	}
	meanings := make([]*Expr, len(right.Args))
	for i, meaning := range right.Args {
		if meaning.Op == pendingCall && len(meaning.Args) < len(meaning.Func.Params) {
			meanings[i] = call(*meaning, append(slices.Clone(meaning.Args), left)...)
		} else {
			meanings[i] = build(Expr{Op: syntax.Join, Pos: pos}, left, meaning)
		}
	}
	return s.newChoice(right.Text, right.Pos, meanings)
}

func (s *scope) let(written *syntax.Expr) *Expr {
	defer s.unbindTo(s.locals)
	let := Expr{Op: syntax.Let, Pos: written.Pos}
	for _, decl := range written.Decls {
		value := withoutMultiplicity(s.settle(s.expr(decl.Bound)))
		if value.problem != nil {
			return failedAs(value.problem)
		}
		let.Decls = append(let.Decls, Decl{Vars: s.declare(decl.Names, value.Type), Bound: value})
	}
	return build(let, s.expr(written.Args[0]))
}

func (s *scope) quantified(written *syntax.Expr) *Expr {
	defer s.unbindTo(s.locals)
	binder := Expr{Op: written.Op, Pos: written.Pos}
	for _, decl := range written.Decls {
		bound := s.variableBound(written.Op, decl)
		if bound.problem != nil {
			return bound
		}
		if s.meta.unrolls(written, bound) {
			return s.unrolled(written, bound.Args[0])
		}
		binder.Decls = append(binder.Decls, Decl{Vars: s.declare(decl.Names, bound.Type), Bound: bound, Disjoint: decl.Disjoint})
	}
	if written.Op == syntax.Sum {
		return build(binder, s.integer(written.Args[0]))
	}
	return build(binder, s.formula(written.Args[0]))
}

func (s *scope) variableBound(binder syntax.Op, decl syntax.Decl) *Expr {
	bound := withDefaultMultiplicity(s.relation(decl.Bound))
	switch {
	case bound.problem != nil:
		return failedAs(bound.problem)
	case decl.Defined:
		return failed(bound.start, "a quantified variable is declared with a colon; let binds a name with =")
	case decl.Private || decl.DisjointBound:
		return failed(decl.Names[0].Pos, "a variable cannot be private or have disj after its colon")
	case binder != syntax.Sum && binder != syntax.Comprehension:
	case bound.Type.Arity() != 1:
		return failed(bound.start, "a comprehension or a sum ranges over a set, but this is %s", bound.Type)
	case bound.Right != syntax.One:
		return failed(bound.start, "a comprehension or a sum ranges over atoms, so %s is not allowed here", bound.Right)
	}
	return bound
}

func withDefaultMultiplicity(bound *Expr) *Expr {
	if bound.constrains || bound.Type.Arity() != 1 {
		return bound
	}
	return build(Expr{Op: syntax.MultOf, Right: syntax.One, Pos: bound.start}, bound)
}

func (e *Expr) unbraced() *Expr {
	for e.Op == syntax.Braces {
		e = e.Args[0]
	}
	return e
}

// find returns a part of a well-typed expression that is wanted, or nil.
func (e *Expr) find(wanted func(*Expr) bool) *Expr {
	if e.problem != nil {
		return nil
	}
	seen := map[*Expr]bool{}
	for stack := []*Expr{e}; len(stack) > 0; {
		part := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; seen[part] {
			continue
		}
		if wanted(part) {
			return part
		}
		seen[part], stack = true, append(stack, part.Args...)
		for _, decl := range part.Decls {
			stack = append(stack, decl.Bound)
		}
	}
	return nil
}
