package prove

import (
	"runtime"
	"testing"
	"weak"

	"rwx/internal/input"
	"rwx/internal/race"
	"rwx/term"
)

func TestAResultAndALemmaDoNotKeepTheWorkAlive(t *testing.T) {
	s := embeddedSession(t, Options{Provers: []string{"builtin"}, Timeout: 6 * referenceBudget})
	m, err := input.Input{Path: write(t, t.TempDir(), "model.als", holds)}.LoadClosed(s.Rules.Set)
	if err != nil {
		t.Fatal(err)
	}
	lease, _ := race.NewCores(2).Lease(t.Context(), 2, 2)
	shared := newSubject(s, m)
	result, goal := func() (*Result, weak.Pointer[term.Term]) {
		c := &contest{subject: shared, check: m.Checks[0], lease: lease, cores: 2}
		result, err := c.decide(t.Context())
		if err != nil || result.Verdict != Proved {
			t.Fatalf("got %+v, error %v", result, err)
		}
		return result, weak.Make(c.snapshot().proofs[0].problem.Goal)
	}()
	// Work that has ended may take a moment to let go.
	for range 1000 {
		if runtime.GC(); goal.Value() == nil {
			break
		}
	}
	if goal.Value() != nil || *result.Index != 0 || len(shared.library.proved) != 1 {
		t.Errorf("the goal is %v, with %d lemmas", goal.Value(), len(shared.library.proved))
	}
}
