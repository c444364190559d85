package ground

import (
	"iter"
	"math/big"
	"math/bits"
	"slices"

	"rwx/internal/sat"
)

// point numbers the atoms, the other points of the universe, and after those the Skolem constants.
type point = int

// pointSet is immutable.
type pointSet struct{ bits *big.Int }

func setOf(points ...point) pointSet {
	if len(points) == 0 {
		return pointSet{new(big.Int)}
	}
	words := make([]big.Word, slices.Max(points)/bits.UintSize+1)
	for _, p := range points {
		words[p/bits.UintSize] |= 1 << (p % bits.UintSize)
	}
	return pointSet{new(big.Int).SetBits(words)}
}

func (s pointSet) without(t pointSet) pointSet { return pointSet{new(big.Int).AndNot(s.bits, t.bits)} }

func (s pointSet) union(t pointSet) pointSet { return pointSet{new(big.Int).Or(s.bits, t.bits)} }

func (s pointSet) intersection(t pointSet) pointSet {
	return pointSet{new(big.Int).And(s.bits, t.bits)}
}

func (s pointSet) has(p point) bool { return s.bits.Bit(p) == 1 }

func (s pointSet) list() []point {
	var points []point
	for i, word := range s.bits.Bits() {
		for ; word != 0; word &= word - 1 {
			points = append(points, i*bits.UintSize+bits.TrailingZeros(uint(word)))
		}
	}
	return points
}

// relation has a literal for each tuple in the product of its columns. Any other tuple is not in it.
type relation struct {
	columns []pointSet
	points  [][]point // by column
	places  []places  // by column
	cells   []sat.Lit
}

// places gives each point, from the lowest of a column on, one more than its place in the column, or 0.
type places struct {
	lowest point
	of     []int
}

func placesOf(points []point) places {
	if len(points) == 0 {
		return places{}
	}
	p := places{points[0], make([]int, points[len(points)-1]-points[0]+1)}
	for i, each := range points {
		p.of[each-p.lowest] = i + 1
	}
	return p
}

// maxCells bounds the tuples of one relation.
const maxCells = 1 << 21

// newRelation returns a relation with no tuple yet, or nil if it would be too large.
func newRelation(columns ...pointSet) *relation {
	r := &relation{columns: columns}
	size := 1
	for _, column := range columns {
		points := column.list()
		r.points, r.places = append(r.points, points), append(r.places, placesOf(points))
		if size *= len(points); size > maxCells {
			return nil
		}
	}
	r.cells = make([]sat.Lit, size)
	for i := range r.cells {
		r.cells[i] = sat.False
	}
	return r
}

// cell returns the place of a tuple in cells, or -1.
func (r *relation) cell(tuple []point) int {
	at := 0
	for i, p := range tuple {
		column := &r.places[i]
		if p -= column.lowest; p < 0 || p >= len(column.of) || column.of[p] == 0 {
			return -1
		}
		at = at*len(r.points[i]) + column.of[p] - 1
	}
	return at
}

func (r *relation) has(tuple ...point) sat.Lit {
	if at := r.cell(tuple); at >= 0 {
		return r.cells[at]
	}
	return sat.False
}

// tuples yields each place in cells with its tuple, which is overwritten for the next.
func (r *relation) tuples() iter.Seq2[int, []point] {
	return func(yield func(int, []point) bool) {
		tuple := make([]point, len(r.columns))
		for at := range r.cells {
			for i, rest := len(tuple)-1, at; i >= 0; i-- {
				tuple[i], rest = r.points[i][rest%len(r.points[i])], rest/len(r.points[i])
			}
			if !yield(at, tuple) {
				return
			}
		}
	}
}

func (r *relation) fill(literal func(tuple []point) sat.Lit) {
	for at, tuple := range r.tuples() {
		r.cells[at] = literal(tuple)
	}
}
