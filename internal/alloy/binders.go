package alloy

import (
	"rwx/internal/alloy/check"
	"rwx/internal/alloy/syntax"
	"rwx/internal/source"
	"rwx/term"
)

// binder lowers a quantifier, a sum or a comprehension.
func (l *lowering) binder(e *check.Expr) *term.Term {
	defer l.leave(len(l.inScope))
	var variables, constraints []*term.Term
	overAtoms := true
	for _, decl := range e.Decls {
		multiplicity, bound := l.bound(decl.Bound)
		declared := each(decl.Vars, l.bind)
		for _, variable := range declared {
			constraints = append(constraints, l.apply("bounded", variable, multiplicity, bound))
		}
		if decl.Disjoint && len(declared) > 1 {
			constraints = append(constraints, l.apply("disjoint", declared...))
		}
		variables = append(variables, declared...)
		overAtoms = overAtoms && multiplicity == l.multiplicity(syntax.One)
	}
	list, declaration := l.store.List(variables...), l.apply("and", constraints...)
	switch body := e.Args[0]; {
	case e.Op == syntax.Sum:
		return l.apply("sum", list, declaration, l.integer(body))
	case e.Op == syntax.ForLone && overAtoms:
		return l.apply("lone", l.apply("comprehension", list, declaration, l.lower(body)))
	case e.Op == syntax.ForOne && overAtoms:
		return l.apply("one", l.apply("comprehension", list, declaration, l.lower(body)))
	default:
		return l.apply(operators[e.Op], list, declaration, l.lower(body))
	}
}

func (l *lowering) forAllAtoms(atom, set, body *term.Term) *term.Term {
	return l.apply("all", l.store.List(atom), l.apply("bounded", atom, l.multiplicity(syntax.One), set), body)
}

// let binds its names in sequence. Only a relation can be a variable's value, so a formula or
// an integer takes the place of its name.
func (l *lowering) let(decls []check.Decl, body *check.Expr) *term.Term {
	if len(decls) == 0 {
		return l.lower(body)
	}
	defer l.leave(len(l.inScope))
	name, value := decls[0].Vars[0], l.lower(decls[0].Bound)
	l.references.bind(decls[0].Vars, []*check.Expr{decls[0].Bound})
	if isFormula(value) || isInteger(value) || value.Is("integerAtom") {
		l.values[name] = value
		return l.let(decls[1:], body)
	}
	variable := l.bind(name)
	return l.withValues([]*term.Term{variable}, []*term.Term{value}, l.let(decls[1:], body))
}

func (l *lowering) withValues(variables, values []*term.Term, body *term.Term) *term.Term {
	switch {
	case len(variables) == 0:
		return body
	case isFormula(body):
		return l.apply("let", l.store.List(variables...), l.store.List(values...), body)
	case isInteger(body):
		return l.apply("integerValue", l.withValues(variables, values, l.apply("integerAtom", body)))
	}
	return l.apply("letRelation", l.store.List(variables...), l.store.List(values...), body)
}

func (l *lowering) call(e *check.Expr) *term.Term {
	args := each(e.Args, l.relation)
	if body := l.body(e); body.term != nil {
		l.references.set(e, body.reference)
		return l.withValues(each(e.Func.Params, func(param *check.Var) *term.Term { return l.values[param] }), args, body.term)
	}
	recursion := l.apply("recursion", l.store.Text(e.Func.Name), l.store.Number(max(e.Type.Arity(), 1)))
	if e.Type.IsFormula {
		return l.apply("some", recursion)
	}
	return recursion
}

// use is a function with what is known of its arguments.
type use struct {
	function   *check.Func
	references string
}

// body is what a function comes to. Only its parameters are free in it.
type body struct {
	term      *term.Term
	reference reference
}

// body returns the body for a call, and no term inside that body.
func (l *lowering) body(call *check.Expr) body {
	function := call.Func
	if l.calling[function] {
		return body{}
	}
	key := use{function, l.references.bind(function.Params, call.Args)}
	if known, found := l.bodies[key]; found || !l.hasRoomForCall() {
		return known
	}
	callers, lowered := l.names, l.lowered
	l.names, l.calling[function] = names{taken: map[string]bool{}}, true
	if l.references != nil {
		l.lowered = map[*check.Expr]*term.Term{}
	}
	for _, param := range function.Params {
		l.bind(param)
	}
	l.bodies[key] = body{l.lower(function.Body), l.references.of(function.Body)}
	l.names, l.lowered, l.calling[function] = callers, lowered, false
	return l.bodies[key]
}

func (l *lowering) hasRoomForCall() bool {
	switch {
	case l.depth > maxDepth:
		l.tooDeep = source.Errorf(l.site, "calls are nested deeper than the limit of %d levels", syntax.MaxDepth)
	case l.references != nil && len(l.bodies) > maxUses:
		l.tooDeep = source.Errorf(l.site, "a model with pred/totalOrder has more different calls than the limit of %d", maxUses)
	}
	return l.tooDeep == nil
}
