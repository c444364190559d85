package eval

import "slices"

// unbounded is the limit of a difference that has none.
const unbounded = 1 << 61

// anyInteger marks a column of a zone that holds integers.
const anyInteger atom = 0

// zone is a set of tuples, perhaps infinite. Each column is one named atom, or an integer;
// the integers obey limits on their differences. Int, iden, seq/Int and next are one zone each,
// and unions of zones are closed under the relational operators.
type zone struct {
	columns []atom // anyInteger, or an atom that is no integer and counts as 0 in the limits
	// limits bounds x[i] - x[j], where x[0] is 0 and x[1] the first column. It is as tight as it can be.
	limits []int64
}

func newZone(columns ...atom) zone {
	z := zone{columns, make([]int64, (len(columns)+1)*(len(columns)+1))}
	for i := range len(columns) + 1 {
		for j := range len(columns) + 1 {
			if i != j && (z.isInteger(i) || z.isInteger(j)) {
				*z.limit(i, j) = unbounded
			}
		}
	}
	return z
}

// zoneOf returns the zone that holds one tuple.
func zoneOf(t tuple) zone {
	z := zone{make([]atom, len(t)), make([]int64, (len(t)+1)*(len(t)+1))}
	for i, a := range t {
		if !a.isInteger() {
			z.columns[i] = a
		}
	}
	for i := range len(t) + 1 {
		for j := range len(t) + 1 {
			*z.limit(i, j) = t.coordinate(i) - t.coordinate(j)
		}
	}
	return z
}

func (t tuple) coordinate(i int) int64 {
	if i == 0 || !t[i-1].isInteger() {
		return 0
	}
	return int64(t[i-1])
}

func (z zone) isInteger(i int) bool { return i > 0 && z.columns[i-1] == anyInteger }

func (z zone) limit(i, j int) *int64 { return &z.limits[i*(len(z.columns)+1)+j] }

func addLimits(a, b int64) int64 {
	if a == unbounded || b == unbounded {
		return unbounded
	}
	return a + b
}

// with returns the part of the zone where x[i] - x[j] <= most, and whether there is one.
func (z zone) with(i, j int, most int64) (zone, bool) {
	if most >= *z.limit(i, j) {
		return z, true
	}
	if addLimits(most, *z.limit(j, i)) < 0 {
		return z, false
	}
	part := zone{z.columns, slices.Clone(z.limits)}
	for from := range len(z.columns) + 1 {
		for to := range len(z.columns) + 1 {
			through := addLimits(addLimits(*z.limit(from, i), most), *z.limit(j, to))
			*part.limit(from, to) = min(*z.limit(from, to), through)
		}
	}
	return part, true
}

// offset returns the part of the zone where x[i] - x[j] is exactly the difference.
func (z zone) offset(i, j int, difference int64) (zone, bool) {
	if part, ok := z.with(i, j, difference); ok {
		return part.with(j, i, -difference)
	}
	return z, false
}

func (z zone) admits(column int, a atom) bool {
	return z.columns[column] == anyInteger && a.isInteger() || z.columns[column] == a
}

func (z zone) contains(t tuple) bool {
	for i, a := range t {
		if !z.admits(i, a) {
			return false
		}
	}
	for at, most := range z.limits {
		if t.coordinate(at/(len(t)+1))-t.coordinate(at%(len(t)+1)) > most {
			return false
		}
	}
	return true
}

func (z zone) covers(other zone) bool {
	return slices.Equal(z.columns, other.columns) &&
		slices.EqualFunc(z.limits, other.limits, func(a, b int64) bool { return a >= b })
}

func (z zone) isFinite() bool { return !slices.Contains(z.limits, unbounded) }

// split returns the parts of z that lie outside the other zone, and the part inside it, if there is one.
func (z zone) split(other zone) (outside []zone, inside zone, overlaps bool) {
	if !slices.Equal(z.columns, other.columns) {
		return []zone{z}, z, false
	}
	inside, size := z, len(z.columns)+1
	for at, most := range other.limits {
		if most == unbounded {
			continue
		}
		i, j := at/size, at%size
		if part, ok := inside.with(j, i, -most-1); ok {
			outside = append(outside, part)
		}
		if inside, overlaps = inside.with(i, j, most); !overlaps {
			return []zone{z}, z, false
		}
	}
	return outside, inside, true
}

func (z zone) times(other zone) zone {
	product, left := newZone(slices.Concat(z.columns, other.columns)...), len(z.columns)
	for i := range len(product.columns) + 1 {
		for j := range len(product.columns) + 1 {
			// Each index is 0 in the factor that it does not belong to, so the limit is a sum.
			iLeft, iRight := factorIndex(i, left)
			jLeft, jRight := factorIndex(j, left)
			*product.limit(i, j) = addLimits(*z.limit(iLeft, jLeft), *other.limit(iRight, jRight))
		}
	}
	return product
}

func factorIndex(i, leftColumns int) (inLeft, inRight int) {
	if i <= leftColumns {
		return i, 0
	}
	return 0, i - leftColumns
}

// pick returns the projection on some columns, counted from 0.
func (z zone) pick(columns []int) zone {
	picked, from := zone{}, []int{0}
	for _, column := range columns {
		picked.columns, from = append(picked.columns, z.columns[column]), append(from, column+1)
	}
	for _, i := range from {
		for _, j := range from {
			picked.limits = append(picked.limits, *z.limit(i, j))
		}
	}
	return picked
}

func (z zone) join(other zone) (zone, bool) {
	last := len(z.columns)
	if z.columns[last-1] != other.columns[0] {
		return z, false
	}
	product, ok := z.times(other).offset(last, last+1, 0)
	return product.pick(slices.Delete(columnRange(0, len(product.columns)), last-1, last+1)), ok
}

// ends returns the least and the greatest integer of a column, which may be -unbounded and unbounded.
func (z zone) ends(column int) (least, greatest int64) {
	return -*z.limit(0, column+1), *z.limit(column+1, 0)
}

// each visits the tuples of a finite zone that start with the prefix, until visit returns false.
func (z zone) each(prefix tuple, visit func(tuple) bool) bool {
	column := len(prefix)
	if column == len(z.columns) {
		return visit(slices.Clone(prefix))
	}
	if z.columns[column] != anyInteger {
		return z.each(append(prefix, z.columns[column]), visit)
	}
	least, greatest := z.ends(column)
	for value := least; value <= greatest; value++ {
		if part, ok := z.offset(column+1, 0, value); ok && !part.each(append(prefix, atom(value)), visit) {
			return false
		}
	}
	return true
}

// repeated returns the transitive closure of a binary zone that steps by one, and any other zone as it is.
func (z zone) repeated() zone {
	if !z.isInteger(1) || !z.isInteger(2) {
		return z
	}
	for _, step := range [][2]int{{1, 2}, {2, 1}} {
		low, high := step[0], step[1]
		if *z.limit(low, high) == -1 && *z.limit(high, low) == 1 {
			closure, _ := newZone(anyInteger, anyInteger).with(low, high, -1)
			closure, _ = closure.with(0, low, *z.limit(0, low))
			closure, _ = closure.with(high, 0, *z.limit(high, 0))
			return closure
		}
	}
	return z
}

func columnRange(from, to int) []int {
	columns := make([]int, 0, to-from)
	for column := from; column < to; column++ {
		columns = append(columns, column)
	}
	return columns
}
