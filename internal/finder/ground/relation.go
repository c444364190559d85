package ground

import (
	"iter"
	"math/big"

	"rwx/internal/sat"
)

// point numbers the atoms, the other points of the universe, and after those the Skolem constants.
type point = int

// pointSet is immutable.
type pointSet struct{ bits *big.Int }

func setOf(points ...point) pointSet {
	bits := new(big.Int)
	for _, p := range points {
		bits.SetBit(bits, p, 1)
	}
	return pointSet{bits}
}

func (s pointSet) union(t pointSet) pointSet { return pointSet{new(big.Int).Or(s.bits, t.bits)} }

func (s pointSet) intersection(t pointSet) pointSet {
	return pointSet{new(big.Int).And(s.bits, t.bits)}
}

func (s pointSet) has(p point) bool { return s.bits.Bit(p) == 1 }

func (s pointSet) list() []point {
	var points []point
	for p := range s.bits.BitLen() {
		if s.has(p) {
			points = append(points, p)
		}
	}
	return points
}

// relation has a literal for each tuple in the product of its columns. Any other tuple is not in it.
type relation struct {
	columns []pointSet
	points  [][]point // by column
	places  [][]int   // by column and point: one more than its place in points
	cells   []sat.Lit
}

// maxCells bounds the tuples of one relation.
const maxCells = 1 << 21

// newRelation returns a relation with no tuple yet, or nil if it would be too large.
func newRelation(columns ...pointSet) *relation {
	r := &relation{columns: columns}
	size := 1
	for _, column := range columns {
		points, places := column.list(), make([]int, column.bits.BitLen())
		for i, p := range points {
			places[p] = i + 1
		}
		r.points, r.places = append(r.points, points), append(r.places, places)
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
		if p >= len(r.places[i]) || r.places[i][p] == 0 {
			return -1
		}
		at = at*len(r.points[i]) + r.places[i][p] - 1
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
