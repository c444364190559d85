package eval

import (
	"rwx/internal/instance"
	"rwx/term"
)

func (e *Alloy) holds(t *term.Term, at place) truth {
	if t.Is("not") {
		return -e.holds(t.Arg(0), at)
	}
	return e.remembered(t, at, func(e *Alloy, t *term.Term, at place) result { return result{truth: e.formula(t, at)} }).truth
}

func (e *Alloy) formula(t *term.Term, at place) truth {
	if t.Op() == nil {
		return e.notAlloy(t, at)
	}
	switch t.Name() {
	case "true", "and":
		return every(t.Args(), func(p *term.Term) truth { return e.holds(p, at) })
	case "false", "or":
		return -every(t.Args(), func(p *term.Term) truth { return -e.holds(p, at) })
	case "implies":
		premise := e.holds(t.Arg(0), at)
		if premise == no {
			return yes
		}
		return max(-premise, e.holds(t.Arg(1), at))
	case "iff":
		return e.holds(t.Arg(0), at) * e.holds(t.Arg(1), at)
	case "ifThenElse":
		if branch := e.branch(t, at); branch != nil {
			return e.holds(branch, at)
		}
		return unknown
	case "let":
		return e.holds(e.enterLet(t, at))
	case "all":
		return -e.exists(t, no, at)
	case "someOf":
		return e.exists(t, yes, at)
	case "noneOf":
		return -e.exists(t, yes, at)
	case "loneOf", "oneOf":
		return e.counts(t, at)
	case "forallRelation":
		return -e.exists(t, no, at)
	case "existsRelation":
		return e.exists(t, yes, at)
	}
	return e.atomic(t, at)
}

// branch returns the operand that a conditional picks, or nil if its condition is unknown.
func (e *Alloy) branch(conditional *term.Term, at place) *term.Term {
	switch e.holds(conditional.Arg(0), at) {
	case yes:
		return conditional.Arg(1)
	case no:
		return conditional.Arg(2)
	default:
		return nil
	}
}

func (e *Alloy) atomic(t *term.Term, at place) truth {
	operand := func(i int) *relation { return e.relation(t.Arg(i), at) }
	switch t.Name() {
	case "in":
		return e.includes(operand(0), t.Arg(1), at)
	case "equals":
		return e.equal(operand(0), operand(1))
	case "no", "some", "lone", "one":
		return hasSize(operand(0), t.Name())
	case "less", "atMost", "equalIntegers":
		return e.compare(t, at)
	case "disjoint":
		return e.disjoint(e.relations(t.Args(), at))
	case "totalOrder":
		return e.totalOrder(operand(0), operand(1), operand(2), at)
	case "bounded":
		return e.bounded(operand(0), t.Arg(1).Name(), t.Arg(2), at)
	case "meets":
		return e.meets(operand(0), t.Arg(1).Name(), t.Arg(2), at)
	case "member":
		if e.foreign == nil {
			return e.includes(e.row(t.Args()[:1], at), t.Arg(1), at)
		}
	}
	return e.declaration(t, at)
}

func (e *Alloy) declaration(t *term.Term, at place) truth {
	switch t.Name() {
	case "timeline":
		return yes
	case "topLevel":
		parts := e.relations(t.Args(), at)
		return min(e.disjoint(parts), e.equal(e.unionOf(parts), e.listed(instance.Named, at)))
	case "extends":
		parts := e.relations(t.Arg(1).Args(), at)
		return min(e.disjoint(parts), e.subset(e.unionOf(parts), e.relation(t.Arg(0), at)))
	case "abstract":
		return e.subset(e.relation(t.Arg(0), at), e.unionOf(e.relations(t.Arg(1).Args(), at)))
	case "field":
		return e.field(t, at, func(value *relation, at place) truth { return e.bounded(value, t.Arg(3).Name(), t.Arg(4), at) })
	case "definedField":
		return e.field(t, at, func(value *relation, at place) truth { return e.equal(value, e.relation(t.Arg(3), at)) })
	case "disjointField":
		return e.disjointField(e.relation(t.Arg(0), at), e.relation(t.Arg(1), at))
	}
	if value, isTemporal := e.temporal(t, at); isTemporal {
		return value
	}
	return e.notAlloy(t, at)
}

