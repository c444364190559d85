package rules_test

import (
	"context"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"rwx/engine"
	"rwx/internal/model"
	"rwx/internal/obligation"
	"rwx/internal/problem"
	"rwx/internal/prover"
	"rwx/internal/ruleset"
	"rwx/internal/testenv"
	"rwx/term"
)

const (
	patience = 30 * time.Second       // for what has a proof: only a failing test waits that long
	glance   = 500 * time.Millisecond // for what has none
)

// route is one attempt of the rule files with one prover.
type route struct {
	set     *engine.Set
	attempt *obligation.Attempt
	prover  *prover.Prover
}

func newRoute(t *testing.T, attempt, proverName string, extra ...engine.File) route {
	t.Helper()
	program, _, _ := strings.Cut(proverName, "/")
	if program == "e" {
		program = "eprover"
	}
	testenv.Program(t, program)
	files := append(ruleset.Embedded(), extra...)
	set, err := engine.Load(files, engine.LoadOptions{Foreign: ruleset.Foreign})
	if err != nil {
		t.Fatal(err)
	}
	attempts, err := obligation.Schedule(set, files)
	if err != nil {
		t.Fatal(err)
	}
	catalog, err := prover.Load()
	if err != nil {
		t.Fatal(err)
	}
	chosen, err := catalog.Lookup(proverName)
	if err != nil {
		t.Fatal(err)
	}
	return route{set, attempts[slices.IndexFunc(attempts, func(a *obligation.Attempt) bool { return a.Name == attempt })], chosen}
}

func (r route) oracle(t *testing.T, limit time.Duration) obligation.Oracle {
	return func(ctx context.Context, p *problem.Problem) bool {
		ctx, cancel := context.WithTimeout(ctx, limit)
		defer cancel()
		answer := r.prover.Prove(ctx, *p, limit)
		if answer.Status == prover.Failed {
			t.Errorf("the prover failed: %s", answer.Detail)
		}
		return answer.Status == prover.Proved
	}
}

func (r route) proves(t *testing.T, m *model.Model, limit time.Duration) bool {
	t.Helper()
	proved, err := obligation.New(r.set, m, m.Checks[0].Statement, engine.Options{}).Run(t.Context(), r.attempt, "", r.oracle(t, limit))
	if err != nil {
		t.Fatal(err)
	}
	return proved
}

// formulas returns a model of one fact and one check, both in the text notation.
func (r route) formulas(t *testing.T, fact, check string) *model.Model {
	t.Helper()
	store := term.NewStore(r.set.Signature())
	return &model.Model{
		Store:  store,
		Facts:  []model.Statement{{Label: "fact", Formula: readTerm(t, store, fact)}},
		Checks: []model.Check{{Statement: model.Statement{Label: "check", Formula: readTerm(t, store, check)}}},
	}
}

func TestTheUniversityAssertionIsProvedThroughForkAlgebra(t *testing.T) {
	text, err := os.ReadFile(testenv.Corpus(t, "paper/university.als"))
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"e", "prover9/backward"} {
		t.Run(name, func(t *testing.T) {
			r := newRoute(t, "algebra", name)
			if !r.proves(t, modelOf(t, r.set, string(text)), patience) {
				t.Error("no proof")
			}
			if broken := strings.Replace(string(text), "u'.courses = u.courses", "", 1); r.proves(t, modelOf(t, r.set, broken), glance) {
				t.Error("a proof without the frame condition")
			}
		})
	}
}

func TestClosureLawsAreProvedByInduction(t *testing.T) {
	r := newRoute(t, "algebraOfPaths", "e")
	check := func(formula string) *model.Model {
		return modelOf(t, r.set, "sig N { r, s, t: set N } sig A in N {} check {"+formula+"}")
	}
	for _, law := range []string{
		"*(r.s).r = r.*(s.r)",
		"*(r + s) = *r.*(s.*r)",
		"r in s => ^r in ^s",
		"t.r in s.t => t.^r in ^s.t",
		"s.r in r.s => *(r + s) in *r.*s",
		"A.r in A => A.*r in A",
	} {
		if !r.proves(t, check(law), patience) {
			t.Errorf("no proof of %s", law)
		}
	}
	if r.proves(t, check("*(r + s) in *r.*s"), glance) {
		t.Error("paths are sorted though their steps do not commute")
	}
}

func TestAnOperatorWithOnlyAMeaningCanBeProvedWith(t *testing.T) {
	r := newRoute(t, "algebra", "e", engine.File{Name: "mine.toml", Layer: 1, Data: []byte(`format = 1
tags = ["fa"]
[operator.symmetric]
type    = "R: relation -> relation"
meaning = "u symmetric(R) v <=> u R v or v R u"
[operator.transitive]
type    = "R: relation -> formula"
meaning = "transitive(R) <=> forall x, y, z : x R y and y R z : x R z"
[rule.introduceSymmetric]
table = "algebra"
from  = 'R \/ R~'
to    = "symmetric(R)"
`)})
	for _, claim := range []string{"r~ <= symmetric(r)", `r <= r \/ r~`, "s ; s <= s"} {
		if !r.proves(t, r.formulas(t, "transitive(s)", claim), patience) {
			t.Errorf("no proof of %s", claim)
		}
	}
	if r.proves(t, r.formulas(t, "transitive(s)", "symmetric(r) <= r"), glance) {
		t.Error("every relation is symmetric")
	}
}

func TestFalsityDoesNotFollowFromTheLaws(t *testing.T) {
	// It calls for every law, and some relation t makes it true.
	const everyOperator = `(r \/ s)* ; (pi1 <> r) /\ !(r \ s) /\ (r / s)~ /\ (Phi(A) >< pi2) <= t`
	for _, attempt := range []string{"algebraInFull", "algebraWithPoints"} {
		for _, name := range []string{"e", "z3"} {
			t.Run(attempt+"/"+name, func(t *testing.T) {
				r := newRoute(t, attempt, name)
				if r.proves(t, r.formulas(t, everyOperator, "false"), glance) {
					t.Error("the laws are contradictory")
				}
			})
		}
	}
}
