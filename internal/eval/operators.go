package eval

import "slices"

// The relational operators. Each yields an unknown relation if an operand is one.

const (
	maxTuples       = 1 << 21
	maxClosureSteps = 6 // squarings of an infinite relation
)

func (e *Alloy) noRelation(format string, args ...any) *relation {
	e.giveUp(format, args...)
	return nil
}

// assemble makes a relation from the parts that an operator built out of its operands.
func (e *Alloy) assemble(arity int, tuples []tuple, zones []zone, operands ...*relation) *relation {
	e.spend(len(tuples) + len(zones))
	if slices.ContainsFunc(zones, func(z zone) bool { return !z.isFinite() }) {
		result := finite(arity, tuples)
		result.ordered = slices.ContainsFunc(operands, func(r *relation) bool { return r.ordered })
		for _, z := range zones {
			e.spend(len(result.zones) / 8)
			if !slices.ContainsFunc(result.zones, func(kept zone) bool { return kept.covers(z) }) {
				result.zones = append(result.zones, z)
			}
		}
		return result
	}
	for _, z := range zones {
		listed := z.each(nil, func(t tuple) bool {
			e.spend(1)
			tuples = append(tuples, t)
			return len(tuples) <= maxTuples/16 && e.meet(t...)
		})
		if !listed {
			return e.noRelation("a range of integers is too large")
		}
	}
	return finite(arity, tuples)
}

// alike reports whether two relations are known and have one arity.
func (e *Alloy) alike(x, y *relation) bool {
	if x != nil && y != nil && x.arity != y.arity {
		e.giveUp("relations of %d and %d columns are combined", x.arity, y.arity)
		return false
	}
	return x != nil && y != nil
}

func (e *Alloy) union(x, y *relation) *relation {
	switch {
	case !e.alike(x, y):
		return nil
	case x.isEmpty():
		return y
	case y.isEmpty():
		return x
	}
	return e.assemble(x.arity, slices.Concat(x.tuples, y.tuples), slices.Concat(x.zones, y.zones), x, y)
}

func (e *Alloy) intersection(x, y *relation) *relation {
	if !e.alike(x, y) {
		return nil
	}
	if x.isInfinite() || !y.isInfinite() && len(y.tuples) < len(x.tuples) {
		x, y = y, x
	}
	e.spend(len(x.tuples) + len(x.zones)*len(y.zones))
	tuples := x.filter(y.contains)
	var zones []zone
	if x.isInfinite() {
		tuples = append(tuples, y.filter(x.contains)...)
	}
	for _, left := range x.zones {
		for _, right := range y.zones {
			if _, both, ok := left.split(right); ok {
				zones = append(zones, both)
			}
		}
	}
	return e.assemble(x.arity, tuples, zones, x, y)
}

func (e *Alloy) difference(x, y *relation) *relation {
	if !e.alike(x, y) {
		return nil
	}
	e.spend(len(x.tuples))
	return e.assemble(x.arity, x.filter(func(t tuple) bool { return !y.contains(t) }), e.zonesOutside(x, y), x, y)
}

func (e *Alloy) zonesOutside(x, y *relation) []zone {
	zones := x.zones
	if len(zones) == 0 {
		return nil
	}
	for _, removed := range slices.Concat(y.zones, y.zonesFor(0, x, 0)) {
		e.spend(len(zones))
		var rest []zone
		for _, z := range zones {
			outside, _, _ := z.split(removed)
			rest = append(rest, outside...)
		}
		zones = rest
	}
	return zones
}

func (e *Alloy) subset(x, y *relation) truth {
	if !e.alike(x, y) {
		return unknown
	}
	e.spend(len(x.tuples))
	outside := slices.ContainsFunc(x.tuples, func(t tuple) bool { return !y.contains(t) })
	return truthOf(!outside && len(e.zonesOutside(x, y)) == 0)
}

func (e *Alloy) equal(x, y *relation) truth {
	if forward := e.subset(x, y); forward != yes {
		return forward
	}
	return e.subset(y, x)
}

func (e *Alloy) product(x, y *relation) *relation {
	if x == nil || y == nil {
		return nil
	}
	if (len(x.tuples)+len(x.zones))*(len(y.tuples)+len(y.zones)) > maxTuples {
		return e.noRelation("a product is too large")
	}
	tuples := make([]tuple, 0, len(x.tuples)*len(y.tuples))
	for _, left := range x.tuples {
		for _, right := range y.tuples {
			tuples = append(tuples, slices.Concat(left, right))
		}
	}
	var zones []zone
	if x.isInfinite() || y.isInfinite() {
		rights := y.asZones()
		for i, left := range x.asZones() {
			for j, right := range rights {
				if i < len(x.zones) || j < len(y.zones) {
					zones = append(zones, left.times(right))
				}
			}
		}
	}
	return e.assemble(x.arity+y.arity, tuples, zones, x, y)
}

