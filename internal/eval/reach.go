package eval

import "slices"

// reach is what a closure reaches from one start. Tuples that differ only in
// anonymous elements which are not fixed are reached together, and are kept as one.
type reach struct {
	fixed    []atom
	reached  map[string]bool
	complete bool
	listed   int // how many atoms were listed when it was made
}

// leads evaluates a closure.
func (r *run) leads(n *node) truth {
	half := len(n.leaves) / 2
	given := slices.DeleteFunc(slices.Clone(n.parts[0].free), func(x leaf) bool { return slices.Contains(n.bound, x) })
	given = append(given, n.leaves[:half]...)
	found := r.reachable[string(r.keyFor(n, given))]
	// A step that does arithmetic lists new integers, which a search that is under way has missed.
	for range 2 {
		if found != nil && found.listed == len(r.atoms) {
			break
		}
		found = r.explore(n, given)
		if r.reachable == nil || len(r.reachable) >= maxRemembered/64 {
			r.reachable = map[string]*reach{}
		}
		r.reachable[string(r.keyFor(n, given))] = found
	}
	switch _, name := found.canonical(r.valuesOf(n.leaves[half:])); {
	case found.listed != len(r.atoms):
		return r.giveUp("a closure reaches ever more integers")
	case found.reached[name]:
		return yes
	case found.complete:
		return no
	default:
		return unknown
	}
}

func (r *run) valuesOf(leaves []leaf) tuple {
	return mapped(leaves, func(x leaf) atom { return r.values[x] })
}

func (r *run) explore(n *node, given []leaf) *reach {
	half := len(n.leaves) / 2
	from, to, step := n.bound[:half], n.bound[half:], n.parts[0]
	found := &reach{fixed: r.anonymous(given), reached: map[string]bool{}, complete: true, listed: len(r.atoms)}
	for queue := []tuple{r.valuesOf(n.leaves[:half])}; len(queue) > 0 && found.listed == len(r.atoms); queue = queue[1:] {
		for i, x := range from {
			r.values[x] = queue[0][i]
		}
		r.eachTuple(to, slices.Concat(given, from), step.operands(andNode), func() {
			value := r.holds(step)
			if end, name := found.canonical(r.valuesOf(to)); value == yes && !found.reached[name] {
				found.reached[name], queue = true, append(queue, end)
			}
			found.complete = found.complete && value != unknown
		})
	}
	return found
}

// eachTuple gives the leaves all their values, but gives up on a prefix for which one of the filters is false.
func (r *run) eachTuple(leaves, given []leaf, filters []*node, visit func()) {
	x, later := leaves[0], leaves[1:]
	r.eachElement(r.anonymous(given), func(a atom) bool {
		r.values[x] = a
		rejects := func(n *node) bool {
			return n.mentions(x) && !slices.ContainsFunc(later, n.mentions) && r.holds(n) == no
		}
		switch {
		case slices.ContainsFunc(filters, rejects):
		case len(later) == 0:
			visit()
		default:
			r.eachTuple(later, append(given, x), filters, visit)
		}
		return true
	})
}

// canonical renames the anonymous elements that are not fixed, in the order of their occurrence.
func (found *reach) canonical(t tuple) (renamed tuple, name string) {
	var key []byte
	for i, a := range t {
		if first := slices.Index(t, a); first < i {
			a = renamed[first]
		} else if a.isAnonymous() && !slices.Contains(found.fixed, a) {
			kind := atom(firstOutsider)
			if a.isSample() {
				kind = firstSample
			}
			a = firstUnused(kind, slices.Concat(found.fixed, renamed))
		}
		renamed, key = append(renamed, a), appendAtom(key, a)
	}
	return renamed, string(key)
}
