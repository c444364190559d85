package eval

import (
	"slices"
	"sort"
)

// atom is an integer as itself, or something else above firstNamed.
type atom int64

const (
	maxInteger    = 1 << 40 // arithmetic beyond it has no answer
	firstSample   = 1 << 50 // from here, integers that stand for all that the evaluation has not met
	firstNamed    = 1 << 55 // from here, the other atoms of the instance, by their places
	firstOutsider = 1 << 56 // from here, elements of the base set that are no atoms
)

func (a atom) isInteger() bool { return a < firstNamed }
func (a atom) isSample() bool  { return firstSample <= a && a < firstNamed }

type tuple []atom

// relation is the union of some tuples and some zones. A nil *relation is an unknown one.
type relation struct {
	arity  int
	tuples []tuple // sorted, without repeats
	zones  []zone  // none unless the relation is infinite
	// ordered is set if the zones may tell apart integers that the evaluation has not met, as seq/Int does.
	ordered bool
}

func singleton(t ...atom) *relation { return &relation{arity: len(t), tuples: []tuple{t}} }

func empty(arity int) *relation { return &relation{arity: arity} }

func finite(arity int, tuples []tuple) *relation {
	if !slices.IsSortedFunc(tuples, slices.Compare) {
		slices.SortFunc(tuples, slices.Compare)
	}
	return &relation{arity: arity, tuples: slices.CompactFunc(tuples, slices.Equal)}
}

func infinite(z zone, ordered bool) *relation {
	return &relation{arity: len(z.columns), zones: []zone{z}, ordered: ordered}
}

var (
	allIntegers = infinite(newZone(anyInteger), false)
	successor   = infinite(steps(1), true)
	naturals    = atLeast(0)
)

func steps(by int64) zone {
	z, _ := newZone(anyInteger, anyInteger).offset(2, 1, by)
	return z
}

func atLeast(least int64) *relation {
	z, _ := newZone(anyInteger).with(0, 1, -least)
	return infinite(z, true)
}

func atMost(greatest int64) *relation {
	z, _ := newZone(anyInteger).with(1, 0, greatest)
	return infinite(z, true)
}

func (r *relation) isInfinite() bool { return len(r.zones) > 0 }
func (r *relation) isEmpty() bool    { return len(r.tuples) == 0 && len(r.zones) == 0 }

// count is the number of tuples, but at most 2.
func (r *relation) count() int {
	if r.isInfinite() {
		return 2
	}
	return min(len(r.tuples), 2)
}

func (r *relation) contains(t tuple) bool {
	if _, found := slices.BinarySearchFunc(r.tuples, t, slices.Compare); found {
		return true
	}
	return slices.ContainsFunc(r.zones, func(z zone) bool { return z.contains(t) })
}

// startingWith returns the listed tuples whose first atom is a.
func (r *relation) startingWith(a atom) []tuple {
	from := sort.Search(len(r.tuples), func(i int) bool { return r.tuples[i][0] >= a })
	to := from
	for to < len(r.tuples) && r.tuples[to][0] == a {
		to++
	}
	return r.tuples[from:to]
}

func (r *relation) filter(keep func(tuple) bool) []tuple {
	var kept []tuple
	for _, t := range r.tuples {
		if keep(t) {
			kept = append(kept, t)
		}
	}
	return kept
}

// zonesFor returns, as zones, the listed tuples that fit a column of some zone of the other relation.
func (r *relation) zonesFor(column int, other *relation, otherColumn int) []zone {
	var zones []zone
	for _, t := range r.tuples {
		if slices.ContainsFunc(other.zones, func(z zone) bool { return z.admits(otherColumn, t[column]) }) {
			zones = append(zones, zoneOf(t))
		}
	}
	return zones
}

func (r *relation) asZones() []zone {
	zones := slices.Clone(r.zones)
	for _, t := range r.tuples {
		zones = append(zones, zoneOf(t))
	}
	return zones
}

// ends returns the least and the greatest integer of an infinite set.
func (r *relation) ends() (least, greatest int64) {
	least, greatest = unbounded, -unbounded
	for _, z := range r.asZones() {
		if z.columns[0] == anyInteger {
			low, high := z.ends(0)
			least, greatest = min(least, low), max(greatest, high)
		}
	}
	return least, greatest
}

// representative returns an integer of an infinite set, near zero.
func (r *relation) representative() atom {
	best := int64(unbounded)
	for _, z := range r.zones {
		least, greatest := z.ends(0)
		if nearest := min(max(0, least), greatest); z.columns[0] == anyInteger && magnitude(nearest) <= magnitude(best) {
			best = nearest
		}
	}
	return atom(best)
}

func magnitude(n int64) int64 { return max(n, -n) }
