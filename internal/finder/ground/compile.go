package ground

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"rwx/engine"
	"rwx/term"
)

// meaningTable holds the rules that unfold the operators which the compiler does not know.
const meaningTable = "meaning"

// maxUnfoldings ends a meaning that unfolds to itself for ever.
const maxUnfoldings = 2000

// Compiler prepares formulas for grounding at any size. It is safe for concurrent use.
type Compiler struct {
	mutex sync.Mutex
	builder
	set        *engine.Set
	store      *term.Store
	run        *engine.Run
	compiled   map[*term.Term]Formula
	variables  int // those made here are negative; a variable of a term is its ID
	unfoldings int // that are under way
}

// NewCompiler returns a compiler with a store of its own.
func NewCompiler(set *engine.Set) *Compiler {
	store := term.NewStore(set.Signature())
	return &Compiler{
		builder: builder{map[nodeKey]*node{}}, set: set, store: store,
		run: set.NewRun(store, engine.Options{}), compiled: map[*term.Term]Formula{},
	}
}

// Compile reads each formula as holding for all values of its free variables.
func (c *Compiler) Compile(ctx context.Context, formulas ...*term.Term) ([]Formula, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	compiled := make([]Formula, len(formulas))
	for i, formula := range formulas {
		formula = c.store.Import(formula)
		body, err := c.formula(ctx, formula)
		if err != nil {
			return nil, err
		}
		compiled[i] = c.quantify(formula.Free(), body.Not()).Not()
	}
	return compiled, nil
}

func (c *Compiler) formula(ctx context.Context, t *term.Term) (Formula, error) {
	if f, done := c.compiled[t]; done {
		return f, nil
	}
	f, err := c.translate(ctx, t)
	if errors.Is(err, errUnknown) {
		f, err = c.unfold(ctx, t)
	}
	if err == nil {
		c.compiled[t] = f
	}
	return f, err
}

var errUnknown = errors.New("not an operator that the compiler knows")

func (c *Compiler) translate(ctx context.Context, t *term.Term) (Formula, error) {
	if t.Kind() != term.Application {
		return Formula{}, errUnknown
	} else if atom := computedAtomIn(t); atom != nil && (t.Is("apply") || t.Is("member")) {
		return c.computedAtom(ctx, t, atom)
	}
	switch t.Name() {
	case "true", "false", "not", "and", "or", "implies", "iff":
		operands, err := c.formulas(ctx, t.Args())
		if err != nil {
			return Formula{}, err
		}
		return c.connect(t.Name(), operands), nil
	case "forall", "forallIn", "exists", "existsIn":
		parts, err := c.formulas(ctx, t.Args()[1:])
		if err != nil {
			return Formula{}, err
		}
		universal := t.Is("forall") || t.Is("forallIn")
		parts[len(parts)-1] = parts[len(parts)-1].notIf(universal)
		return c.quantify(t.Bound(), c.and(parts...)).notIf(universal), nil
	case "apply":
		return c.application(ctx, t.Arg(0), t.Arg(1), t.Arg(2))
	case "member":
		return c.member(t.Arg(1), components(t.Arg(0)))
	}
	return c.arithmetic(ctx, t)
}

func (c *Compiler) formulas(ctx context.Context, terms []*term.Term) (formulas []Formula, err error) {
	formulas = make([]Formula, len(terms))
	for i, t := range terms {
		if formulas[i], err = c.formula(ctx, t); err != nil {
			return nil, err
		}
	}
	return formulas, nil
}

func (c *Compiler) connect(connective string, operands []Formula) Formula {
	switch connective {
	case "not":
		return operands[0].Not()
	case "implies":
		return c.and(operands[0], operands[1].Not()).Not()
	case "iff":
		return c.compound(equivalence, operands)
	case "or", "false":
		for i, operand := range operands {
			operands[i] = operand.Not()
		}
		return c.and(operands...).Not()
	}
	return c.and(operands...)
}

func (c *Compiler) quantify(variables []*term.Term, body Formula) Formula {
	for _, v := range slices.Backward(variables) {
		body = c.exists(v.ID(), body)
	}
	return body
}

func (c *Compiler) unfold(ctx context.Context, t *term.Term) (Formula, error) {
	c.unfoldings++
	defer func() { c.unfoldings-- }()
	for _, rule := range c.set.Table(meaningTable) {
		unfolded, err := c.run.Rewrite(ctx, rule, t)
		if err == nil && c.unfoldings <= maxUnfoldings {
			return c.formula(ctx, unfolded)
		} else if err != nil && !errors.Is(err, engine.ErrFailed) {
			return Formula{}, err
		}
	}
	return Formula{}, fmt.Errorf("no meaning is known for %s", t)
}

