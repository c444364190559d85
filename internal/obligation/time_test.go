package obligation_test

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"rwx/engine"
	"rwx/internal/alloy"
	"rwx/internal/eval"
	"rwx/internal/instance"
	"rwx/internal/model"
	"rwx/internal/obligation"
	"rwx/internal/problem"
	"rwx/internal/ruleset"
	"rwx/internal/source"
	"rwx/term"
)

var temporalFormulas = flag.Int("temporal-formulas", 30, "how many temporal formulas to generate")

const (
	formulaDepth     = 3
	lassosPerFormula = 3
)

// templates are shapes that some rules need and that chance seldom gives.
var templates = []string{
	"always all x: A | once (%s)",
	"always all x: S | (%s) implies after always x not in A",
	"always all x: A | eventually (%s)",
	"all x: S | eventually always (%s)",
	"some x: S | always eventually (%s)",
}

// randomFormula writes a temporal formula over the var sets A and B, in which x is an atom if one is bound.
func randomFormula(random *rand.Rand, depth int, bound bool) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	part := func() string { return "(" + randomFormula(random, depth-1, bound) + ")" }
	set := func() string { return pick("A", "B", "A'", "(A - B)", "(A & B')") }
	switch kind := random.IntN(10); {
	case depth == 0 && bound:
		return "x " + pick("in ", "not in ") + set()
	case depth == 0:
		return pick("some ", "no ", "lone ", "B in ") + set()
	case kind < 2 && !bound:
		return pick("all", "some") + " x: " + pick("S", "A") + " | " + randomFormula(random, depth, true)
	case kind < 6:
		return pick("always ", "always ", "eventually ", "after ", "historically ", "once ", "before ", "not ") + part()
	case kind < 8:
		return part() + pick(" until ", " releases ", " since ", " triggered ") + part()
	}
	return part() + pick(" and ", " or ", " implies ", " iff ") + part()
}

func randomLasso(random *rand.Rand, m *model.Model) *instance.Instance {
	in := instance.For(m)
	in.Relations["S"] = instance.Relation{{in.Named("S0")}, {in.Named("S1")}}
	for range 1 + random.IntN(3) {
		state := instance.Relations{"A": {}, "B": {}}
		for _, name := range []string{"A", "B"} {
			for _, atom := range in.Relations["S"] {
				if random.IntN(2) == 0 {
					state[name] = append(state[name], atom)
				}
			}
		}
		in.States = append(in.States, state)
	}
	in.Loop = random.IntN(len(in.States))
	return in
}

// The oracle here is the truth on one lasso, unrolled over the natural numbers. Each law that an attempt assumes must
// hold there, and the attempt must succeed only if the evaluator finds the check true; without tactics, whenever it does.
func TestTemporalAttemptsAgreeWithTheEvaluator(t *testing.T) {
	set := ruleset.Default()
	attempts, err := obligation.Schedule(set, ruleset.Embedded())
	if err != nil {
		t.Fatal(err)
	}
	outcomes := map[string]int{}
	for seed := range uint64(*temporalFormulas) {
		random := rand.New(rand.NewPCG(seed, 0))
		text := randomFormula(random, 1+random.IntN(formulaDepth), false)
		if at := int(seed % 10); at < len(templates) {
			text = fmt.Sprintf(templates[at], randomFormula(random, 1, true))
		}
		m, err := alloy.Load(&source.File{Name: "m.als", Text: "sig S {} var sig A, B in S {} check { " + text + " }"}, term.NewStore(set.Signature()))
		if err != nil {
			t.Fatal(err)
		}
		for range lassosPerFormula {
			in := randomLasso(random, m)
			for outcome, count := range compare(t, m, in, attempts, text) {
				outcomes[outcome] += count
			}
		}
	}
	if outcomes["true"] < *temporalFormulas || outcomes["false"] < *temporalFormulas || outcomes["by a tactic"] == 0 {
		t.Errorf("too few cases were decided: %v", outcomes)
	}
	t.Log(outcomes)
}

func compare(t *testing.T, m *model.Model, in *instance.Instance, attempts []*obligation.Attempt, text string) map[string]int {
	t.Helper()
	want, err := eval.NewAlloy(in, eval.Options{}).Holds(t.Context(), m.Checks[0].Formula)
	if err != nil {
		t.Fatal(err)
	}
	outcomes, truths := map[string]int{}, map[string]bool{}
	for _, scheduled := range attempts {
		if !slices.Contains([]string{"isTemporal", "isLiveness"}, scheduled.Requires) || len(scheduled.Invariants) > 0 {
			continue
		}
		a, w := *scheduled, word{in: in, laps: eval.PastDepth(m.Checks[0].Formula), truths: truths}
		a.Open, a.Separate = "", false
		proved, err := obligation.New(ruleset.Default(), m, m.Checks[0].Statement, engine.Options{}).Run(t.Context(), &a, "word", func(_ context.Context, p *problem.Problem) bool {
			for _, assumption := range p.Assumptions {
				if !w.satisfies(assumption.Formula) && !w.gaveUp {
					t.Errorf("attempt %s assumes %s, which is false of\n%s%s", a.Name, assumption.Label, in, assumption.Formula)
				}
				w.gaveUp = false
			}
			holds := w.satisfies(p.Goal)
			w.undecided = w.undecided || w.gaveUp
			return holds && !w.gaveUp
		})
		switch {
		case err != nil:
			t.Fatalf("attempt %s on %s: %v", a.Name, text, err)
		case proved && !want, !proved && want && !w.undecided && len(a.Tactics) == 0:
			t.Errorf("attempt %s finds %s %t of\n%s", a.Name, text, proved, in)
		case proved && len(a.Tactics) > 0:
			outcomes["by a tactic"]++
		case w.undecided:
			outcomes["undecided"]++
		default:
			outcomes[fmt.Sprint(want)]++
		}
	}
	return outcomes
}
