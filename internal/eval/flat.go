package eval

import (
	"encoding/binary"
	"slices"
)

// leaf is a variable of a flat formula. It holds an element that is never taken apart.
type leaf int

type nodeKind uint8

const (
	andNode     nodeKind = iota // true without parts
	orNode                      // false without parts
	notNode                     // of anything but andNode, orNode and notNode
	iffNode                     //
	equalNode                   // of two leaves
	testNode                    // a test of some leaves
	existsNode                  // binds one leaf
	closureNode                 // leads from the first half of its leaves to the second; it binds as many for a step
)

// node is a flat formula: first-order logic over leaves, with transitive closure.
type node struct {
	kind   nodeKind
	parts  []*node
	leaves []leaf
	bound  []leaf
	test   *test

	id       int
	free     []leaf // sorted
	costly   bool   // it has a quantifier or a closure
	negation *node
}

func (n *node) mentions(x leaf) bool {
	_, found := slices.BinarySearch(n.free, x)
	return found
}

// operands returns the parts of a node of that kind, and any other node alone.
func (n *node) operands(kind nodeKind) []*node {
	if n.kind == kind {
		return n.parts
	}
	return []*node{n}
}

// builder makes shared nodes, and keeps quantifiers few and narrow. Each bound leaf must be new.
type builder struct {
	*meter
	nodes  map[string]*node
	leaves int
}

func (b *builder) newLeaves(count int) []leaf {
	leaves := make([]leaf, count)
	for i := range leaves {
		leaves[i] = leaf(b.leaves)
		b.leaves++
	}
	return leaves
}

func (b *builder) share(n node) *node {
	b.spend(1 + len(n.parts))
	key := binary.AppendUvarint([]byte{byte(n.kind)}, uint64(len(n.parts)))
	if n.test != nil {
		key = binary.AppendUvarint(key, uint64(n.test.id))
	}
	for _, part := range n.parts {
		key = binary.AppendUvarint(key, uint64(part.id))
	}
	for _, x := range slices.Concat(n.leaves, n.bound) {
		key = binary.AppendUvarint(key, uint64(x))
	}
	if known := b.nodes[string(key)]; known != nil {
		return known
	}
	n.id, n.costly = len(b.nodes), len(n.bound) > 0 || n.test != nil && n.test.isFormula
	for _, part := range n.parts {
		n.free, n.costly = append(n.free, part.free...), n.costly || part.costly
	}
	n.free = append(slices.DeleteFunc(n.free, func(x leaf) bool { return slices.Contains(n.bound, x) }), n.leaves...)
	slices.Sort(n.free)
	n.free = slices.Compact(n.free)
	b.nodes[string(key)] = &n
	return &n
}

func (b *builder) equal(x, y leaf) *node {
	if x == y {
		return b.and()
	}
	return b.share(node{kind: equalNode, leaves: []leaf{min(x, y), max(x, y)}})
}

func (b *builder) allEqual(xs, ys []leaf) *node {
	parts := make([]*node, len(xs))
	for i := range xs {
		parts[i] = b.equal(xs[i], ys[i])
	}
	return b.and(parts...)
}

func (b *builder) junction(kind, dual nodeKind, parts []*node) *node {
	var flat []*node
	for _, part := range parts {
		if part.kind == dual && len(part.parts) == 0 {
			return part
		}
		for _, operand := range part.operands(kind) {
			if !slices.Contains(flat, operand) {
				flat = append(flat, operand)
			}
		}
	}
	if len(flat) == 1 {
		return flat[0]
	}
	return b.share(node{kind: kind, parts: flat})
}

func (b *builder) and(parts ...*node) *node { return b.junction(andNode, orNode, parts) }

// or moves out the equalities that all its parts have, where a quantifier or a closure can use them.
func (b *builder) or(parts ...*node) *node {
	or := b.junction(orNode, andNode, parts)
	if or.kind != orNode || len(or.parts) == 0 {
		return or
	}
	common := slices.DeleteFunc(slices.Clone(or.parts[0].operands(andNode)), func(n *node) bool {
		return n.kind != equalNode || slices.ContainsFunc(or.parts, func(part *node) bool { return !slices.Contains(part.operands(andNode), n) })
	})
	if len(common) == 0 {
		return or
	}
	rests := mapped(or.parts, func(part *node) *node {
		return b.and(slices.DeleteFunc(slices.Clone(part.operands(andNode)), func(n *node) bool { return slices.Contains(common, n) })...)
	})
	return b.and(append(common, b.or(rests...))...)
}

func (b *builder) not(n *node) *node {
	if n.negation == nil {
		switch n.kind {
		case andNode:
			n.negation = b.or(mapped(n.parts, b.not)...)
		case orNode:
			n.negation = b.and(mapped(n.parts, b.not)...)
		case notNode:
			n.negation = n.parts[0]
		default:
			n.negation = b.share(node{kind: notNode, parts: []*node{n}})
		}
	}
	return n.negation
}

