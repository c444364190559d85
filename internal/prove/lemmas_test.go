package prove

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rwx/internal/input"
	"rwx/internal/model"
	"rwx/internal/prover"
	"rwx/internal/race"
	"rwx/internal/testenv"
	"rwx/term"
)

func bundles(t *testing.T) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(testenv.Root(t), "examples", "bundles.als"))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// byPaths has the built-in prover, with the plain attempt and with induction on paths.
func byPaths(t *testing.T, check string) *Session {
	t.Helper()
	s := embeddedSession(t, Options{Provers: []string{prover.BuiltinName}, Check: check, Timeout: patience})
	s.plan.entries = slices.DeleteFunc(s.plan.entries, func(e entry) bool { return e.attempt.Name != "relations" && e.attempt.Name != "paths" })
	return s
}

func resultsOf(t *testing.T, s *Session, text string) []*Result {
	t.Helper()
	var results []*Result
	for item := range s.Run(t.Context(), []input.Input{{Path: write(t, t.TempDir(), "model.als", text)}}) {
		if item.Err != nil || item.Result == nil {
			t.Fatalf("got %+v", item)
		}
		results = append(results, item.Result)
	}
	return results
}

// quickly lets a check have its turn with lemmas at once, rather than after attempts that cannot succeed.
func quickly(t *testing.T, text string) findings {
	t.Helper()
	s := byPaths(t, "")
	m, err := input.Input{Path: write(t, t.TempDir(), "model.als", text)}.LoadClosed(s.Rules.Set)
	if err != nil {
		t.Fatal(err)
	}
	lease, err := s.cores.Lease(t.Context(), 1, 1)
	if err != nil {
		t.Fatal(err)
	}
	c := &contest{subject: newSubject(s, m), check: m.Checks[0], lease: lease, cores: 1}
	c.entries = s.plan.entries
	if err := (race.Race{Queue: []race.Work{c.withLemmas(lemmaRounds - 1)}, Until: patience}).Run(t.Context(), lease); err != nil {
		t.Fatal(err)
	}
	return c.snapshot()
}

func TestHelperAssertionProvesWhatIsUnknownAlone(t *testing.T) {
	alone := embeddedSession(t, Options{Timeout: *checkTime})
	if results := resultsOf(t, alone, strings.Replace(bundles(t), "assert Bundled", "pred Bundled", 1)); results[0].Verdict != Unknown {
		t.Errorf("alone: got %+v", results[0])
	}
	f := quickly(t, bundles(t))
	if !f.proved || !slices.Equal(lemmasUsed(f.proofs), []string{"Bundled"}) || !slices.Equal(factsUsed(f.proofs), []string{"Complete", "NotInItself"}) {
		t.Errorf("proved %t, with the lemmas %v and the facts %v", f.proved, lemmasUsed(f.proofs), factsUsed(f.proofs))
	}
}

func TestHelperPrintsNoResultOfItsOwn(t *testing.T) {
	s := byPaths(t, "NoCycle")
	for _, e := range s.plan.entries {
		e.attempt.Seconds = 0.01
	}
	s.cores, s.Jobs = race.NewCores(4), 4
	results := resultsOf(t, s, bundles(t))
	if len(results) != 1 || results[0].Verdict != Proved || !slices.Equal(results[0].Lemmas, []string{"Bundled"}) {
		t.Errorf("got %+v", results[0])
	}
}

func TestUnprovedHelperIsNeverAssumed(t *testing.T) {
	if f := quickly(t, family+"check Orphans { no parent }\nassert Nobody { no Person }\nassert Same { no parent }"); f.proved {
		t.Errorf("proved with %v", lemmasUsed(f.proofs))
	}
}

func TestLemmasFormNoCycle(t *testing.T) {
	store := term.NewStore(byPaths(t, "").Rules.Set.Signature())
	statement := func(name string) model.Statement { return model.Statement{Label: name, Formula: store.Symbol(name, 0)} }
	var l library
	for _, name := range []string{"A", "B", "A"} {
		l.addProof(statement(name), nil)
	}
	for name, want := range map[string]int{"A": 0, "B": 1, "C": 2} {
		if offered := l.offer(statement(name)); len(offered) != want {
			t.Errorf("%s is offered %v", name, offered)
		}
	}
}
