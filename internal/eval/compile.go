package eval

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"rwx/engine"
	"rwx/term"
)

// UnknownOperator says that an operator has no meaning, or none for these operands.
type UnknownOperator struct{ Term *term.Term }

func (u *UnknownOperator) Error() string { return fmt.Sprintf("%s has no meaning", u.Term) }

// Compile prepares a formula of RL, FA or first-order logic, which may hold Alloy, for evaluation. A symbol has the
// columns that its rank says, and a free point variable is read universally. It builds terms in the store.
// Its error is a *ShapeError, an *UnknownOperator, a *NoAnswer, the engine's or the context's.
func Compile(ctx context.Context, set *engine.Set, store *term.Store, formula *term.Term) (*Program, error) {
	return newCompiler(set, store, false).compile(ctx, formula)
}

// CompileOpen is Compile for a law: a name that stands as a relation has whatever shape its uses call for.
func CompileOpen(ctx context.Context, set *engine.Set, store *term.Store, formula *term.Term) (*Program, error) {
	return newCompiler(set, store, true).compile(ctx, formula)
}

// compiler reads a formula once to infer all shapes. That yields a draft, which then builds the flat formula.
type compiler struct {
	builder
	set      *engine.Set
	store    *term.Store
	run      *engine.Run
	open     bool
	root     *term.Term
	meanings map[*term.Term]*term.Term

	program  *Program
	symbols  map[*term.Term]*symbolUse
	embedded []func()
}

type draft func() *node

func newCompiler(set *engine.Set, store *term.Store, open bool) *compiler {
	return &compiler{
		builder: builder{meter: &meter{}, nodes: map[string]*node{}},
		set:     set, store: store, run: set.NewRun(store, engine.Options{}), open: open,
		meanings: map[*term.Term]*term.Term{}, symbols: map[*term.Term]*symbolUse{},
		program: &Program{embedded: map[*term.Term]*embedding{}},
	}
}

func (c *compiler) compile(ctx context.Context, formula *term.Term) (*Program, error) {
	c.root = c.store.Import(formula)
	err := c.metered(ctx, DefaultBudget, func() bool {
		points, scope := c.bind(freePoints(c.root), nil)
		body := c.formula(c.root, scope)
		c.program.root = c.forall(leavesOf(points...), body())
		for _, build := range c.embedded {
			build()
		}
		c.describeSymbols()
		c.program.leaves = c.leaves
		return true
	})
	if err != nil {
		return nil, err
	}
	return c.program, nil
}

// costOfReading is the work of one subformula, in steps. It keeps the drafts of a huge tree from filling the memory.
const costOfReading = 40

func (c *compiler) formula(t *term.Term, scope *pointScope) draft {
	c.spend(costOfReading)
	if t.IsName() {
		return c.symbolTest(t, t, nil)
	}
	switch t.Name() {
	case "true", "false", "and", "or", "not", "implies", "iff":
		parts := mapped(t.Args(), func(part *term.Term) draft { return c.formula(part, scope) })
		return func() *node { return c.connect(t.Name(), mapped(parts, func(d draft) *node { return d() })) }
	case "forall", "exists":
		return c.quantifier(t, scope)
	case "apply":
		return c.application(t, scope)
	case "member":
		if !c.hasMeaning(t.Arg(1)) {
			return c.withPoints(t.Args()[:1], scope, func(points []*point) draft { return c.membership(t, t.Arg(1), points[0], scope) })
		}
		return c.formula(c.meaning(t.Arg(1), t), scope)
	case "predicate":
		return c.withPoints(t.Arg(1).Args(), scope, func(points []*point) draft { return c.symbolTest(t, t.Arg(0), tupleOf(points)) })
	}
	if !c.hasMeaning(t) && isAlloy(t) {
		return c.alloyTest(t, t, nil, scope)
	}
	return c.formula(c.meaning(t, t), scope)
}

func (c *compiler) connect(connective string, parts []*node) *node {
	switch connective {
	case "true", "and":
		return c.and(parts...)
	case "false", "or":
		return c.or(parts...)
	case "not":
		return c.not(parts[0])
	case "implies":
		return c.or(c.not(parts[0]), parts[1])
	default:
		return c.iff(parts[0], parts[1])
	}
}

func (c *compiler) quantifier(t *term.Term, scope *pointScope) draft {
	points, inner := c.bind(t.Bound(), scope)
	body := c.formula(t.Arg(1), inner)
	return func() *node {
		if t.Is("forall") {
			return c.forall(leavesOf(points...), body())
		}
		return c.exists(leavesOf(points...), body())
	}
}

func (c *compiler) application(t *term.Term, scope *pointScope) draft {
	r := t.Arg(1)
	if !r.IsName() && !r.Is("id") && !r.Is("plus") {
		return c.formula(c.meaning(r, t), scope)
	}
	return c.withPoints([]*term.Term{t.Arg(0), t.Arg(2)}, scope, func(ends []*point) draft {
		if r.IsName() && c.open && c.isGlobal(r) {
			return c.symbolTest(t, r, tupleOf(ends))
		} else if r.IsName() {
			return c.membership(t, r, tupleOf(ends), scope)
		}
		c.fit(t, ends[0].shape, ends[1].shape)
		if r.Is("id") {
			return func() *node { return c.allEqual(leavesOf(ends[0]), leavesOf(ends[1])) }
		}
		return c.transitiveClosure(r, ends, scope)
	})
}

func (c *compiler) transitiveClosure(r *term.Term, ends []*point, scope *pointScope) draft {
	from := c.store.Fresh("from", 1, r.Free())
	to := c.store.Fresh("to", 1, r.Free())
	points, inner := c.bind([]*term.Term{from, to}, scope)
	for _, p := range points {
		c.fit(r, p.shape, ends[0].shape)
	}
	step := c.formula(c.store.Apply("apply", from, r.Arg(0), to), inner)
	return func() *node { return c.closure(leavesOf(points...), step(), leavesOf(ends...)) }
}

func (c *compiler) fit(t *term.Term, a, b *shape) {
	if !unify(a, b) {
		panic(abort{&ShapeError{t}})
	}
}

func (c *compiler) hasMeaning(t *term.Term) bool {
	return t.Op() != nil && c.set.Rule("meaning."+t.Name()) != nil
}

// meaning rewrites a formula by the meaning of the operator at the head of one of its parts.
func (c *compiler) meaning(part, formula *term.Term) *term.Term {
	if known := c.meanings[formula]; known != nil {
		return known
	}
	if !c.hasMeaning(part) {
		panic(abort{&UnknownOperator{part}})
	}
	expanded, err := c.run.Rewrite(c.ctx, c.set.Rule("meaning."+part.Name()), formula)
	if errors.Is(err, engine.ErrFailed) {
		err = &UnknownOperator{part}
	}
	if err != nil {
		panic(abort{err})
	}
	c.meanings[formula] = expanded
	return expanded
}

// isAlloy reports whether the Alloy evaluator knows the operator of a formula.
func isAlloy(t *term.Term) bool {
	return t.Op() != nil && slices.Contains(t.Op().Tags, "alloy") || t.Is("forallRelation") || t.Is("existsRelation")
}
