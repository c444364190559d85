package obligation_test

import (
	"context"
	"slices"
	"testing"
	"time"

	"rwx/engine"
	"rwx/internal/alloy"
	"rwx/internal/model"
	"rwx/internal/obligation"
	"rwx/internal/problem"
	"rwx/internal/prover"
	"rwx/internal/ruleset"
	"rwx/internal/source"
	"rwx/term"
)

const tokenPassing = `
open util/ordering[Moment]
sig Runner {}
sig Moment { holding, rested: set Runner }
fact { one first.holding and no first.rested }
fact { all m: Moment - last | some from: m.holding, to: Runner - m.rested - from |
  m.next.holding = m.holding - from + to and m.next.rested = m.rested + from }
`

// methods has, for each attempt that is a method of its own, a model with a true check that needs it and a false twin.
var methods = []struct{ attempt, model, holds, fails string }{
	{"relations", "sig Room { door: set Room }", "door.door in ^door", "^door in door.door"},
	{"functions", "open util/ordering[Step] sig Step { mark: one Step }", "all s: Step - last | one s.next.mark", "all s: Step | one s.next.mark"},
	{"parts", "sig Room { door, hatch: set Room }", "^door in ^(door + hatch)", "^(door + hatch) in ^door + ^hatch"},
	{"paths", "sig Room { door: set Room } sig Lit in Room {}", "Lit.door in Lit implies Lit.^door in Lit", "Lit.door in Lit implies ^door.Lit in Lit"},
	{"orders", "open util/ordering[Step] sig Step {} sig Done in Step {}", "first in Done and Done.next in Done implies Step in Done", "Done.next in Done implies Step in Done"},
	{"relevant", "open util/ordering[Step] sig Step {} sig Done in Step {}", "first in Done and Done.next in Done implies last in Done", "Done.next in Done implies last in Done"},
	{"finiteness", "sig Task { needs: set Task } fact { no iden & ^needs }", "some Task implies some t: Task | no t.needs", "all t: Task | lone u: t.*needs | no u.needs"},
	{"pigeonholesOfFields", "sig Seat { swap: disj one Seat }", "Seat in Seat.swap", "swap = ~swap"},
	{"invariant", tokenPassing, "all m: Moment | no m.holding & m.rested", "all m: Moment | lone m.rested"},
}

func load(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := alloy.Load(&source.File{Name: "m.als", Text: text}, term.NewStore(ruleset.Default().Signature()))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func attempts(t *testing.T) []*obligation.Attempt {
	t.Helper()
	all, err := obligation.Schedule(ruleset.Default(), ruleset.Embedded())
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func attemptNamed(t *testing.T, name string) *obligation.Attempt {
	t.Helper()
	all := attempts(t)
	return all[slices.IndexFunc(all, func(a *obligation.Attempt) bool { return a.Name == name })]
}

// proves gives the built-in prover ever longer, until it succeeds or has had the longest slice.
func proves(t *testing.T, m *model.Model, check model.Check, a obligation.Attempt, longest time.Duration) bool {
	t.Helper()
	catalog, err := prover.Load()
	if err != nil {
		t.Fatal(err)
	}
	builtin, err := catalog.Lookup(prover.BuiltinName)
	if err != nil {
		t.Fatal(err)
	}
	builder := obligation.New(ruleset.Default(), m, check.Statement, engine.Options{})
	for slice := 50 * time.Millisecond; slice <= longest; slice *= 4 {
		a.Seconds = slice.Seconds()
		proved, err := builder.Run(t.Context(), &a, "builtin", func(ctx context.Context, p *problem.Problem) bool {
			ctx, cancel := context.WithTimeout(ctx, slice)
			defer cancel()
			return builtin.Prove(ctx, *p, slice).Status == prover.Proved
		})
		if err != nil {
			t.Fatal(err)
		} else if proved {
			return true
		}
	}
	return false
}

func TestEachMethodProvesItsCheckAndNotTheFalseTwin(t *testing.T) {
	all := attempts(t)
	for _, method := range methods {
		t.Run(method.attempt, func(t *testing.T) {
			t.Parallel()
			m := load(t, method.model+"\ncheck { "+method.holds+" }\ncheck { "+method.fails+" }")
			a := *all[slices.IndexFunc(all, func(a *obligation.Attempt) bool { return a.Name == method.attempt })]
			if !proves(t, m, m.Checks[0], a, time.Minute) {
				t.Errorf("no proof of %s", method.holds)
			}
			if proves(t, m, m.Checks[1], a, 200*time.Millisecond) {
				t.Errorf("a proof of %s", method.fails)
			}
		})
	}
}

func TestAFactThatCannotBeTranslatedIsDroppedAndNamed(t *testing.T) {
	m := load(t, "sig A {}\nfact { all s: set A | lone s }\nfact { some A }\ncheck { some A }")
	a := attemptNamed(t, "relations")
	dropped, err := obligation.New(ruleset.Default(), m, m.Checks[0].Statement, engine.Options{}).Dropped(t.Context(), a)
	if err != nil || len(dropped) != 1 || dropped[0].Pos.Line != 2 {
		t.Errorf("got %v, %v", dropped, err)
	}
	if !proves(t, m, m.Checks[0], *a, time.Minute) {
		t.Error("the other fact was not used")
	}
}
