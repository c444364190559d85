package prove

import (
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
func eachNumberCheck(t *testing.T, prefix string, s *Session, want Verdict) {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join("testdata", "numbers", "*.als"))
	if err != nil || len(paths) == 0 {
		t.Fatal("no models", err)
	}
	for _, path := range paths {
		m, err := input.Input{Path: path}.LoadClosed(s.Rules.Set)
		if err != nil {
			t.Fatal(err)
		}
		checks := slices.DeleteFunc(m.Checks, func(check model.Check) bool { return !strings.HasPrefix(check.Label, prefix) })
		m.Checks = nil
		shared := newSubject(s, m)
		for _, check := range checks {
			lease, err := s.cores.Lease(t.Context(), s.Jobs, s.Jobs)
			if err != nil {
				t.Fatal(err)
			}
			result, err := (&contest{subject: shared, check: check, lease: lease, cores: s.Jobs}).decide(t.Context())
			if lease.Release(); err != nil || result.Verdict != want || result.Vacuous {
				t.Errorf("%s, %s: got %+v, %v", path, check.Label, result, err)
			}
		}
	}
}

func withSums(t *testing.T, o Options) *Session {
	t.Helper()
	testenv.Program(t, "z3")
	testenv.Program(t, "cvc5")
	s := embeddedSession(t, o)
	s.plan.entries = slices.DeleteFunc(s.plan.entries, func(e entry) bool { return !strings.Contains(e.attempt.Requires, "isNumeric") })
	return s
}

func TestNumbersAreProved(t *testing.T) {
	s := withSums(t, Options{Timeout: patience})
	// Short slices, which grow as need be, keep an attempt that cannot succeed from holding up the others.
	for _, e := range s.plan.entries {
		e.attempt.Seconds = 0.05
	}
	eachNumberCheck(t, "holds", s, Proved)
}

func TestNumbersAreRefutedWithoutWrapping(t *testing.T) {
	s := embeddedSession(t, Options{Timeout: patience})
	s.plan.entries = nil
	eachNumberCheck(t, "fails", s, Refuted)
}

func TestNoVerdictRestsOnAnUnspecifiedValue(t *testing.T) {
	eachNumberCheck(t, "open", withSums(t, Options{Timeout: 300 * time.Millisecond}), Unknown)
}
