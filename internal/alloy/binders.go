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
	body := l.body(e.Func)
	if body != nil {
		return l.withValues(each(e.Func.Params, func(param *check.Var) *term.Term { return l.values[param] }), args, body)
	}
	recursion := l.apply("recursion", l.store.Text(e.Func.Name), l.store.Number(max(e.Type.Arity(), 1)))
	if e.Type.IsFormula {
		return l.apply("some", recursion)
	}
	return recursion
}

// body returns a function's body, in which only its parameters are free, or nil inside that body.
func (l *lowering) body(function *check.Func) *term.Term {
	if body, started := l.bodies[function]; started {
		return body
	}
	l.bodies[function] = nil
	if l.depth > maxDepth {
		l.tooDeep = source.Errorf(l.site, "calls are nested deeper than the limit of %d levels", syntax.MaxDepth)
		return nil
	}
	callers := l.names
	l.names = names{taken: map[string]bool{}}
	for _, param := range function.Params {
		l.bind(param)
	}
	l.bodies[function] = l.lower(function.Body)
	l.names = callers
	return l.bodies[function]
}
