package prove

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"rwx/internal/input"
	"rwx/internal/model"
	"rwx/internal/testenv"
)

// eachNumberCheck decides the checks of testdata/numbers whose names have a prefix, with nothing to help them.
// A function says which entries of the plan each may use.
func eachNumberCheck(t *testing.T, prefix string, s *Session, uses func(check string, e entry) bool, wanted ...Verdict) {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join("testdata", "numbers", "*.als"))
	if err != nil || len(paths) == 0 {
		t.Fatal("no models", err)
	}
	all := s.plan.entries
	for _, path := range paths {
		m, err := input.Input{Path: path}.LoadClosed(s.Rules.Set)
		if err != nil {
			t.Fatal(err)
		}
		checks := slices.DeleteFunc(m.Checks, func(check model.Check) bool { return !strings.HasPrefix(check.Label, prefix) })
		m.Checks = nil
		shared := newSubject(s, m)
		for _, check := range checks {
			s.plan.entries = slices.DeleteFunc(slices.Clone(all), func(e entry) bool { return !uses(check.Label, e) })
			lease, err := s.cores.Lease(t.Context(), s.Jobs, s.Jobs)
			if err != nil {
				t.Fatal(err)
			}
			result, err := (&contest{subject: shared, check: check, lease: lease, cores: s.Jobs}).decide(t.Context())
			if lease.Release(); err != nil || !slices.Contains(wanted, result.Verdict) || result.Vacuous {
				t.Errorf("%s, %s: got %+v, %v", path, check.Label, result, err)
			}
		}
	}
}

func withSolvers(t *testing.T, timeout time.Duration) *Session {
	t.Helper()
	testenv.Program(t, "z3")
	testenv.Program(t, "cvc5")
	return embeddedSession(t, Options{Timeout: timeout})
}

func TestNumbersAreProved(t *testing.T) {
	// Naming the entry that succeeds spares the time of those that do not.
	entries := map[string]string{
		"holdsConstantsAdd": "relations builtin", "holdsInjection": "cardinality z3", "holdsMajoritiesMeet": "cardinality z3",
		"holdsSameCount": "cardinality cvc5", "holdsKeepsTotal": "arithmetic cvc5", "holdsCounts": "sumsOverTime z3",
		"holdsFew": "relations builtin", "holdsCountOfSubset": "relations builtin", "holdsLabels": "relations builtin",
	}
	eachNumberCheck(t, "holds", withSolvers(t, patience), func(check string, e entry) bool {
		return e.attempt.Name+" "+e.prover.String() == cmp.Or(entries[check], "arithmetic z3")
	}, Proved)
}

func TestNumbersAreRefutedWithoutWrapping(t *testing.T) {
	eachNumberCheck(t, "fails", embeddedSession(t, Options{Timeout: patience}), func(string, entry) bool { return false }, Refuted)
}

func TestNoVerdictRestsOnAnUnspecifiedValue(t *testing.T) {
	eachNumberCheck(t, "open", withSolvers(t, 300*time.Millisecond), func(_ string, e entry) bool {
		return strings.Contains(e.attempt.Requires, "isNumeric")
	}, Unknown)
}

func TestLawsOfSumsProveNothingFalse(t *testing.T) {
	s := withSolvers(t, *checkTime/4)
	s.CrossCheck = true
	eachNumberCheck(t, "fails", s, func(_ string, e entry) bool { return e.attempt.Name == "cardinality" }, Refuted, Unknown)
}
