package verify

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"rwx/engine"
	"rwx/term"
)

// unfolder turns formulas into first-order logic by the operators' meanings alone. It uses no strategy and no
// other rule, so that no proof rests on what is under test.
type unfolder struct {
	*bench
	context  context.Context
	meanings []*engine.Rule
	closures []closure
	steps    int
	opaques  []*term.Term
	// splitsPoints is set once a point has been taken for the pair of its components.
	splitsPoints bool
	unknown      error // names the first operator without a meaning
}

// closure is a transitive closure, as a predicate on its parameters and two points.
type closure struct {
	name   string
	of     *term.Term // the relation that it closes
	params []*term.Term
}

// The parts of the names of predicates.
const (
	closurePrefix = "closure$"
	opaquePrefix  = "opaque$"
	memberPrefix  = "in$"
	rankSeparator = "@"
)

// maxUnfoldings stops a meaning that refers to itself.
const maxUnfoldings = 20_000

func (u *unfolder) unfold(p *term.Term) (*term.Term, error) {
	switch p.Name() {
	case "true", "false":
		return p, nil
	case "predicate", "same":
		if mentions(p, "atomOf") {
			return u.opaque(p), nil
		} else if name := p.Arg(0); p.Is("predicate") && name.Kind() == term.Symbol && name.Rank() > 0 && name.Rank() == len(p.Arg(1).Args()) {
			return u.membership(u.apply("tuple", p.Arg(1).Args()...), name), nil
		}
		return p, nil
	case "not", "and", "or", "implies", "iff", "forall", "exists":
		return u.unfoldArguments(p)
	case "apply":
		switch relation := p.Arg(1); {
		case mentions(u.store.List(p.Arg(0), p.Arg(2)), "atomOf"):
			return u.opaque(p), nil
		case relation.Is("id"):
			return u.apply("same", p.Arg(0), p.Arg(2)), nil
		case relation.Kind() == term.Symbol:
			return u.predicate(symbolName(relation), []*term.Term{p.Arg(0), p.Arg(2)}), nil
		case relation.Is("plus"):
			return u.closureOf(relation.Arg(0)).holds(u.bench, p.Arg(0), p.Arg(2)), nil
		}
	case "member":
		if atom := u.membership(p.Arg(0), p.Arg(1)); atom != nil {
			return atom, nil
		}
	}
	return u.define(p)
}

// membership returns the atom for a symbol, or for `following`, by which a drawn relation depends on a point; else nil.
func (u *unfolder) membership(point, set *term.Term) *term.Term {
	switch {
	case mentions(point, "atomOf"):
		return nil
	case set.Is("following"):
		return u.membership(u.apply("tuple", append(slices.Clone(set.Arg(0).Args()), point)...), set.Arg(1))
	case set.Kind() == term.Symbol && set.Rank() > 1 && point.Is("tuple"):
		return u.predicate(symbolName(set), []*term.Term{point.Arg(0), u.apply("tuple", point.Args()[1:]...)})
	case set.Kind() == term.Symbol && set.Rank() > 1:
		u.splitsPoints = true
		return u.membership(u.apply("tuple", u.component("left$", point), u.component("right$", point)), set)
	case set.Is("string") || set.Is("indices") || set.Is("recursion") && set.Arg(1).Value() == 1:
		return u.predicate(memberPrefix+set.String(), []*term.Term{point})
	case set.Kind() == term.Symbol || set.Op() != nil && len(set.Args()) == 0 && !isAlloy(set.Op()) && u.set.Rule("meaning."+set.Name()) == nil:
		return u.predicate(memberPrefix+symbolName(set), []*term.Term{point})
	}
	return nil
}

func symbolName(t *term.Term) string { return t.Name() + rankSeparator + strconv.Itoa(t.Rank()) }

func (u *unfolder) unfoldArguments(p *term.Term) (*term.Term, error) {
	args := slices.Clone(p.Args())
	for i := range args {
		if args[i].Op() != term.List {
			var err error
			if args[i], err = u.unfold(args[i]); err != nil {
				return nil, err
			}
		}
	}
	return u.store.Make(p.Op(), args...), nil
}

func (u *unfolder) define(p *term.Term) (*term.Term, error) {
	if u.steps++; u.steps > maxUnfoldings {
		return nil, fmt.Errorf("the meanings unfold without end")
	}
	run := u.run(&setting{})
	for _, meaning := range u.meanings {
		if defined, err := run.Rewrite(u.context, meaning, p); err == nil {
			return u.unfold(defined)
		}
	}
	return u.opaque(p), nil
}