func (c *Compiler) application(ctx context.Context, u, relation, v *term.Term) (Formula, error) {
	switch {
	case !isPoint(u) || !isPoint(v):
		return Formula{}, errUnknown
	case relation.Is("id"):
		return c.equal(u, v), nil
	case relation.Is("coreflexive"):
		inside, err := c.member(relation.Arg(0), []*term.Term{u})
		if err != nil {
			return Formula{}, err
		}
		return c.and(c.equal(u, v), inside), nil
	case relation.Is("plus"):
		return c.closure(ctx, u, relation.Arg(0), v)
	case relation.Kind() == term.Symbol && relation.Rank() > 1:
		return c.member(relation, append([]*term.Term{u}, components(v)...))
	}
	return Formula{}, errUnknown
}

func (c *Compiler) closure(ctx context.Context, u, relation, v *term.Term) (Formula, error) {
	var from, to, step *term.Term
	if relation.Is("abstraction") && len(relation.Bound()) == 2 {
		from, to, step = relation.Bound()[0], relation.Bound()[1], relation.Arg(1)
	} else {
		from, to = c.store.Fresh("a", 1, relation.Free()), c.store.Fresh("b", 1, relation.Free())
		step = c.store.Apply("apply", from, relation, to)
	}
	body, err := c.formula(ctx, step)
	if err != nil {
		return Formula{}, err
	}
	path := c.compound(closure, []Formula{body}, from.ID(), to.ID())
	return c.named(u, func(start variable) Formula {
		return c.named(v, func(end variable) Formula {
			return Formula{node: path.node, args: slices.Concat(path.args[:len(path.args)-2], []variable{start, end})}
		})
	}), nil
}

func (c *Compiler) member(set *term.Term, points []*term.Term) (Formula, error) {
	symbol := Symbol{Name: set.Name()}
	if set.Kind() == term.Symbol {
		symbol.Arity = set.Rank()
	} else if set.Is("string") {
		symbol = literalSymbol(set.Arg(0).Name())
	} else if set.IsName() || symbol != univSymbol && symbol != integerSymbol && symbol != stringSymbol {
		return Formula{}, errUnknown
	}
	args := make([]variable, len(points))
	for i, point := range points {
		switch {
		case !isPoint(point):
			return Formula{}, errUnknown
		case point.Is("tuple") || i >= max(symbol.Arity, 1):
			return c.and().Not(), nil
		}
		args[i] = point.ID()
	}
	return c.spread(symbol, args), nil
}

// spread is membership where the last variable may stand for several columns.
func (c *Compiler) spread(symbol Symbol, args []variable) Formula {
	if len(args) >= symbol.Arity {
		return c.leaf(membership, symbol, args...)
	}
	last, head, rest := len(args)-1, c.fresh(), c.fresh()
	inside := c.spread(symbol, slices.Concat(args[:last], []variable{head, rest}))
	return c.exists(head, c.exists(rest, c.and(c.leaf(pairing, Symbol{}, args[last], head, rest), inside)))
}

func (c *Compiler) equal(u, v *term.Term) Formula {
	switch {
	case u.Is("tuple") && v.Is("tuple"):
		return c.and(c.equal(u.Arg(0), v.Arg(0)), c.equal(c.tail(u), c.tail(v)))
	case u.Is("tuple"):
		return c.equal(v, u)
	case v.Is("tuple"):
		return c.isPair(u.ID(), v)
	}
	return c.same(u.ID(), v.ID())
}

func (c *Compiler) isPair(v variable, tuple *term.Term) Formula {
	return c.named(tuple.Arg(0), func(head variable) Formula {
		return c.named(c.tail(tuple), func(rest variable) Formula { return c.leaf(pairing, Symbol{}, v, head, rest) })
	})
}

// named states something of a point through a variable.
func (c *Compiler) named(point *term.Term, statement func(variable) Formula) Formula {
	if !point.Is("tuple") {
		return statement(point.ID())
	}
	v := c.fresh()
	return c.exists(v, c.and(c.isPair(v, point), statement(v)))
}

func (c *Compiler) fresh() variable {
	c.variables--
	return c.variables
}

func (c *Compiler) tail(tuple *term.Term) *term.Term {
	return c.store.Make(tuple.Op(), tuple.Args()[1:]...)
}

func components(point *term.Term) []*term.Term {
	if point.Is("tuple") {
		return point.Args()
	}
	return []*term.Term{point}
}

func isPoint(t *term.Term) bool {
	if t.Is("tuple") {
		return !slices.ContainsFunc(t.Args(), func(component *term.Term) bool { return !isPoint(component) })
	}
	return t.Kind() == term.Variable
}
