package drawing

import (
	"fmt"
	"image"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"rwx/internal/finder"
)

func randomGraph(seed uint64, nodes int) *finder.Counterexample {
	random := rand.New(rand.NewPCG(seed, 0))
	atoms, edges := finder.Value{Name: "Node"}, finder.Value{Name: "edge"}
	for i := range nodes {
		atoms.Tuples = append(atoms.Tuples, []string{fmt.Sprint("Node$", i)})
	}
	for range random.IntN(2 * nodes) {
		edges.Tuples = append(edges.Tuples, slices.Concat(atoms.Tuples[random.IntN(nodes)], atoms.Tuples[random.IntN(nodes)]))
	}
	return &finder.Counterexample{Signatures: []finder.Value{atoms}, Fields: []finder.Value{edges}}
}

func TestNodesLieApartAndInsideThePicture(t *testing.T) {
	for nodes := 1; nodes <= 8; nodes++ {
		graph := randomGraph(uint64(nodes), nodes)
		p := Draw(graph)[0]
		var boxes []image.Rectangle
		for _, n := range p.Nodes {
			box := image.Rect(n.X, n.Y, n.X+n.Width, n.Y+n.Height)
			if slices.ContainsFunc(boxes, box.Overlaps) || box.Empty() || !box.In(image.Rect(p.Left, p.Top, p.Left+p.Width, p.Top+p.Height)) {
				t.Errorf("%d nodes: %v is misplaced in %+v", nodes, box, p)
			}
			boxes = append(boxes, box)
		}
		if len(boxes) != nodes || !reflect.DeepEqual(p, Draw(graph)[0]) {
			t.Errorf("%d nodes: drew %d, or drew them otherwise the second time", nodes, len(boxes))
		}
	}
}

func TestNothingAndTooMuchAreNotDrawn(t *testing.T) {
	if Draw(&finder.Counterexample{}) != nil || Draw(randomGraph(0, maxNodes+1)) != nil {
		t.Error("got a picture")
	}
}

func TestStatesShowWhatCameAndWent(t *testing.T) {
	state := func(from, to string) finder.State {
		return finder.State{
			Signatures: []finder.Value{{Name: "Busy", Subset: true, Tuples: [][]string{{from}}}},
			Fields:     []finder.Value{{Name: "calls", Tuples: [][]string{{from, "7", to}}}},
		}
	}
	pictures := Draw(&finder.Counterexample{Trace: &finder.Trace{States: []finder.State{state("A", "B"), state("B", "A")}}})
	got := []string{pictures[1].Caption}
	for i, n := range pictures[1].Nodes {
		if got = append(got, fmt.Sprint(n.Lines[0].Words, " ", n.Lines[1].Words, " ", n.Lines[1].Change)); n.X != pictures[0].Nodes[i].X {
			t.Errorf("%s has moved", n.Lines[0].Words)
		}
	}
	for _, a := range pictures[1].Arrows {
		got = append(got, fmt.Sprint(a.Lines[0].Words, " ", a.Change))
	}
	if want := []string{"State 1, then back to state 0", "A Busy gone", "B Busy came", "calls[7] gone", "calls[7] came"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func BenchmarkLargestPicture(b *testing.B) {
	graph := randomGraph(1, maxNodes)
	for b.Loop() {
		Draw(graph)
	}
}