func (e *Alloy) join(x, y *relation) *relation {
	if x == nil || y == nil {
		return nil
	}
	if x.arity+y.arity < 3 {
		return e.noRelation("two sets are joined")
	}
	var tuples []tuple
	last := x.arity - 1
	e.spend(len(x.tuples))
	for _, left := range x.tuples {
		for _, right := range y.startingWith(left[last]) {
			tuples = append(tuples, concatenate(left[:last], right[1:]))
		}
		if len(tuples) > maxTuples {
			return e.noRelation("a join is too large")
		}
	}
	var zones []zone
	if x.isInfinite() {
		zones = e.joinZones(x.zones, slices.Concat(y.zones, y.zonesFor(0, x, last)))
	}
	if y.isInfinite() {
		zones = append(zones, e.joinZones(x.zonesFor(last, y, 0), y.zones)...)
	}
	return e.assemble(last+y.arity-1, tuples, zones, x, y)
}

// concatenate shares a tuple where it can: none is ever changed.
func concatenate(left, right tuple) tuple {
	switch {
	case len(left) == 0:
		return right
	case len(right) == 0:
		return left
	}
	return slices.Concat(left, right)
}

func (e *Alloy) joinZones(lefts, rights []zone) []zone {
	e.spend(len(lefts) * len(rights))
	var zones []zone
	for _, left := range lefts {
		for _, right := range rights {
			if joined, ok := left.join(right); ok {
				zones = append(zones, joined)
			}
		}
	}
	return zones
}

// project picks columns, counted from 0. It may reorder and repeat them.
func (e *Alloy) project(x *relation, columns ...int) *relation {
	if x == nil {
		return nil
	}
	if len(columns) == 0 || slices.Max(columns) >= x.arity || slices.Min(columns) < 0 {
		return e.noRelation("a relation has too few columns")
	}
	tuples, cells := make([]tuple, len(x.tuples)), make(tuple, 0, len(x.tuples)*len(columns))
	for i, t := range x.tuples {
		for _, column := range columns {
			cells = append(cells, t[column])
		}
		tuples[i] = cells[i*len(columns) : len(cells) : len(cells)]
	}
	var zones []zone
	for _, z := range x.zones {
		zones = append(zones, z.pick(columns))
	}
	return e.assemble(len(columns), tuples, zones, x)
}

func (e *Alloy) restrictDomain(set, x *relation) *relation { return e.join(e.project(set, 0, 0), x) }

func (e *Alloy) restrictRange(x, set *relation) *relation { return e.join(x, e.project(set, 0, 0)) }

func (e *Alloy) override(x, y *relation) *relation {
	return e.union(y, e.restrictDomain(e.difference(e.project(x, 0), e.project(y, 0)), x))
}

// following returns the rest of each tuple that starts with the prefix.
func (e *Alloy) following(prefix tuple, x *relation) *relation {
	for _, a := range prefix {
		x = e.join(singleton(a), x)
	}
	return x
}

// preceding returns the start of each tuple that ends with the suffix.
func (e *Alloy) preceding(suffix tuple, x *relation) *relation {
	for _, a := range slices.Backward(suffix) {
		x = e.join(x, singleton(a))
	}
	return x
}

func (e *Alloy) closure(x *relation) *relation {
	switch {
	case x == nil:
		return nil
	case x.arity != 2:
		return e.noRelation("a closure is taken of %d columns", x.arity)
	case !x.isInfinite():
		return e.finiteClosure(x)
	}
	var zones []zone
	for _, z := range x.zones {
		zones = append(zones, z.repeated())
	}
	closure := e.assemble(2, e.finiteClosure(x).tuples, zones, x)
	for range maxClosureSteps {
		longer := e.join(closure, closure)
		if e.subset(longer, closure) == yes {
			return closure
		}
		closure = e.union(closure, longer)
	}
	return e.noRelation("the closure of an infinite relation does not settle")
}

func (e *Alloy) finiteClosure(x *relation) *relation {
	var tuples []tuple
	reached := map[atom]bool{}
	for i, first := range x.tuples {
		source := first[0]
		if i > 0 && x.tuples[i-1][0] == source {
			continue
		}
		clear(reached)
		for queue := []atom{source}; len(queue) > 0; queue = queue[1:] {
			steps := x.startingWith(queue[0])
			e.spend(len(steps))
			for _, step := range steps {
				if !reached[step[1]] {
					reached[step[1]] = true
					queue, tuples = append(queue, step[1]), append(tuples, tuple{source, step[1]})
				}
			}
		}
	}
	return finite(2, tuples)
}
