package engine

import (
	"cmp"
	"slices"
	"strconv"

	"rwx/term"
)

// generaliser takes out of a term what it depends on: its free variables, or, at a sort whose names
// are variables, the largest subterms around them that mention no variable bound inside the term.
type generaliser struct {
	store      *term.Store
	parameters []*term.Term
	done       map[[2]*term.Term]*term.Term // by term and bound variables
}

func newGeneraliser(store *term.Store) *generaliser {
	return &generaliser{store: store, done: map[[2]*term.Term]*term.Term{}}
}

func (g *generaliser) isParameter(t, bound *term.Term) bool {
	if slices.ContainsFunc(t.Free(), func(v *term.Term) bool { return slices.Contains(bound.Args(), v) }) {
		return false
	}
	return t.Kind() == term.Variable || t.Op() != nil && !t.Op().Nested && g.store.Signature().Options(t.Sort()).Variables
}

func (g *generaliser) variable(index int, stem string) *term.Term {
	return g.store.Variable(stem+"#"+strconv.Itoa(index+1), max(g.parameters[index].Rank(), 1))
}

func (g *generaliser) visit(t, bound *term.Term) *term.Term {
	key := [2]*term.Term{t, bound}
	switch {
	case g.isParameter(t, bound):
		if !slices.Contains(g.parameters, t) {
			g.parameters = append(g.parameters, t)
		}
		return g.variable(slices.Index(g.parameters, t), "")
	case t.Op() == nil:
		return t
	case g.done[key] != nil:
		return g.done[key]
	}
	args, inner := slices.Clone(t.Args()), bound
	if t.Op().Binder {
		inner = g.store.List(slices.Concat(bound.Args(), t.Bound())...)
	}
	for i, arg := range args {
		if t.Op().Binds(i) {
			args[i] = g.visit(arg, inner)
		} else if i > 0 || !t.Op().Binder {
			args[i] = g.visit(arg, bound)
		}
	}
	g.done[key] = g.store.Make(t.Op(), args...)
	return g.done[key]
}

func parameters(a *activation, args []any) any {
	g := newGeneraliser(a.run.store)
	g.visit(termOf(args[0]), g.store.List())
	return wrap(g.parameters)
}

func generalise(a *activation, args []any) any {
	g := newGeneraliser(a.run.store)
	general := g.visit(termOf(args[1]), g.store.List())
	// The holes are renamed by substitution, in case a binder inside has one of the wanted names.
	var holes, variables []*term.Term
	for i := range g.parameters {
		holes, variables = append(holes, g.variable(i, "")), append(variables, g.variable(i, cmp.Or(args[0].(string), "p")))
	}
	return opaque{g.store.Substitute(general, holes, variables)}
}

func symbolFor(a *activation, args []any) any {
	return opaque{a.run.store.SymbolFor(args[0].(string), termOf(args[1]))}
}
