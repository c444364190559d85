package prove

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"rwx/internal/eval"
	"rwx/internal/input"
	"rwx/internal/obligation"
	"rwx/internal/prover"
)

// pinned has one instance, so that a formula about it is plainly true or false.
const pinned = `abstract sig P { n: lone Int, r: set P, q: seq P }
one sig A, B, C extends P {}
fact { n = A -> 3 + B -> -2 and r = A -> B + B -> C + A -> C and q = A -> (0 -> B + 1 -> C + 2 -> B) + B -> 0 -> A }
`

// productions has, for each kind of phrase, first the forms that hold no other phrase.
var productions = map[byte]struct {
	leaves int
	forms  []string
}{
	'F': {0, []string{"%I < %I", "%I >= %I", "%I = %I", "%I != %I", "%I in P.n + 1", "(all x: %S | x.n <= %I)", "(some k: A.q.inds | k = %I)", "some A.q[%I]"}},
	'I': {7, []string{"0", "1", "2", "-3", "A.n", "C.n", "P.n", "#(%S)", "#(%S <: r)", "#(%S.q)", "plus[%I, %I]", "minus[%I, %I]", "mul[%I, %I]", "div[%I, -2]",
		"rem[%I, 3]", "(%I >> 1)", "(sum x: %S | plus[x.n, #x.r])", "(%F implies %I else %I)", "max[%S.n]", "A.q.lastIdx", "#(A.q.add[C])", "A.q.idxOf[B]"}},
	'S': {4, []string{"A", "P", "A.r", "A.q.rest.elems", "(%S + %S)", "(%S - %S)", "%S.*r", "{x: P | x.n > %I}"}},
}

func phrase(random *rand.Rand, kind byte, depth int) string {
	p := productions[kind]
	if depth <= 0 && p.leaves > 0 {
		p.forms = p.forms[:p.leaves]
	}
	parts := strings.Split(p.forms[random.IntN(len(p.forms))], "%")
	for i := 1; i < len(parts); i++ {
		parts[i] = "(" + phrase(random, parts[i][0], depth-1) + ")" + parts[i][1:]
	}
	return strings.Join(parts, "")
}

// TestArithmeticAgreesWithTheEvaluator holds the rules, the circuits and the laws to the evaluator:
// the search refutes each false formula, and Z3 does not prove it.
func TestArithmeticAgreesWithTheEvaluator(t *testing.T) {
	s, text := withSolvers(t, patience), pinned
	random := rand.New(rand.NewPCG(*firstSeed, 0))
	for range 2 * *modelCount {
		formula := phrase(random, 'F', 3)
		text += fmt.Sprintf("check { %s }\ncheck { not (%s) }\n", formula, formula)
	}
	m, err := input.Input{Path: write(t, t.TempDir(), "pinned.als", text)}.LoadClosed(s.Rules.Set)
	if err != nil {
		t.Fatal(err)
	}
	shared := newSubject(s, m)
	f, err := shared.newFinder(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	example, err := f.Example(t.Context())
	if example.Counterexample == nil {
		t.Fatal("no instance", err)
	}
	lines := strings.Split(text, "\n")
	for _, check := range m.Checks {
		if holds, err := eval.NewAlloy(example.Counterexample.Instance, eval.Options{}).Holds(t.Context(), check.Formula); holds || err != nil {
			continue
		}
		ctx, cancel := context.WithTimeout(t.Context(), patience)
		goal, err := shared.goal(ctx, check)
		if err != nil {
			t.Fatal(err)
		}
		if outcome, err := f.Refute(ctx, check, goal, nil); outcome.Counterexample == nil {
			t.Errorf("not refuted: %s: %s, %v", lines[check.Pos.Line-1], outcome.Note, err)
		}
		cancel()
		if provesAtOnce(t, s, obligation.New(s.Rules.Set, m, check.Statement, s.Limits)) {
			t.Errorf("proved: %s", lines[check.Pos.Line-1])
		}
	}
}

func provesAtOnce(t *testing.T, s *Session, builder *obligation.Builder) bool {
	t.Helper()
	e := s.plan.entries[slices.IndexFunc(s.plan.entries, func(e entry) bool { return e.attempt.Name == "arithmetic" })]
	asked, err := builder.Whole(t.Context(), e.attempt)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), *checkTime/2)
	defer cancel()
	answer := e.prover.Prove(ctx, *asked, *checkTime/2)
	if answer.Status == prover.Failed {
		t.Error(answer.Detail)
	}
	return answer.Status == prover.Proved
}
