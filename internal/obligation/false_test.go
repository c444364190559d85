package obligation_test

import (
	"context"
	"errors"
	"flag"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
	"time"

	"rwx/engine"
	"rwx/internal/input"
	"rwx/internal/model"
	"rwx/internal/obligation"
	"rwx/internal/problem"
	"rwx/internal/prover"
	"rwx/internal/ruleset"
	"rwx/internal/testenv"
	"rwx/internal/translate"
)

// In `rwx prove` the search for a counterexample ends the race before a wrong proof can show. Here each attempt has its turn.
// For a long run: go test ./internal/obligation -run False -v -timeout 0 -args -every 1 -slice 200ms
var (
	everyFalse  = flag.Int("every", 150, "try each so-manieth false check of the corpus")
	firstFalse  = flag.Int("first", 0, "the first of them to try")
	falseSlice  = flag.Duration("slice", 30*time.Millisecond, "a prover's time for one problem of a false check")
	falseModels = flag.String("false", "testdata/false/*", "models in which every check is false")
)

// sceptic puts false checks to all attempts, each with the first of its provers that is installed.
type sceptic struct {
	attempts []*obligation.Attempt
	provers  map[*obligation.Attempt]*prover.Prover
}

func newSceptic(t *testing.T) sceptic {
	t.Helper()
	catalog, err := prover.Load()
	if err != nil {
		t.Fatal(err)
	}
	s := sceptic{attempts(t), map[*obligation.Attempt]*prover.Prover{}}
	for _, a := range s.attempts {
		for _, name := range slices.Backward(a.Provers) {
			if p, err := catalog.Lookup(name); err == nil && p.Missing() == nil {
				s.provers[a] = p
			}
		}
	}
	return s
}

func (s sceptic) doubt(t *testing.T, m *model.Model, check model.Check) {
	t.Helper()
	builder := obligation.New(ruleset.Default(), m, check.Statement, engine.Options{})
	for _, a := range s.attempts {
		if s.provers[a] == nil || !builder.Suits(t.Context(), a) {
			continue
		}
		ctx, cancel := context.WithTimeout(t.Context(), 10**falseSlice)
		proved, err := builder.Run(ctx, a, s.provers[a].String(), func(ctx context.Context, p *problem.Problem) bool {
			ctx, cancel := context.WithTimeout(ctx, *falseSlice)
			defer cancel()
			return s.provers[a].Prove(ctx, *p, *falseSlice).Status == prover.Proved
		})
		if _, unsupported := errors.AsType[*translate.Unsupported](err); err != nil && !unsupported && ctx.Err() == nil {
			t.Logf("%s: attempt %s: %v", check.Pos, a.Name, err)
		}
		if cancel(); proved {
			t.Errorf("%s: attempt %s with %s proves the false check %s", check.Pos, a.Name, s.provers[a], check.Label)
			return
		}
	}
}

func loadFile(t *testing.T, path string) *model.Model {
	t.Helper()
	m, err := input.Input{Path: path}.LoadClosed(ruleset.Default())
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestNoAttemptProvesAFalseCheck(t *testing.T) {
	t.Parallel()
	paths, err := filepath.Glob(*falseModels)
	if err != nil || len(paths) == 0 {
		t.Fatalf("no models in %s: %v", *falseModels, err)
	}
	s := newSceptic(t)
	for _, path := range paths {
		m := loadFile(t, path)
		for _, check := range m.Checks {
			s.doubt(t, m, check)
		}
	}
}

func TestNoAttemptProvesAFalseCheckOfTheCorpus(t *testing.T) {
	t.Parallel()
	var rows []map[string]string
	for _, table := range []string{"traps.tsv", "temporal.tsv", "students.tsv"} {
		rows = append(rows, testenv.Table(t, table)...)
	}
	rows = slices.DeleteFunc(rows, func(row map[string]string) bool { return row["truth"] != "false" })
	s, tried := newSceptic(t), 0
	for i := *firstFalse; i < len(rows); i += *everyFalse {
		m := loadFile(t, rows[i]["path"])
		at := slices.IndexFunc(m.Checks, func(check model.Check) bool { return strconv.Itoa(check.Index) == rows[i]["index"] })
		if at < 0 {
			t.Fatalf("%s has no check %s", rows[i]["file"], rows[i]["index"])
		}
		s.doubt(t, m, m.Checks[at])
		tried++
	}
	t.Logf("%d of %d false checks", tried, len(rows))
}
