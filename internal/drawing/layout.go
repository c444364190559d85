package drawing

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/layout"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/spatial/r2"
)

const (
	starts  = 12 // a spring layout depends on where it starts, so several are compared
	effort  = 80 // starts times nodes, at most
	updates = 300
	turns   = 12 // the angles at which each is tried

	// tether is the weight that keeps unrelated atoms from drifting apart.
	tether = 0.06
)

// springs is a complete graph in which arrows pull harder. Its nodes come in a fixed order, so the layout is the same each time.
type springs struct {
	*simple.WeightedUndirectedGraph
	nodes []graph.Node
}

// Nodes implements graph.Graph.
func (s springs) Nodes() graph.Nodes { return iterator.NewOrderedNodes(s.nodes) }

// From implements graph.Graph.
func (s springs) From(id int64) graph.Nodes {
	return iterator.NewOrderedNodes(slices.Concat(s.nodes[:id], s.nodes[id+1:]))
}

func newSprings(count int, links []link) springs {
	s := springs{WeightedUndirectedGraph: simple.NewWeightedUndirectedGraph(0, 0)}
	for i := range count {
		s.nodes = append(s.nodes, simple.Node(i))
		s.AddNode(s.nodes[i])
		for j := range i {
			weight := tether
			if slices.Contains(links, link{i, j}) || slices.Contains(links, link{j, i}) {
				weight = 1
			}
			s.SetWeightedEdge(simple.WeightedEdge{F: s.nodes[i], T: s.nodes[j], W: weight})
		}
	}
	return s
}

// arrange returns the centres of nodes that each need the given room around them.
func arrange(count int, links []link, room r2.Vec) []r2.Vec {
	best, least := ring(count), math.Inf(1)
	candidates, g := [][]r2.Vec{best}, newSprings(count, links)
	for seed := range uint64(min(starts, effort/count)) {
		candidates = append(candidates, relax(g, seed))
	}
	for _, candidate := range candidates {
		for turn := range turns {
			centres := spread(candidate, math.Pi*float64(turn)/turns, room)
			if cost := cost(centres, links, room); cost < least {
				best, least = centres, cost
			}
		}
	}
	return best
}

func ring(count int) []r2.Vec {
	centres := make([]r2.Vec, count)
	for i := range centres {
		centres[i] = r2.Rotate(r2.Vec{X: -1}, 2*math.Pi*float64(i)/float64(count), r2.Vec{})
	}
	return centres
}

func relax(g springs, seed uint64) []r2.Vec {
	eades := layout.EadesR2{Updates: updates, Repulsion: 1, Rate: 0.03, Theta: 0.1, Src: rand.NewPCG(seed, 0)}
	optimizer := layout.NewOptimizerR2(g, eades.Update)
	for more := true; more; {
		more = optimizer.Update()
	}
	centres := make([]r2.Vec, len(g.nodes))
	for i := range centres {
		centres[i] = optimizer.Coord2(int64(i))
	}
	return centres
}

// spread turns a layout, and scales it until the nearest nodes just have room.
func spread(layout []r2.Vec, angle float64, room r2.Vec) []r2.Vec {
	centres, nearest := make([]r2.Vec, len(layout)), math.Inf(1)
	for i := range centres {
		centres[i] = r2.Rotate(layout[i], angle, r2.Vec{})
		for _, other := range centres[:i] {
			nearest = min(nearest, r2.Norm(r2.Sub(centres[i], other)))
		}
	}
	for i, c := range centres {
		centres[i] = r2.Vec{X: c.X * room.X / nearest, Y: c.Y * room.Y / nearest}
	}
	return centres
}

// cost grows with the size of the picture, with crossings, and most with arrows that run through a node.
// It is NaN for a layout that has diverged or collapsed.
func cost(centres []r2.Vec, links []link, room r2.Vec) float64 {
	var box r2.Box
	for i, c := range centres {
		box = enclose(box, c, i == 0)
	}
	size, faults := box.Size(), 0.0
	for i, l := range links {
		a, b := centres[l.from], centres[l.to]
		for at, c := range centres {
			if at != l.from && at != l.to && l.from != l.to && clearance(a, b, c, room) < 0.4 {
				faults += 3
			}
		}
		for _, other := range links[:i] {
			shared := slices.ContainsFunc([]int{other.from, other.to}, func(at int) bool { return at == l.from || at == l.to })
			if c, d := centres[other.from], centres[other.to]; !shared && separates(a, b, c, d) && separates(c, d, a, b) {
				faults++
			}
		}
	}
	return faults + size.X/room.X + 1.2*size.Y/room.Y
}

func enclose(box r2.Box, p r2.Vec, first bool) r2.Box {
	if first {
		return r2.Box{Min: p, Max: p}
	}
	return r2.Box{Min: r2.Vec{X: min(box.Min.X, p.X), Y: min(box.Min.Y, p.Y)}, Max: r2.Vec{X: max(box.Max.X, p.X), Y: max(box.Max.Y, p.Y)}}
}

// clearance is the distance from c to the segment ab, in units of a node's room.
func clearance(a, b, c, room r2.Vec) float64 {
	along, to := r2.Vec{X: (b.X - a.X) / room.X, Y: (b.Y - a.Y) / room.Y}, r2.Vec{X: (c.X - a.X) / room.X, Y: (c.Y - a.Y) / room.Y}
	return r2.Norm(r2.Sub(to, r2.Scale(min(max(r2.Dot(to, along)/r2.Norm2(along), 0), 1), along)))
}

// separates reports whether c and d lie on different sides of the line through a and b.
func separates(a, b, c, d r2.Vec) bool {
	return r2.Cross(r2.Sub(b, a), r2.Sub(c, a))*r2.Cross(r2.Sub(b, a), r2.Sub(d, a)) < 0
}
