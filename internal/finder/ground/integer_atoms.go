package ground

import (
	"cmp"
	"math/bits"
	"slices"

	"rwx/internal/sat"
)

const (
	// mostConstants is how many of the formulas' constants, the smallest first, get atoms of their own.
	mostConstants = 16
	// widest is the most bits that the solver chooses for an integer.
	widest = 40
)

// numbering gives values to the integer atoms, if the formulas read any. The size of their pool is then a radius:
// relations may mention the integers within it, the constants of the formulas, and some far ones that the solver chooses.
type numbering struct {
	valued    bool
	closed    bool // see Sizes
	radius    int
	constants []int

	values   map[point]sat.Word
	far      []sat.Word
	shadowed map[point]sat.Lit // a spare is absent if a far atom has its value
	endless  []point           // the spares that stand for all the integers beyond the others
}

// ReadsIntegers reports whether the formulas depend on the values of integer atoms.
func ReadsIntegers(formulas []Formula) bool { return numberingFor(formulas).valued }

func numberingFor(formulas []Formula) numbering {
	n := numbering{values: map[point]sat.Word{}, shadowed: map[point]sat.Lit{}}
	walk(formulas, func(part *node) {
		if n.valued = n.valued || part.kind == integerOf; part.kind == numeral {
			n.constants = append(n.constants, part.symbol.Arity)
		}
	})
	slices.SortFunc(n.constants, func(a, b int) int { return cmp.Or(cmp.Compare(magnitude(a), magnitude(b)), cmp.Compare(b, a)) })
	n.constants = slices.DeleteFunc(n.constants, func(value int) bool { return magnitude(value) >= 1<<widest })
	return n
}

func magnitude(value int) int { return max(value, -value) }

// fixedValues returns the integers that relations may mention, apart from the far ones.
func (n *numbering) fixedValues() []int {
	values := []int{0}
	for value := 1; value <= n.radius; value++ {
		values = append(values, value, -value)
	}
	beyond := slices.DeleteFunc(slices.Clone(n.constants), func(value int) bool { return magnitude(value) <= n.radius })
	return append(values, beyond[:min(len(beyond), mostConstants)]...)
}

// width is the number of bits for a far integer. It leaves room above the constants, and more as the search goes on.
func (n *numbering) width(far int) int {
	largest := n.radius + 2
	if len(n.constants) > 0 {
		largest = max(largest, magnitude(n.constants[len(n.constants)-1]))
	}
	return min(bits.Len(uint(largest))+2*far, widest)
}

// integerAtoms makes the pool of the integers that relations may mention.
func (u *universe) integerAtoms(size, far int) []point {
	if !u.valued {
		return u.newPoints(size)
	}
	u.radius = size
	var words []sat.Word
	for _, value := range u.fixedValues() {
		words = append(words, sat.Number(value))
	}
	for i := range far {
		chosen := u.circuit.InputWord(u.width(far))
		for _, other := range words[:len(words)-i] {
			u.required = append(u.required, u.circuit.Equal(chosen, other).Not())
		}
		if i > 0 {
			u.required = append(u.required, u.circuit.Less(u.far[i-1], chosen))
		}
		words, u.far = append(words, chosen), append(u.far, chosen)
	}
	atoms := u.newPoints(len(words))
	for i, atom := range atoms {
		u.values[atom] = words[i]
	}
	return atoms
}

// spareIntegers makes the integers that no relation mentions: the neighbours of the others, and one beyond each end.
func (u *universe) spareIntegers() []point {
	if !u.valued {
		u.endless = u.newPoints(spares)
		return u.endless
	}
	fixed := u.fixedValues()
	values := []int{u.radius + 2, -u.radius - 2}
	for _, value := range fixed {
		values = append(values, value-1, value+1)
	}
	slices.Sort(values)
	values = slices.DeleteFunc(slices.Compact(values), func(value int) bool { return slices.Contains(fixed, value) })
	end := 4 << u.width(len(u.far))
	values = append(values, -end, end)
	points := u.newPoints(len(values))
	for i, p := range points {
		u.values[p], u.shadowed[p] = sat.Number(values[i]), sat.False
		for _, chosen := range u.far {
			u.shadowed[p] = u.circuit.Or(u.shadowed[p], u.circuit.Equal(chosen, u.values[p]))
		}
	}
	u.endless = points[len(points)-2:]
	return points
}