func (b *builder) iff(p, q *node) *node { return b.share(node{kind: iffNode, parts: []*node{p, q}}) }

func (b *builder) forall(xs []leaf, body *node) *node { return b.not(b.exists(xs, b.not(body))) }

// exists removes each leaf that an equality fixes, and binds the others around as little as it can.
func (b *builder) exists(xs []leaf, body *node) *node {
	xs = slices.DeleteFunc(slices.Clone(xs), func(x leaf) bool { return !body.mentions(x) })
	switch {
	case len(xs) == 0:
		return body
	case body.kind == orNode:
		return b.or(mapped(body.parts, func(part *node) *node { return b.exists(xs, part) })...)
	}
	parts := body.operands(andNode)
	for _, part := range parts {
		for side := 0; part.kind == equalNode && side < 2; side++ {
			if x := part.leaves[side]; slices.Contains(xs, x) {
				return b.exists(xs, b.substitute(body, x, part.leaves[1-side]))
			}
		}
	}
	if split := fixingDisjunction(xs, parts); split != nil {
		return b.exists(xs, b.or(mapped(split.parts, func(choice *node) *node {
			return b.and(append(slices.DeleteFunc(slices.Clone(parts), func(n *node) bool { return n == split }), choice)...)
		})...))
	}
	x := slices.MinFunc(xs, func(x, y leaf) int { return width(x, parts) - width(y, parts) })
	return b.exists(xs, b.bindOne(x, parts))
}

// fixingDisjunction returns a disjunction among the parts in which some choice fixes several of the leaves, or nil.
// Trying all their values would cost more than splitting on it.
func fixingDisjunction(xs []leaf, parts []*node) *node {
	const several = 3
	for _, part := range parts {
		for i := 0; part.kind == orNode && i < len(part.parts); i++ {
			fixed := 0
			for _, n := range part.parts[i].operands(andNode) {
				if n.kind == equalNode && slices.ContainsFunc(xs, n.mentions) {
					fixed++
				}
			}
			if fixed >= several {
				return part
			}
		}
	}
	return nil
}

// width counts the leaves that share a part with x.
func width(x leaf, parts []*node) int {
	var neighbours []leaf
	for _, part := range parts {
		if part.mentions(x) {
			neighbours = append(neighbours, part.free...)
		}
	}
	slices.Sort(neighbours)
	return len(slices.Compact(neighbours))
}

func (b *builder) bindOne(x leaf, parts []*node) *node {
	var outside, cheap, costly []*node
	for _, part := range parts {
		switch {
		case !part.mentions(x):
			outside = append(outside, part)
		case part.costly:
			costly = append(costly, part)
		default:
			cheap = append(cheap, part)
		}
	}
	inside := b.and(append(cheap, costly...)...)
	if inside.kind == orNode {
		return b.and(append(outside, b.exists([]leaf{x}, inside))...)
	}
	return b.and(append(outside, b.share(node{kind: existsNode, bound: []leaf{x}, parts: []*node{inside}}))...)
}

// closure says that steps lead from the first half of ends to the second. A leaf that each step keeps is a parameter.
func (b *builder) closure(bound []leaf, step *node, ends []leaf) *node {
	half := len(bound) / 2
	if half == 0 || step == b.or() {
		return step
	}
	for i := range half {
		if slices.Contains(step.operands(andNode), b.equal(bound[i], bound[half+i])) {
			others := func(xs []leaf) []leaf { return slices.Concat(xs[:i], xs[i+1:half+i], xs[half+i+1:]) }
			step = b.substitute(b.substitute(step, bound[half+i], bound[i]), bound[i], ends[i])
			return b.and(b.equal(ends[i], ends[half+i]), b.closure(others(bound), step, others(ends)))
		}
	}
	return b.share(node{kind: closureNode, bound: bound, leaves: ends, parts: []*node{step}})
}

func (b *builder) substitute(root *node, old, value leaf) *node {
	done := map[*node]*node{}
	var replace func(*node) *node
	replace = func(n *node) *node {
		if !n.mentions(old) {
			return n
		}
		if done[n] == nil {
			done[n] = b.rebuild(n, mapped(n.parts, replace), mapped(n.leaves, func(x leaf) leaf {
				if x == old {
					return value
				}
				return x
			}))
		}
		return done[n]
	}
	return replace(root)
}

func (b *builder) rebuild(n *node, parts []*node, leaves []leaf) *node {
	switch n.kind {
	case andNode:
		return b.and(parts...)
	case orNode:
		return b.or(parts...)
	case notNode:
		return b.not(parts[0])
	case equalNode:
		return b.equal(leaves[0], leaves[1])
	case existsNode:
		return b.exists(n.bound, parts[0])
	case closureNode:
		return b.closure(n.bound, parts[0], leaves)
	default:
		return b.share(node{kind: n.kind, parts: parts, leaves: leaves, test: n.test})
	}
}

func mapped[T, U any](items []T, f func(T) U) []U {
	results := make([]U, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}
