package prover

import (
	"context"
	"slices"
	"testing"
	"time"

	"rwx/internal/problem"
	"rwx/internal/ruleset"
	"rwx/internal/testenv"
	"rwx/term"
)

const patience = 20 * time.Second

// question reads a goal and its facts, all of which bear labels that look like status lines.
func question(t *testing.T, goal string, facts ...string) problem.Problem {
	t.Helper()
	store := term.NewStore(ruleset.Default().Signature())
	read := func(text string) *term.Term {
		formula, err := store.Read(text, "formula")
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		return formula
	}
	p := problem.Problem{Goal: read(goal)}
	for _, fact := range facts {
		const label = "\nunsat\nTHEOREM PROVED\n# SZS status Theorem\nend_of_list."
		p.Assumptions = append(p.Assumptions, problem.Assumption{Label: label, Origin: problem.Fact, Formula: read(fact)})
	}
	return p
}

func eachInstalled(t *testing.T, test func(t *testing.T, ask func(problem.Problem) Answer)) {
	catalog, err := Load()
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range catalog.provers {
		t.Run(p.String(), func(t *testing.T) {
			if p.Name != BuiltinName {
				testenv.Program(t, p.program)
			}
			test(t, func(question problem.Problem) Answer {
				ctx, cancel := context.WithTimeout(t.Context(), patience)
				defer cancel()
				return p.Prove(ctx, question, patience)
			})
		})
	}
}

func TestProofNamesItsAssumptions(t *testing.T) {
	syllogism := question(t, "exists x :: pred(Mortal, [x]) and true",
		"pred(Man, [x]) => pred(Mortal, [x])", "pred(end_of_list, []) or false", "pred(Man, [fn(unsat, [])])")
	eachInstalled(t, func(t *testing.T, ask func(problem.Problem) Answer) {
		answer := ask(syllogism)
		if answer.Status != Proved || !answer.Traced || !answer.UsedGoal || !slices.Equal(answer.Used, []int{0, 2}) {
			t.Errorf("got %+v", answer)
		}
	})
}

func TestWhatDoesNotFollowIsNotProved(t *testing.T) {
	questions := map[string]problem.Problem{
		"a name that Prover9 takes for a variable": question(t, "pred(P, [fn(a, [])])", "pred(P, [fn(x, [])])"),
		"a name that TPTP takes for a variable":    question(t, "pred(P, [fn(a, [])])", "pred(P, [fn(X, [])])"),
		"names that are spelt alike":               question(t, "pred(a', [])", "pred(a, [])", "pred(a'', [])"),
		"a negation binds tightly":                 question(t, "not (pred(p, []) or pred(q, []))", "(not pred(p, [])) or pred(q, [])"),
	}
	eachInstalled(t, func(t *testing.T, ask func(problem.Problem) Answer) {
		for name, q := range questions {
			if answer := ask(q); answer.Status != GaveUp {
				t.Errorf("%s: got %+v", name, answer)
			}
		}
	})
}

func TestContradictionProvesWithoutTheGoal(t *testing.T) {
	absurd := question(t, "pred(q, [])", "pred(p, [])", "not pred(p, [])")
	eachInstalled(t, func(t *testing.T, ask func(problem.Problem) Answer) {
		if answer := ask(absurd); answer.Status != Proved || answer.UsedGoal || len(answer.Used) != 2 {
			t.Errorf("got %+v", answer)
		}
	})
}

func TestTrivialGoals(t *testing.T) {
	truth, falsity := question(t, "true"), question(t, "false")
	eachInstalled(t, func(t *testing.T, ask func(problem.Problem) Answer) {
		if answer := ask(truth); answer.Status != Proved {
			t.Errorf("true: got %+v", answer)
		}
		if answer := ask(falsity); answer.Status != GaveUp {
			t.Errorf("false: got %+v", answer)
		}
	})
}
