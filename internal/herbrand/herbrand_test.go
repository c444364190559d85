package herbrand

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"rwx/internal/encode"
	"rwx/internal/problem"
	"rwx/internal/ruleset"
	"rwx/internal/sat"
	"rwx/term"
)

// briefly is a limit on ground clauses, for searches that may not end.
const briefly = 150

// theoryOf reads assumptions and then a goal, in which P(x) stands for pred(P, [x]) and f{x} for fn(f, [x]).
func theoryOf(t *testing.T, formulas ...string) *encode.Theory {
	t.Helper()
	store := term.NewStore(ruleset.Default().Signature())
	var p problem.Problem
	for i, text := range formulas {
		text = functions.ReplaceAllString(predicates.ReplaceAllString(text, "pred($1, [$2])"), "fn($1, [")
		formula, err := store.Read(strings.ReplaceAll(text, "}", "])"), "formula")
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		if p.Goal = formula; i < len(formulas)-1 {
			p.Assumptions = append(p.Assumptions, problem.Assumption{Origin: problem.Fact, Formula: formula})
		}
	}
	theory, err := encode.Lower(p)
	if err != nil {
		t.Fatal(err)
	}
	return theory
}

var (
	predicates = regexp.MustCompile(`([A-Z])\(([^()]*)\)`)
	functions  = regexp.MustCompile(`([a-z])\{`)
)

func TestTheorems(t *testing.T) {
	for name, formulas := range map[string][]string{
		"drinker":           {`exists x :: P(x) => forall y :: P(y)`},
		"barber":            {`not exists x :: forall y :: S(x, y) <=> not S(y, y)`},
		"no constant":       {`forall x :: P(x)`, `exists x :: P(x)`},
		"quantifiers":       {`(exists x :: forall y :: R(x, y)) => forall y :: exists x :: R(x, y)`},
		"shared binders":    {`(forall x :: P(x)) or (forall x :: Q(x))`, `P(a{}) or Q(b{})`},
		"congruence":        {`f{f{f{a{}}}} === a{}`, `f{f{f{f{f{a{}}}}}} === a{}`, `P(a{}) => P(f{a{}})`},
		"injection":         {`g{f{x}} === x`, `forall x, y :: f{x} === f{y} => x === y`},
		"fixed point":       {`f{x} === x => P(x)`, `f{a{}} === b{}`, `a{} === b{} => P(b{})`},
		"two points":        {`x === a{} or x === b{}`, `forall x, y, z :: x === y or y === z or x === z`},
		"unmade term":       {`P(x)`, `exists x :: forall y :: R(x, y) => P(y) and P(f{y})`},
		"denied term":       {`P(x)`, `not P(f{x})`, `false`},
		"repeated variable": {`R(f{x}, f{x})`, `not R(x, x)`, `false`},
		"deep terms":        {`P(a{})`, `P(x) => P(f{x})`, `P(f{f{f{f{f{f{a{}}}}}}})`},
		"Andrews": {`((exists x :: forall y :: P(x) <=> P(y)) <=> ((exists x :: Q(x)) <=> (forall y :: Q(y)))) <=>
			((exists x :: forall y :: Q(x) <=> Q(y)) <=> ((exists x :: P(x)) <=> (forall y :: P(y))))`},
	} {
		if proof, err := Prove(t.Context(), theoryOf(t, formulas...)); proof == nil {
			t.Errorf("%s: no proof: %v", name, err)
		}
	}
}

func TestNonTheorems(t *testing.T) {
	for name, formulas := range map[string][]string{
		"quantifiers":  {`(forall y :: A(y) => exists x :: R(x, y)) => exists x :: forall y :: A(y) => R(x, y)`},
		"distribution": {`forall x :: P(x) or Q(x)`, `(forall x :: P(x)) or (forall x :: Q(x))`},
		"two Skolems":  {`exists x :: P(x)`, `exists x :: Q(x)`, `exists x :: P(x) and Q(x)`},
		"injection":    {`f{a{}} === f{b{}} => a{} === b{}`},
		"endless":      {`P(a{})`, `P(x) => P(f{x})`, `Q(a{})`},
	} {
		if proof, err := prove(t.Context(), theoryOf(t, formulas...), briefly); proof != nil || err != nil {
			t.Errorf("%s: got %v, %v", name, proof, err)
		}
	}
}

func TestEndlessSearchIsCancelled(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if proof, err := Prove(ctx, theoryOf(t, `P(a{})`, `P(x) => P(f{x})`, `Q(a{})`)); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v, %v", proof, err)
	}
}

func TestProofNamesWhatItUses(t *testing.T) {
	proof, err := Prove(t.Context(), theoryOf(t, `P(x) => Q(x)`, `P(x) => R(x)`, `P(a{})`, `forall x :: x === a{} => Q(x)`))
	if err != nil || !slices.Equal(proof.Used, []int{0, 2}) || !proof.UsedGoal {
		t.Fatalf("got %+v, %v", proof, err)
	}
	for _, want := range []string{"~p_P(X0) | p_Q(X0)  [a1_fact", "[negated goal]", "[equality]", ". false  ["} {
		if !strings.Contains(proof.String(), want) {
			t.Errorf("no %q in\n%s", want, proof)
		}
	}
	if proof, err = Prove(t.Context(), theoryOf(t, `P(x)`, `not P(a{})`, `Q(a{})`)); err != nil || proof.UsedGoal {
		t.Errorf("a contradiction: got %+v, %v", proof, err)
	}
}

func TestCheckerRejectsGroundlessClauses(t *testing.T) {
	theory := theoryOf(t, `P(x) => Q(x)`, `P(a{})`, `not Q(b{})`, `false`)
	clauses, _ := clausify(theory)
	for _, claimed := range []*clause{clauses[0], nil} {
		g := &grounding{solver: &sat.Solver{Certify: true}}
		g.start(clauses)
		notQb, pa := g.clauses[0][0], g.clauses[1][0]
		for _, value := range g.terms {
			g.add([]sat.Lit{pa.Not(), notQb.Not()}, origin{claimed, []ref{value}})
		}
		status, err := g.solver.Solve(t.Context())
		if g.solver.Close(); status != sat.Unsatisfiable {
			t.Fatalf("got %v, %v", status, err)
		}
		if proof, err := certify(t.Context(), theory, g); proof != nil || err == nil {
			t.Errorf("accepted:\n%s", proof)
		}
	}
}

func TestSortingALongHierarchyIsExact(t *testing.T) {
	const depth = 2 * minSorting
	var formulas []string
	for i := range depth {
		formulas = append(formulas, fmt.Sprintf("pred(S%d, [x]) => pred(S%d, [x])", i+1, i))
	}
	for goal, holds := range map[string]bool{"pred(S200, [a{}]) => pred(S0, [a{}])": true, "pred(S150, [a{}]) => pred(S151, [a{}])": false} {
		if proof, err := Prove(t.Context(), theoryOf(t, append(formulas, goal)...)); (proof != nil) != holds || err != nil {
			t.Errorf("%s: got %v, error %v", goal, proof != nil, err)
		}
	}
}
