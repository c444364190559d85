package finder

import (
	"fmt"
	"strings"
	"testing"

	"rwx/internal/finder/ground"
	"rwx/term"
)

func members(n int) string {
	names := make([]string, n)
	for i := range names {
		names[i] = fmt.Sprint("M", i)
	}
	return strings.Join(names, ", ")
}

func (s subject) work(t *testing.T, formulas ...*term.Term) int {
	t.Helper()
	compiled, err := s.compiler.Compile(t.Context(), formulas...)
	if err != nil {
		t.Fatal(err)
	}
	problem, err := s.layout.Ground(t.Context(), s.layout.Uniform(1), compiled)
	if err != nil {
		t.Fatal(err)
	}
	return problem.Work
}

func TestLoneAmongManyAtomsCostsNoGateForEachPair(t *testing.T) {
	work := func(n int) int {
		s := load(t, "m.als", "abstract sig E {} one sig "+members(n)+" extends E {} sig A { e: set E } check { all a: A | lone a.e }")
		return s.work(t, s.goals[0])
	}
	if small, large := work(30), work(120); large > 5*small {
		t.Errorf("the work grew from %d to %d", small, large)
	}
}

func TestLoneAmongManyAtomsIsExact(t *testing.T) {
	s := load(t, "m.als", "abstract sig E {} one sig "+members(30)+` extends E {} sig Some in E {}
		check { lone Some implies not M0 + M29 in Some } check { lone Some implies not M3 + M4 in Some }
		check { not lone Some implies some Some - M7 } check { lone Some implies M29 not in Some } check { lone Some }`)
	for check, fails := range []bool{false, false, false, true, true} {
		if outcome := s.refute(t, check, 1); (outcome.Counterexample != nil) != fails || outcome.Note != "" {
			t.Errorf("check %d: got %+v", check, outcome)
		}
	}
}

func TestTheLayoutSettlesWhatManySignaturesDeclare(t *testing.T) {
	for text, want := range map[string]int{
		"enum E { " + members(5) + " }":                  0,
		"one sig " + members(5) + " {}":                  0,
		"abstract sig E {} sig M0, M1 extends E {}":      2,
		"sig E {} one sig M0 in E {}":                    2,
		"enum E { M0, M1 } fact { M0.next = M0 }":        1,
		"open util/ordering[E] sig E {} fact { one E } ": 4,
	} {
		declarations, facts := ground.NewLayout(load(t, "m.als", text).model).Unsettled()
		if got := len(declarations) + len(facts); got != want {
			t.Errorf("%s: %d statements are left, want %d", text, got, want)
		}
	}
}
