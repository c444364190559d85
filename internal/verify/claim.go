package verify

import (
	"fmt"
	"slices"

	"rwx/term"
)

// claim is what a trial must make true, for all values of its symbols and free points.
type claim struct {
	premises    []*term.Term
	left, right *term.Term // formulas that must agree; a law has only a right side, which must hold
}

func (b *bench) conclusion(c claim) *term.Term {
	if c.left == nil {
		return c.right
	}
	return b.apply("iff", c.left, c.right)
}

func (b *bench) formulaOf(c claim) *term.Term {
	if len(c.premises) == 0 {
		return b.conclusion(c)
	}
	return b.apply("implies", b.apply("and", c.premises...), b.conclusion(c))
}

func (b *bench) claimOf(t *trial) (claim, error) {
	var c claim
	for _, assumption := range t.given {
		c.premises = append(c.premises, b.interpreted(assumption, formulaSort, nil))
	}
	if t.left == nil {
		if !formulaSort.Accepts(t.right.Sort()) {
			return c, fmt.Errorf("it states a term of sort %s, not a formula", t.right.Sort())
		}
		c.right = b.interpreted(t.right, formulaSort, nil)
		return c, nil
	}
	observe, err := b.observer(t)
	if err != nil {
		return c, err
	}
	c.left, c.right = b.interpreted(observe(t.left), formulaSort, nil), b.interpreted(observe(t.right), formulaSort, nil)
	return c, nil
}

// observer returns a formula with a gap that tells any two different values of the trial's sort apart.
func (b *bench) observer(t *trial) (func(*term.Term) *term.Term, error) {
	used := b.store.List(slices.Concat(t.given, []*term.Term{t.left, t.right})...).Free()
	u, v := b.store.Fresh("u", 1, used), b.store.Fresh("v", 1, used)
	sort := t.sort
	if sort == term.NameSort && t.right.Op() != nil {
		sort = t.right.Sort()
	}
	switch sort {
	case formulaSort:
		return func(p *term.Term) *term.Term { return p }, nil
	case relationSort:
		return func(r *term.Term) *term.Term { return b.apply("apply", u, r, v) }, nil
	case pointSort:
		return func(point *term.Term) *term.Term { return b.apply("apply", u, b.apply("id"), point) }, nil
	case integerSort:
		return func(i *term.Term) *term.Term {
			return b.apply("equals", b.apply("integerAtom", i), b.apply("integerAtom", t.left))
		}, nil
	case multiplicitySort:
		probe := b.store.Symbol("Probe", 1)
		return func(m *term.Term) *term.Term { return b.apply("bounded", probe, m, probe) }, nil
	case exprSort:
		return b.relationObserver(t, used), nil
	}
	return nil, fmt.Errorf("terms of sort %s have no values to compare", sort)
}

func (b *bench) relationObserver(t *trial, used []*term.Term) func(*term.Term) *term.Term {
	arity := b.typing.arity(t.left)
	if t.left.Is("arrow") || t.left.Is("sequence") {
		probe := b.store.Symbol("Probe", arity)
		return func(bound *term.Term) *term.Term { return b.apply("bounded", probe, b.apply("anyNumber"), bound) }
	}
	var points []*term.Term
	for range arity {
		points = append(points, b.store.Fresh("u", 1, used, points))
	}
	return func(x *term.Term) *term.Term { return b.apply("member", b.apply("tuple", points...), x) }
}

// interpreted gives each unbound name the form in which its sort has values: only points stay variables.
func (b *bench) interpreted(t *term.Term, sort term.Sort, bound []*term.Term) *term.Term {
	op := t.Op()
	if op == nil {
		return b.interpretedName(t, sort, bound)
	}
	args := slices.Clone(t.Args())
	for i, arg := range args {
		inner, inside := sort, bound
		if op != term.List {
			inner = op.Param(i).Sort
		}
		if op.Binds(i) || op.Binder && i == 0 {
			inside = slices.Concat(bound, t.Bound())
		}
		args[i] = b.interpreted(arg, inner, inside)
	}
	return b.store.Make(op, args...)
}

func (b *bench) interpretedName(t *term.Term, sort term.Sort, bound []*term.Term) *term.Term {
	switch {
	case !t.IsName() || slices.Contains(bound, t):
		return t
	case sort == pointSort:
		return b.store.Variable(t.Name(), 1)
	case sort == formulaSort:
		return b.predicate(t.Name(), nil)
	case sort == integerSort:
		return b.apply("integerValue", b.store.Symbol(t.Name(), 1))
	}
	return b.store.Symbol(t.Name(), t.Rank())
}

// undefinedIn returns a part of a term that the guard of its operator's meaning refuses, or nil.
func (b *bench) undefinedIn(t *term.Term) (undefined *term.Term) {
	if b.typing.fits(t) {
		return nil
	}
	term.Walk(func(part *term.Term) bool {
		if definition, has := b.definition(part); has && definition == nil {
			undefined = part
		}
		return undefined == nil
	}, t)
	return undefined
}

// illFormed says why the trial's result is no term of the language, though what it came from is one.
func (b *bench) illFormed(t *trial) string {
	switch {
	case b.undefinedIn(t.right) != nil:
		return fmt.Sprintf("%s has no meaning", b.undefinedIn(t.right))
	// Outside Alloy any point may be a pair, so a tuple with too many components is no fault.
	case !b.typing.fits(t.right) && slices.ContainsFunc(b.operators, isAlloy):
		return "the arities in the result do not fit together"
	case t.left != nil && t.sort == exprSort && b.typing.arity(t.left) != b.typing.arity(t.right):
		return fmt.Sprintf("the arity changes from %d to %d", b.typing.arity(t.left), b.typing.arity(t.right))
	}
	return ""
}
