package invariant

import (
	"fmt"
	"testing"

	"rwx/engine"
	"rwx/internal/alloy"
	"rwx/internal/eval"
	"rwx/internal/instance"
	"rwx/internal/ruleset"
	"rwx/internal/source"
	"rwx/term"
)

// Random structures are seldom rings, so the axiom is checked on each small one here.
func TestBetweenHoldsOnEachRing(t *testing.T) {
	set := ruleset.Default()
	m, err := alloy.Load(&source.File{Name: "m.als", Text: "sig N { f: N } fact { all n: N | N in n.^f }"}, term.NewStore(set.Signature()))
	if err != nil {
		t.Fatal(err)
	}
	given := []*term.Term{m.Declarations[1].Formula, m.Facts[0].Formula}
	laws, err := set.NewRun(m.Store, engine.Options{Given: given}).Instances(t.Context(), set.Rule("defineBetween"))
	if err != nil || len(laws) != 1 {
		t.Fatalf("got %v, error %v", laws, err)
	}
	program, err := eval.Compile(t.Context(), set, m.Store, laws[0])
	if err != nil {
		t.Fatal(err)
	}
	for size := 1; size <= 6; size++ {
		if holds, err := program.Holds(t.Context(), ring(size), eval.Options{}); !holds || err != nil {
			t.Errorf("%d nodes: got %t, error %v", size, holds, err)
		}
	}
}

func ring(size int) *instance.Instance {
	in := instance.New()
	in.Relations["f_between"] = instance.Relation{}
	for a := range size {
		in.Relations["N"] = append(in.Relations["N"], instance.Tuple{in.Named(fmt.Sprint("N", a))})
		in.Relations["f"] = append(in.Relations["f"], instance.Tuple{a, (a + 1) % size})
		for far := 1; far <= size; far++ {
			for near := 1; near < far; near++ {
				in.Relations["f_between"] = append(in.Relations["f_between"], instance.Tuple{a, (a + near) % size, (a + far) % size})
			}
		}
	}
	return in
}
