package eval

import (
	"slices"

	"rwx/internal/instance"
	"rwx/term"
)

const orderOfSample = "a quantifier over infinitely many integers uses their values, and no range bounds it"

// relation returns nil if the value is unknown.
func (e *Alloy) relation(t *term.Term, at place) *relation {
	var value *relation
	if t.IsName() {
		value = e.name(t, at)
	} else {
		value = e.remembered(t, at, (*Alloy).relationResult).relation
	}
	if value != nil && value.ordered && at.sampled {
		return e.noRelation(orderOfSample)
	}
	return value
}

func (e *Alloy) relationResult(t *term.Term, at place) result {
	if value := e.expression(t, at); value != nil {
		return result{relation: value, truth: yes}
	}
	return result{}
}

func (e *Alloy) relations(terms []*term.Term, at place) []*relation {
	values := make([]*relation, len(terms))
	for i, t := range terms {
		values[i] = e.relation(t, at)
	}
	return values
}

func (e *Alloy) name(t *term.Term, at place) *relation {
	switch c := at.contentOf(t); {
	case c == nil:
		return e.symbol(t, at)
	case c.expr != nil:
		return e.relation(c.expr, place{scope: c.home, time: at.time})
	default:
		return c.value
	}
}

var binaryOperators = map[string]func(*Alloy, *relation, *relation) *relation{
	"union": (*Alloy).union, "difference": (*Alloy).difference, "intersection": (*Alloy).intersection,
	"override": (*Alloy).override, "product": (*Alloy).product,
	"domainRestriction": (*Alloy).restrictDomain, "rangeRestriction": (*Alloy).restrictRange,
}

func (e *Alloy) expression(t *term.Term, at place) *relation {
	operand := func(i int) *relation { return e.relation(t.Arg(i), at) }
	switch t.Name() {
	case "dot":
		return e.dot(t.Arg(0), t.Arg(1), at)
	case "mutable":
		return operand(0)
	case "prime":
		return e.relation(t.Arg(0), e.next(at))
	case "arrow":
		return e.product(operand(0), operand(3))
	case "sequence":
		return e.product(naturals, operand(0))
	case "transpose":
		return e.project(operand(0), 1, 0)
	case "closure":
		return e.closure(operand(0))
	case "reflexiveClosure":
		return e.union(e.closure(operand(0)), e.iden(at))
	case "conditional":
		if branch := e.branch(t, at); branch != nil {
			return e.relation(branch, at)
		}
		return nil
	case "letRelation":
		return e.relation(e.enterLet(t, at))
	case "comprehension":
		return e.comprehension(t, nil, at)
	case "integerAtom":
		return e.integerAtom(t.Arg(0), at)
	case "singleton", "row":
		return e.row(t.Args(), at)
	case "following", "preceding":
		return e.slice(t, at)
	}
	if operator := binaryOperators[t.Name()]; operator != nil {
		return operator(e, operand(0), operand(1))
	}
	return e.constant(t, at)
}

func (e *Alloy) constant(t *term.Term, at place) *relation {
	switch t.Name() {
	case "none":
		return empty(1)
	case "univ":
		return e.univ(at)
	case "iden":
		return e.iden(at)
	case "integers":
		return allIntegers
	case "indices":
		return naturals
	case "intNext":
		return successor
	case "strings":
		return e.listed(instance.String, at)
	case "string":
		if i := slices.Index(e.in.Atoms, instance.Atom{Kind: instance.String, Name: t.Arg(0).Name()}); i >= 0 {
			return singleton(e.atoms[i])
		}
		return e.noRelation("the instance lacks the string %q", t.Arg(0).Name())
	case "recursion":
		return e.noRelation("%s is recursive", t.Arg(0).Name())
	}
	return e.noRelation("%s is not an expression of Alloy", t.Name())
}

func (e *Alloy) univ(at place) *relation {
	key := symbolInState{state: e.state(at)}
	if e.symbols[key] == nil {
		e.symbols[key] = e.union(e.union(e.listed(instance.Named, at), e.listed(instance.String, at)), allIntegers)
	}
	return e.symbols[key]
}

func (e *Alloy) iden(at place) *relation { return e.project(e.univ(at), 0, 0) }

// dot builds only the part of a comprehension that the other side needs, if the whole is beyond reach.
func (e *Alloy) dot(left, right *term.Term, at place) *relation {
	x, y := e.relation(left, at), e.relation(right, at)
	switch {
	case x == nil && y != nil && left.Is("comprehension"):
		x = e.comprehension(left, &restriction{left.Bound()[len(left.Bound())-1], e.project(y, 0)}, at)
	case y == nil && x != nil && right.Is("comprehension"):
		y = e.comprehension(right, &restriction{right.Bound()[0], e.project(x, x.arity-1)}, at)
	default:
		return e.join(x, y)
	}
	if at.sampled && x != nil && y != nil && (x.ordered || y.ordered) {
		return e.noRelation(orderOfSample)
	}
	return e.join(x, y)
}

// row returns the relation that holds one tuple of points.
func (e *Alloy) row(points []*term.Term, at place) *relation {
	var atoms tuple
	for _, point := range points {
		var value *relation
		if point.Is("tuple") {
			value = e.row(point.Args(), at)
		} else if value = e.relation(point, at); value != nil && value.count() != 1 {
			value = e.noRelation("the point %s is not one atom", point)
		}
		if value == nil {
			return nil
		}
		atoms = append(atoms, value.tuples[0]...)
	}
	return singleton(atoms...)
}

func (e *Alloy) slice(t *term.Term, at place) *relation {
	points := e.row(t.Arg(0).Args(), at)
	switch {
	case points == nil:
		return nil
	case t.Is("following"):
		return e.following(points.tuples[0], e.relation(t.Arg(1), at))
	default:
		return e.preceding(points.tuples[0], e.relation(t.Arg(1), at))
	}
}
