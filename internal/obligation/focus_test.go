package obligation_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"rwx/engine"
	"rwx/internal/model"
	"rwx/internal/obligation"
	"rwx/internal/ruleset"
	"rwx/term"
)

// numbered repeats a text n times, with # counting from 1 and @ from 0.
func numbered(n int, text string) string {
	var all strings.Builder
	for i := range n {
		all.WriteString(strings.NewReplacer("#", fmt.Sprint(i+1), "@", fmt.Sprint(i)).Replace(text))
	}
	return all.String()
}

func near(t *testing.T, m *model.Model, check model.Check, size int) *model.Model {
	t.Helper()
	part, err := obligation.NewIndex(ruleset.Default(), m, engine.Options{}).Near(t.Context(), check.Formula, size)
	if err != nil {
		t.Fatal(err)
	}
	return part
}

func nodes(formulas ...*term.Term) (count int) {
	term.Walk(func(*term.Term) bool { count++; return true }, formulas...)
	return count
}

func TestWhatIsNearAGoalProvesItAndDoesNotGrowWithTheModel(t *testing.T) {
	for name, c := range map[string]struct{ start, each, holds, fails string }{
		"fields":     {"sig S0 {}", "sig S# { f#: one S@ }", "all x: S9 | one x.f9.f8 and x not in S70", "lone S9"},
		"extensions": {"abstract sig P {} sig Q {}", "sig S# extends P {}", "no S9 & (S70 + Q)", "P in S9 + S70"},
		"atoms":      {"sig S0 {}", "one sig S# {}", "S9 != S70 and S9 not in Int", "univ in S9 + S70 + Int + String"},
		"facts":      {"sig A { r: set A } sig S0 in A {}", "sig S# in A {} fact { S#.r in S@ }", "S9.r.r in S7", "S9.r in S7"},
		"var":        {"var sig S0 {}", "var sig S# {}", "always no S9 & S70", "always no S9 & S70' implies no S9"},
	} {
		t.Run(name, func(t *testing.T) {
			var sizes []int
			for _, n := range []int{100, 300} {
				m := load(t, c.start+numbered(n, " "+c.each)+"check {"+c.holds+"} check {"+c.fails+"}")
				for i, check := range m.Checks {
					part := near(t, m, check, 48)
					if proved := proves(t, part, check, *attemptNamed(t, "relations"), time.Second); proved != (i == 0) {
						t.Errorf("of %d, check %d: proved is %t", n, i, proved)
					}
				}
				part := near(t, m, m.Checks[0], 48)
				var formulas []*term.Term
				for _, s := range append(part.Declarations, part.Facts...) {
					formulas = append(formulas, s.Formula)
				}
				sizes = append(sizes, nodes(formulas...))
			}
			if sizes[1] > sizes[0]*5/4 {
				t.Errorf("the part grew from %d to %d nodes", sizes[0], sizes[1])
			}
		})
	}
}

func TestAnInvariantIsGuessedInAPartOfAModel(t *testing.T) {
	m := load(t, tokenPassing+numbered(200, "sig Idle# { f#: one Idle# }")+"check { all m: Moment | no m.holding & m.rested }")
	part := near(t, m, m.Checks[0], 300)
	if len(part.Signatures) != 3 {
		t.Errorf("it has %d signatures", len(part.Signatures))
	}
	if !proves(t, part, m.Checks[0], *attemptNamed(t, "invariant"), time.Minute) {
		t.Error("not proved")
	}
}