// opaque stands for a formula that has no meaning by a predicate on its free points, of which nothing is known.
func (u *unfolder) opaque(p *term.Term) *term.Term {
	culprit := p
	if (p.Is("apply") || p.Is("member")) && p.Arg(1).Op() != nil {
		culprit = p.Arg(1)
	}
	if u.unknown == nil {
		u.unknown = fmt.Errorf("the operator %s has no meaning", culprit.Name())
	}
	var points, places []*term.Term
	term.Walk(func(t *term.Term) bool {
		if t.Kind() == term.Variable && p.HasFree(t) {
			points, places = append(points, t), append(places, u.store.Variable("place$"+strconv.Itoa(len(places)), 1))
		}
		return true
	}, p)
	form := u.store.Substitute(p, points, places)
	at := slices.IndexFunc(u.opaques, func(known *term.Term) bool { return u.store.Equal(known, form) })
	if at < 0 {
		at, u.opaques = len(u.opaques), append(u.opaques, form)
	}
	return u.predicate(opaquePrefix+strconv.Itoa(at), points)
}

func (u *unfolder) closureOf(relation *term.Term) closure {
	at := slices.IndexFunc(u.closures, func(c closure) bool { return u.store.Equal(c.of, relation) })
	if at < 0 {
		at = len(u.closures)
		u.closures = append(u.closures, closure{closurePrefix + strconv.Itoa(at), relation, relation.Free()})
	}
	return u.closures[at]
}

func (c closure) holds(b *bench, from, to *term.Term) *term.Term {
	return b.predicate(c.name, slices.Concat(c.params, []*term.Term{from, to}))
}

// binary is a relation as a formula with two gaps.
type binary func(from, to *term.Term) *term.Term

// step unfolds the relation that the closure closes.
func (u *unfolder) step(c closure) (binary, error) {
	ends := []*term.Term{u.store.Fresh("from", 1, c.params), u.store.Fresh("to", 1, c.params)}
	body, err := u.unfold(u.apply("apply", ends[0], c.of, ends[1]))
	return u.binary(body, ends), err
}

func (b *bench) binary(body *term.Term, ends []*term.Term) binary {
	return func(from, to *term.Term) *term.Term { return b.store.Substitute(body, ends, []*term.Term{from, to}) }
}

func (b *bench) forall(variables []*term.Term, body *term.Term) *term.Term {
	return b.apply("forall", b.store.List(variables...), body)
}

func (b *bench) threePoints(avoid ...[]*term.Term) (x, y, z *term.Term) {
	return b.store.Fresh("i", 1, avoid...), b.store.Fresh("j", 1, avoid...), b.store.Fresh("k", 1, avoid...)
}

// closureAxioms says that the closure is transitive, holds the steps, and starts and ends with one.
func (b *bench) closureAxioms(c closure, step binary) []*term.Term {
	x, y, z := b.threePoints(c.params)
	path := func(from, to *term.Term) *term.Term { return c.holds(b, from, to) }
	unrolled := func(first, second binary) *term.Term {
		through := b.apply("exists", b.store.List(y), b.apply("and", first(x, y), second(y, z)))
		return b.apply("implies", path(x, z), b.apply("or", step(x, z), through))
	}
	return []*term.Term{
		b.apply("implies", step(x, y), path(x, y)),
		b.apply("implies", b.apply("and", path(x, y), path(y, z)), path(x, z)),
		unrolled(step, path),
		unrolled(path, step),
	}
}

// induction says, for each end, that a relation holds the closure if it holds the steps and a step there keeps it.
func (b *bench) induction(c closure, step, invariant binary, avoid []*term.Term) []*term.Term {
	x, y, z := b.threePoints(c.params, avoid)
	all := func(premise, conclusion *term.Term, variables ...*term.Term) *term.Term {
		return b.forall(variables, b.apply("implies", premise, conclusion))
	}
	keptBy := func(longer ...*term.Term) *term.Term {
		premise := b.apply("and", all(step(x, y), invariant(x, y), x, y), all(b.apply("and", longer...), invariant(x, z), x, y, z))
		return b.apply("implies", premise, all(c.holds(b, x, y), invariant(x, y), x, y))
	}
	return []*term.Term{
		keptBy(step(x, y), c.holds(b, y, z), invariant(y, z)),
		keptBy(c.holds(b, x, y), invariant(x, y), step(y, z)),
	}
}

// pairingAxioms says that pairing is a bijection.
func (b *bench) pairingAxioms() []*term.Term {
	x, y, _ := b.threePoints()
	pair, part := b.apply("tuple", x, y), b.component
	return []*term.Term{
		b.apply("same", part("left$", pair), x),
		b.apply("same", part("right$", pair), y),
		b.apply("same", b.apply("tuple", part("left$", x), part("right$", x)), x),
	}
}

func (b *bench) component(side string, pair *term.Term) *term.Term {
	return b.apply("function", b.store.Symbol(side, 0), b.store.List(pair))
}
