package eval

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"rwx/term"
)

// interpretation is a program with the values of its symbols.
type interpretation struct {
	*Alloy
	*Program
	tables []Table // for each test
}

// run evaluates flat formulas at one place.
type run struct {
	*interpretation
	at     place
	pinned []atom // the anonymous elements that the place holds
	values []atom // of the leaves

	known     map[string]truth
	reachable map[string]*reach
	relations []*relation // of the tests without points
	key       []byte
	places    []int
	row       tuple
}

func (i *interpretation) newRun(at place) *run {
	return &run{
		interpretation: i, at: at, pinned: slices.Clone(i.live), values: make([]atom, i.leaves),
		known: map[string]truth{}, relations: make([]*relation, len(i.tests)),
	}
}

func (i *interpretation) embeddedFormula(t *term.Term, at place) truth {
	embedded := i.embedded[t]
	if embedded == nil {
		return i.giveUp("%s has no meaning", t.Name())
	}
	r := i.newRun(at)
	i.spend(i.leaves / 16)
	for k, variable := range embedded.points {
		value := i.row([]*term.Term{variable}, at)
		if value == nil {
			return unknown
		}
		r.values[embedded.leaves[k]] = value.tuples[0][0]
	}
	return r.holds(embedded.root)
}

// isAnonymous holds of samples and outsiders: any two of one kind can be exchanged without changing the instance.
func (a atom) isAnonymous() bool { return a.isSample() || a >= firstOutsider }

func (r *run) holds(n *node) truth {
	r.spend(1)
	switch n.kind {
	case andNode:
		return every(n.parts, r.holds)
	case orNode:
		return -every(n.parts, func(part *node) truth { return -r.holds(part) })
	case notNode:
		return -r.holds(n.parts[0])
	case iffNode:
		return r.holds(n.parts[0]) * r.holds(n.parts[1])
	case equalNode:
		return truthOf(r.values[n.leaves[0]] == r.values[n.leaves[1]])
	case testNode:
		return r.test(n)
	case closureNode:
		return r.leads(n)
	default:
		return r.someElement(n)
	}
}

func appendAtom(key []byte, a atom) []byte {
	const kindBits = 14 // those from firstSample up
	return binary.AppendUvarint(key, bits.RotateLeft64(uint64(a), kindBits))
}

func (r *run) keyFor(n *node, leaves []leaf) []byte {
	r.key = binary.AppendUvarint(r.key[:0], uint64(n.id))
	for _, x := range leaves {
		r.key = appendAtom(r.key, r.values[x])
	}
	return r.key
}

// anonymous returns the anonymous elements that are pinned or held by the leaves.
func (r *run) anonymous(leaves []leaf) []atom {
	used := slices.Clip(r.pinned)
	for _, x := range leaves {
		if a := r.values[x]; a.isAnonymous() && !slices.Contains(used, a) {
			used = append(used, a)
		}
	}
	return used
}

// eachElement visits one element for each that can be told from the others, until visit returns false:
// a new one of each anonymous kind, those in use, and the listed atoms, which the new integer may add to.
func (r *run) eachElement(used []atom, visit func(atom) bool) bool {
	stops := func(a atom) bool { return !visit(a) }
	return visit(firstUnused(firstOutsider, used)) && (!r.usesIntegers || visit(firstUnused(firstSample, used))) &&
		!slices.ContainsFunc(used, stops) && !slices.ContainsFunc(r.atoms, stops)
}

func (r *run) someElement(n *node) truth {
	if value, found := r.known[string(r.keyFor(n, n.free))]; found {
		return value
	}
	value := no
	r.eachElement(r.anonymous(n.free), func(a atom) bool {
		r.values[n.bound[0]] = a
		value = max(value, r.holds(n.parts[0]))
		return value != yes
	})
	if len(r.known) >= maxRemembered {
		clear(r.known)
	}
	r.known[string(r.keyFor(n, n.free))] = value
	return value
}

func (r *run) test(n *node) truth {
	t := n.test
	if table := r.tables[t.id]; table != nil && r.at.contentOf(t.term) == nil {
		return truthOf(table(r.placesOf(n.leaves)))
	}
	if t.isFormula || len(t.points) > 0 || t.term.Is("comprehension") {
		return r.alloyTest(n)
	}
	if r.relations[t.id] == nil {
		if r.relations[t.id] = r.relation(t.term, r.at); r.relations[t.id] == nil {
			return unknown
		}
	}
	r.row = r.row[:0]
	for _, x := range n.leaves {
		r.row = append(r.row, r.values[x])
	}
	switch value := r.relations[t.id]; {
	case value.arity != len(r.row):
		return r.giveUp("%s needs a table of %d columns", t.term, len(r.row))
	case value.ordered && slices.ContainsFunc(r.row, atom.isSample):
		return r.giveUp(orderOfSample)
	default:
		return truthOf(value.contains(r.row))
	}
}

func (r *run) placesOf(leaves []leaf) []int {
	r.places = r.places[:0]
	for _, x := range leaves {
		switch a := r.values[x]; {
		case a.isSample():
			r.places = append(r.places, len(r.atoms)+2*int(a-firstSample)+1)
		case a.isAnonymous():
			r.places = append(r.places, len(r.atoms)+2*int(a-firstOutsider))
		default:
			r.places = append(r.places, r.placeOf(a))
		}
	}
	return r.places
}

func (r *run) alloyTest(n *node) truth {
	at, outer := r.at, r.live
	r.live = r.anonymous(n.leaves)
	defer func() { r.live = outer }()
	for i, variable := range n.test.points {
		at = at.bindAtom(variable, r.values[n.leaves[i]])
	}
	if n.test.isFormula {
		return r.Alloy.holds(n.test.term, at)
	}
	member := mapped(n.leaves[len(n.test.points):], func(x leaf) atom { return r.values[x] })
	at.sampled = at.sampled || slices.ContainsFunc(member, atom.isSample)
	return r.includes(singleton(member...), n.test.term, at)
}
