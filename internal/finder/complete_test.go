package finder

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"rwx/internal/eval"
	"rwx/internal/finder/ground"
	"rwx/internal/instance"
	"rwx/internal/sat"
)

// instancesOf returns every instance that the solver finds at a size, with symmetries broken.
func instancesOf(t *testing.T, s subject, size int) (found []*instance.Instance) {
	t.Helper()
	search := &search{Finder: s.Finder}
	if err := search.compile(t.Context()); err != nil {
		t.Fatal(err)
	}
	a, err := search.begin(t.Context(), s.layout.Uniform(size))
	if err != nil {
		t.Fatal(err)
	}
	defer a.solver.Close()
	for {
		if status, err := a.solver.Solve(t.Context()); err != nil {
			t.Fatal(err)
		} else if status == sat.Unsatisfiable {
			return found
		}
		found = append(found, a.solution().Instance)
		a.exclude()
	}
}

func TestSymmetryBreakingKeepsEveryGraph(t *testing.T) {
	instances := instancesOf(t, load(t, "m.als", `sig N { e: set N }`), 3)
	classes := map[[2]int]bool{}
	for _, in := range instances {
		var codes []int
		for _, renaming := range [][]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
			code := 0
			for _, edge := range in.Relations["e"] {
				code |= 1 << (3*renaming[edge[0]] + renaming[edge[1]])
			}
			codes = append(codes, code)
		}
		classes[[2]int{len(in.Atoms), slices.Min(codes)}] = true
	}
	// There are 1, 2, 10 and 104 relations on 0 to 3 unlabelled points, of 531 on labelled ones.
	if len(classes) != 117 || len(instances) > 200 {
		t.Errorf("%d instances in %d classes", len(instances), len(classes))
	}
}

func TestPools(t *testing.T) {
	for text, want := range map[string]string{
		`sig A {} sig B extends A {} sig C in A {}`:                      "A Int",
		`abstract sig A {} one sig B, C extends A {}`:                    "B! C! Int",
		`open util/ordering[B] sig A {} sig B extends A {}`:              "Ord! B< A Int",
		`open util/ordering[A] sig A {} one sig B extends A {}`:          "Ord! A< Int",
		`open util/ordering[A] abstract sig A {} one sig B extends A {}`: "Ord! B! Int",
	} {
		var got []string
		for _, pool := range load(t, "m.als", text).layout.Pools {
			got = append(got, poolText(pool))
		}
		if wanted := strings.Fields(want); !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(wanted))) {
			t.Errorf("%s: got %v", text, got)
		}
	}
}

func poolText(pool *ground.Pool) string {
	name := pool.Signature.Name[strings.LastIndex(pool.Signature.Name, "/")+1:]
	if pool.Single {
		return name + "!"
	} else if pool.Ordered() {
		return name + "<"
	}
	return name
}

type generator struct {
	*rand.Rand
	variables []string
}

func (g generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g generator) set(depth int) string {
	switch {
	case depth == 0:
		return g.pick(slices.Concat([]string{"A", "B"}, g.variables, g.variables)...)
	case g.IntN(2) == 0:
		return fmt.Sprintf("(%s).%s", g.set(depth-1), g.relation(depth-1))
	}
	return fmt.Sprintf("(%s %s %s)", g.set(depth-1), g.pick("+", "-", "&"), g.set(g.IntN(depth)))
}

func (g generator) relation(depth int) string {
	if depth == 0 {
		return g.pick("r", "(~r)", "(^r)", "(*r)")
	}
	return fmt.Sprintf("(%s(%s %s (%s -> %s)))", g.pick("", "^"), g.relation(depth-1), g.pick("+", "-", "++"), g.set(0), g.set(0))
}

func (g generator) formula(depth int) string {
	switch {
	case depth == 0 && g.IntN(2) == 0:
		return fmt.Sprintf("%s %s", g.pick("no", "some", "one", "lone"), g.set(2))
	case depth == 0:
		return fmt.Sprintf("%s %s %s", g.set(1), g.pick("in", "=", "not in"), g.set(2))
	case g.IntN(2) == 0:
		return fmt.Sprintf("(%s) %s (%s)", g.formula(depth-1), g.pick("and", "or", "implies", "iff"), g.formula(depth-1))
	}
	variable := fmt.Sprintf("x%d", depth)
	inner := generator{g.Rand, append(slices.Clone(g.variables), variable)}
	return fmt.Sprintf("%s %s: %s | %s", g.pick("all", "some", "no", "one"), variable, g.pick("A", "B"), inner.formula(depth-1))
}

// smallInstances lists, without the finder, all instances of `sig A { r: set A } sig B extends A {}` with up to two atoms.
func smallInstances(s subject) (all []*instance.Instance) {
	for size := range 3 {
		for code := range 1 << (size + size*size) {
			in := instance.For(s.model)
			in.Relations = instance.Relations{"A": {}, "B": {}, "r": {}}
			add := func(symbol string, bit int, tuple ...int) {
				if bit < 0 || code>>bit&1 == 1 {
					in.Relations[symbol] = append(in.Relations[symbol], tuple)
				}
			}
			for a := range size {
				add("A", -1, in.Named(fmt.Sprint("A", a)))
				add("B", a, a)
				for b := range size {
					add("r", size+a*size+b, a, b)
				}
			}
			all = append(all, in)
		}
	}
	return all
}

func TestGroundingAgreesWithEvaluator(t *testing.T) {
	g := generator{Rand: rand.New(rand.NewPCG(3, 3))}
	text := "sig A { r: set A } sig B extends A {}\n"
	for range 120 {
		text += fmt.Sprintf("check { (%s) and (%s) and (%s) }\n", g.formula(3), g.formula(2), g.formula(1))
	}
	s := load(t, "m.als", text)
	instances, satisfiable := smallInstances(s), 0
	for i, check := range s.model.Checks {
		want := slices.ContainsFunc(instances, func(in *instance.Instance) bool {
			holds, err := eval.NewAlloy(in, eval.Options{}).Holds(t.Context(), check.Formula)
			if err != nil {
				t.Fatal(err)
			}
			return holds
		})
		if got, err := s.satisfiable(t, 2, s.goals[i]); got != want || err != nil {
			t.Errorf("got %v, %v for %s", got, err, check.Formula)
		} else if got {
			satisfiable++
		}
	}
	if satisfiable < 20 || satisfiable > 100 {
		t.Errorf("%d of the formulas are satisfiable, which tests one answer too little", satisfiable)
	}
}

func TestOrderOfAnEnumIsConstant(t *testing.T) {
	s := load(t, "m.als", `enum Hue { Red, Green, Blue } check { Red.next = Blue }`)
	problem, err := s.layout.Ground(t.Context(), s.layout.Uniform(1), nil)
	if err != nil {
		t.Fatal(err)
	}
	if unknowns := problem.Unknowns(); len(unknowns) > 0 || s.refute(t, 0, 1).Counterexample == nil {
		t.Errorf("%d unknowns, or no counterexample", len(unknowns))
	}
}
