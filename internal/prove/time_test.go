package prove

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rwx/internal/input"
	"rwx/internal/prover"
	"rwx/internal/ruleset"
	"rwx/internal/testenv"
)

// resultsOverTime decides a file with the built-in prover and some attempts, by default those for safety.
func resultsOverTime(t *testing.T, path, keep string, attempts ...string) []*Result {
	t.Helper()
	if len(attempts) == 0 {
		attempts = []string{"steps", "causes", "guessedSteps"}
	}
	catalog, err := prover.Load()
	if err != nil {
		t.Fatal(err)
	}
	rules := &ruleset.Rules{Set: ruleset.Default(), Files: ruleset.Embedded()}
	s, err := New(Options{Rules: rules, Catalog: catalog, Provers: []string{prover.BuiltinName}, Encodings: []string{"rl"}, Timeout: patience, Jobs: 2, Keep: keep})
	if err != nil {
		t.Fatal(err)
	}
	// An attempt that cannot succeed would use up its share of the patience first.
	s.plan.entries = slices.DeleteFunc(s.plan.entries, func(e entry) bool {
		return !slices.Contains(attempts, e.attempt.Name)
	})
	var results []*Result
	for item := range s.Run(t.Context(), []input.Input{{Path: path}}) {
		if item.Err != nil || item.Result == nil {
			t.Fatalf("got %+v", item)
		}
		results = append(results, item.Result)
	}
	return results
}

func TestLockIsSafeForAllSizesAndLengths(t *testing.T) {
	for _, r := range resultsOverTime(t, filepath.Join(testenv.Root(t), "examples", "lock.als"), "") {
		if r.Verdict != Proved || r.Vacuous || len(r.Warnings) > 0 {
			t.Errorf("got %+v", r)
		}
	}
}

func TestBrokenLockHasAShortestTrace(t *testing.T) {
	r := resultsOverTime(t, filepath.Join(testenv.Root(t), "examples", "lock_broken.als"), t.TempDir())[0]
	if r.Verdict != Refuted {
		t.Fatalf("got %+v", r)
	}
	// Each client requests, is granted and enters, and the server times out in between.
	states := r.Counterexample.Trace.States
	if holding := states[len(states)-1].Signatures[2]; len(states) != 8 || holding.Name != "Holding" || len(holding.Tuples) != 2 {
		t.Errorf("got\n%s", r.Counterexample)
	}
	if text, err := os.ReadFile(filepath.Join(r.Kept, "counterexample.xml")); err != nil || strings.Count(string(text), "<instance ") != len(states) {
		t.Errorf("kept %s, error %v", text, err)
	}
}

// The Analyzer 6.2 finds a counterexample to each check named fails…, and to no other.
var temporalModels = map[string]string{
	"univ varies": `var sig Z {} sig A {}
		check failsIden { iden' = iden }
		check failsClosure { all z: Z | after z in z.*(A->A) }
		check holdsClosure { all z: Z | after (z in Z implies z in z.*(A->A)) }
		check holdsUniv { always univ - Int - String = Z + A }`,
	"one atom at a time": `var one sig Turn {}
		check failsSame { Turn' = Turn }
		check holdsOne { always one Turn }`,
	"the past depends on the lap": `var lone sig Tick {}
		fact { no Tick and always (some Tick iff after no Tick) }
		check failsThirdLap { always not (some Tick and before once (some Tick and before once some Tick)) }
		check holdsBefore { always (some Tick implies before no Tick) }`,
	"time without var": `sig A {}
		check failsFirstForEver { always not before some A }
		check holdsStill { some A implies always some A }`,
	"a multiplicity drifts": `some abstract sig P {} var sig V extends P {}
		check holdsAtFirst { some P }
		check failsLater { always some P }`,
	"a single atom drifts": `one abstract sig O { f: set X } var sig W extends O {} sig X {}
		check failsOne { always one O }
		check holdsSame { all o: O | always O in o }
		check failsField { always f' = f }`,
	"extensions drift together": `sig G {} abstract sig Q extends G {} var sig U extends Q {} sig S extends G {}
		check holdsApartAtFirst { no Q & S }
		check failsApartLater { always no Q & S }
		check failsParentStays { always G' = G }
		check holdsRestStays { always all g: G - Q - S | always g in G }`,
	"a var sibling holds the parent still": `sig H {} var sig K extends H {} abstract sig L extends H {} var sig M extends L {}
		check holdsParentStays { always H' = H }
		check holdsApart { always no K & L }`,
}

func TestTemporalVerdicts(t *testing.T) {
	for name, text := range temporalModels {
		t.Run(name, func(t *testing.T) {
			for _, r := range resultsOverTime(t, write(t, t.TempDir(), "model.als", text), "") {
				if want := map[bool]Verdict{true: Refuted, false: Proved}[strings.HasPrefix(r.Check, "fails")]; r.Verdict != want {
					t.Errorf("%s is %s: %s", r.Check, r.Verdict, r.Reason)
				}
			}
		})
	}
}

func TestEachAttemptProvesWhatItIsFor(t *testing.T) {
	const sets = "sig A {} var sig S, T in A {}\n"
	for attempt, text := range map[string]string{
		"threeSteps": sets + "fact { no S + T and always (S' = T and T' = S) } check { always no S }",
		"instants":   sets + "fact { always S - T in S' } check { always all a: S | a in T releases a in S }",
		"loop":       sets + "check { (all a: A | eventually always a in S) implies eventually always A in S }",
		"persistence": sets + `fact { always (some T or S in S') }
			check { (always ((always some S) implies eventually some T)) implies always all a: S | eventually some T }`,
		"guessedSteps": `enum Pc { Idle, Want, Wait, Busy }
			abstract sig P { var pc: one Pc } one sig Left, Right extends P {}
			var sig Flag in P {} var one sig Turn in P {}
			pred go[p: P, a, b: Pc, flag, turn: set P] { p.pc = a and pc' = pc ++ p->b and Flag' = flag and Turn' = turn }
			fact { P.pc = Idle and no Flag and always some p: P | go[p, Idle, Want, Flag + p, Turn] or go[p, Want, Wait, Flag, P - p]
				or (no Flag - p or Turn = p) and go[p, Wait, Busy, Flag, Turn] or go[p, Busy, Idle, Flag - p, Turn] }
			check peterson { always lone pc.Busy }`,
	} {
		t.Run(attempt, func(t *testing.T) {
			if r := resultsOverTime(t, write(t, t.TempDir(), "model.als", text), "", attempt)[0]; r.Verdict != Proved || r.Vacuous {
				t.Errorf("got %+v", r)
			}
		})
	}
}

func TestTraceShowsItsChanges(t *testing.T) {
	const lamp = `one sig Lamp {} var sig Lit in Lamp {}
		fact { no Lit and after no Lit and after always (some Lit iff after no Lit) }
		check { always all l: Lamp | l not in Lit }`
	got := strings.Split(resultsOverTime(t, write(t, t.TempDir(), "model.als", lamp), "")[0].Counterexample.String(), "\n")
	want := []string{"Lamp = {Lamp}", "State 0", "  Lit = {}", "State 1, where the loop starts: no change",
		"State 2", "  Lit = {Lamp}  (+Lamp)", "Back to state 1", "It fails for", "  l = {Lamp} in state 2"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
