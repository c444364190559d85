package finder

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rwx/engine"
	"rwx/internal/input"
	"rwx/internal/model"
	"rwx/internal/ruleset"
	"rwx/internal/translate"
	"rwx/term"
)

// subject is a model with its statements in relational logic.
type subject struct {
	*Finder
	goals []*term.Term
}

func load(t testing.TB, name, text string) subject {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	set := ruleset.Default()
	m, err := input.Input{Path: path}.LoadClosed(set)
	if err != nil {
		t.Fatal(err)
	}
	strategy, err := set.Strategy("toRL")
	if err != nil {
		t.Fatal(err)
	}
	translator := translate.New(set, m, engine.Options{})
	toRL := func(role translate.Role, statements ...model.Statement) (formulas []*term.Term) {
		for _, statement := range statements {
			formula, err := translator.Apply(t.Context(), strategy, role, statement)
			if err != nil {
				t.Fatal(err)
			}
			formulas = append(formulas, formula)
		}
		return formulas
	}
	s := subject{Finder: New(set, m, append(toRL(translate.Declaration, m.Declarations...), toRL(translate.Fact, m.Facts...)...))}
	for _, check := range m.Checks {
		s.goals = append(s.goals, toRL(translate.Goal, check.Statement)...)
	}
	return s
}

// refute searches until a size has been exhausted.
func (s subject) refute(t testing.TB, check, upTo int) Outcome {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	outcome, err := s.Refute(ctx, s.model.Checks[check], s.goals[check], func(size int) {
		if size >= upTo {
			cancel()
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

func TestCounterexamplesAreMinimalAndNamed(t *testing.T) {
	for name, c := range map[string]struct{ model, want string }{
		"witness": {`sig Box { holds: set Box } check { all b: Box | b not in b.holds }`, `
Box = {Box$0}
  holds = {Box$0->Box$0}
It fails for
  b = {Box$0}`},
		"beyond the scope": {`open util/ordering[Day] sig Day {} check { no first.next.next.next } for 3`, `
Day = {Day$0, Day$1, Day$2, Day$3}
This lies outside the command's scope: #Day is 4 and its scope is 3.`},
		"below an exact scope": {`open util/ordering[Day] sig Day {} check { first != last } for 3`, `
Day = {Day$0}
This lies outside the command's scope: #Day is 1 and its scope is exactly 3.`},
		"enum and one sig": {`enum Hue { Red, Blue } one sig Lamp { hue: Hue } sig Unused {} check { Lamp.hue = Red }`, `
Hue = {Red, Blue}
Red = {Red}
Blue = {Blue}
Lamp = {Lamp}
  hue = {Lamp->Blue}
Unused = {}`},
		"a set as witness": {`sig Pin {} check { all s: set Pin | lone s }`, `
Pin = {Pin$0, Pin$1}
It fails for
  s = {Pin$0, Pin$1}`},
		"integers": {`one sig Till { sum1: lone Int } check { no Till.sum1 }`, `
Till = {Till}
  sum1 = {Till->0}`},
		"no signatures": {`check { all s: set univ | no s }`, `
It fails for
  s = {0}`},
	} {
		t.Run(name, func(t *testing.T) {
			outcome := load(t, "m.als", c.model).refute(t, 0, 6)
			if outcome.Counterexample == nil {
				t.Fatalf("no counterexample: %+v", outcome)
			}
			if got := outcome.Counterexample.String(); got != c.want[1:] {
				t.Errorf("got\n%s\nwant%s", got, c.want)
			}
		})
	}
}

func TestCounterexampleAsJSON(t *testing.T) {
	found := load(t, "m.als", `sig Box { holds, spare: set Box } check { all b: Box | no b.holds }`).refute(t, 0, 2).Counterexample
	got, err := json.Marshal(found)
	want := `{"signatures":[{"name":"Box","tuples":[["Box$0"]]}],"fields":[{"name":"holds","owner":"Box","tuples":[["Box$0","Box$0"]]},` +
		`{"name":"spare","owner":"Box","tuples":[]}],"witnesses":[{"name":"b","tuples":[["Box$0"]]}],"outsideScope":false}`
	if err != nil || string(got) != want {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestTrueChecksAreSearchedWithoutCandidates(t *testing.T) {
	s := load(t, "m.als", `
		sig Box { holds: set Box, tags: set Int }
		check { ^holds = holds + holds.^holds }
		check { Int not in Box.tags implies some Int - Box.tags }
		check { some disj i, j, k: univ - Box | i != j }`)
	for check := range s.goals {
		if outcome := s.refute(t, check, 3); outcome != (Outcome{Searched: 3}) {
			t.Errorf("check %d: %+v", check, outcome)
		}
	}
}

func TestRejectedCandidatesAreNotReported(t *testing.T) {
	s := load(t, "m.als", `one sig Box { holds: set Box } fact { no holds } check { no holds }`)
	s.assumptions = s.assumptions[:len(s.assumptions)-1]
	outcome, err := s.Refute(t.Context(), s.model.Checks[0], s.goals[0], nil)
	if err != nil || outcome.Counterexample != nil || outcome.Searched != 0 || !strings.Contains(outcome.Note, "set aside") {
		t.Errorf("got %+v, %v", outcome, err)
	}
}

func TestFormulasWithoutSignatures(t *testing.T) {
	for formula, holds := range map[string]bool{
		`r ; s <= s ; r`:           false,
		`(r ; s)~ == s~ ; r~`:      true,
		`r* == r^+`:                false,
		`r ; r <= r^+`:             true,
		`top <= r`:                 false,
		`pi1 ; (r <> s) <= r`:      true,
		`r <= pi1 ; (r <> s)`:      false,
		`t@3 <= r ; t@3`:           false,
		`forall x :: x Phi(A) x`:   false,
		`x r y => x (r \/ s)^+ y`:  true,
		`x r^+ y => x (r /\ s)* y`: false,
	} {
		s := load(t, "m.rl", "check: "+formula)
		found, err := s.satisfiable(t, 2, s.model.Store.Apply("not", s.goals[0]))
		if err != nil || found == holds {
			t.Errorf("%s: got %v, %v", formula, found, err)
		} else if !holds && s.refute(t, 0, 3).Counterexample == nil {
			t.Errorf("%s: no counterexample", formula)
		}
	}
}

func TestExampleAndScreening(t *testing.T) {
	s := load(t, "m.als", `some sig Box { on: one Box } fact { no iden & (on + on.on) } check { some on & ~on }`)
	if outcome, err := s.Example(t.Context()); err != nil || len(outcome.Counterexample.Instance.Relations["Box"]) != 3 {
		t.Errorf("got %+v, %v", outcome, err)
	}
	for _, c := range []struct {
		size     int
		formulas []*term.Term
		want     bool
	}{{2, nil, false}, {3, nil, true}, {4, s.goals, false}} {
		if got, err := s.satisfiable(t, c.size, c.formulas...); got != c.want || err != nil {
			t.Errorf("%+v: got %v, %v", c, got, err)
		}
	}
}

func (s subject) satisfiable(t *testing.T, size int, formulas ...*term.Term) (bool, error) {
	t.Helper()
	for atoms := min(2, size); atoms <= size; atoms++ {
		if found, err := s.Sample(t.Context(), Bounds{Atoms: atoms}, formulas...); found != nil || err != nil {
			return found != nil, err
		}
	}
	return false, nil
}