func (e *Alloy) notAlloy(t *term.Term, at place) truth {
	if e.foreign != nil {
		return e.foreign(t, at)
	}
	return e.giveUp("%s is not a formula of Alloy", t.Name())
}

// hasSize tests a relation against no, some, lone and one, or against a multiplicity.
func hasSize(x *relation, size string) truth {
	switch {
	case size == "anyNumber":
		return yes
	case x == nil:
		return unknown
	case size == "no":
		return truthOf(x.count() == 0)
	case size == "some" || size == "atLeastOne":
		return truthOf(x.count() >= 1)
	case size == "lone" || size == "atMostOne":
		return truthOf(x.count() <= 1)
	case size == "one" || size == "exactlyOne":
		return truthOf(x.count() == 1)
	}
	return unknown
}

func (e *Alloy) unionOf(sets []*relation) *relation {
	union := empty(1)
	for _, set := range sets {
		union = e.union(union, set)
	}
	return union
}

func (e *Alloy) disjoint(parts []*relation) truth {
	if len(parts) == 0 {
		return yes
	}
	earlier := parts[0]
	return every(parts[1:], func(part *relation) truth {
		apart := hasSize(e.intersection(earlier, part), "no")
		earlier = e.union(earlier, part)
		return apart
	})
}

// everyTuple is the conjunction of a test over a finite relation.
func (e *Alloy) everyTuple(x *relation, test func(tuple) truth) truth {
	switch {
	case x == nil:
		return unknown
	case x.isInfinite():
		return e.giveUp("a declaration ranges over infinitely many integers")
	}
	e.spend(len(x.tuples))
	return every(x.tuples, test)
}

func (e *Alloy) field(t *term.Term, at place, test func(*relation, place) truth) truth {
	field, owners := e.relation(t.Arg(1), at), e.relation(t.Arg(2), at)
	return min(e.subset(e.project(field, 0), owners), e.everyTuple(owners, func(owner tuple) truth {
		inner := at
		for _, this := range t.Bound() {
			inner = inner.bindAtom(this, owner[0])
		}
		return test(e.following(owner, field), inner)
	}))
}

func (e *Alloy) disjointField(field, owners *relation) truth {
	var values []*relation
	listed := e.everyTuple(e.intersection(owners, e.project(field, 0)), func(owner tuple) truth {
		values = append(values, e.following(owner, field))
		return yes
	})
	return min(listed, e.disjoint(values))
}

// isChain reports whether next leads from one first atom through the whole set, and does no more. It spares a long order its closure.
func isChain(set, first, next *relation) bool {
	for _, r := range []*relation{set, first, next} {
		if r == nil || r.isInfinite() {
			return false
		}
	}
	if len(first.tuples) != 1 || len(next.tuples) != len(set.tuples)-1 {
		return false
	}
	met := map[atom]bool{}
	for here := first.tuples[0]; set.contains(here) && !met[here[0]]; {
		met[here[0]] = true
		steps := next.startingWith(here[0])
		if len(steps) == 0 {
			return len(met) == len(set.tuples)
		}
		here = steps[0][1:]
	}
	return false
}

func (e *Alloy) totalOrder(set, first, next *relation, at place) truth {
	if isChain(set, first, next) {
		return e.subset(first, e.univ(at))
	}
	later, last := e.closure(next), e.difference(set, e.join(next, set))
	reached := e.union(e.intersection(first, e.univ(at)), e.join(first, later))
	return min(e.subset(set, reached), hasSize(e.join(next, first), "no"), e.everyTuple(set, func(t tuple) truth {
		self := singleton(t...)
		return min(
			max(e.equal(self, first), hasSize(e.join(next, self), "one")),
			max(e.equal(self, last), hasSize(e.join(self, next), "one")),
			-e.subset(self, e.join(self, later)))
	}))
}
