package obligation_test

import (
	"strings"
	"testing"
	"time"

	"rwx/engine"
	"rwx/internal/obligation"
	"rwx/internal/ruleset"
)

func TestAGoalIsCarriedAlongAChainOfLets(t *testing.T) {
	for _, c := range []struct {
		first, link, goal string
		holds             bool
	}{
		{"r", "x@.x@", "x40 in ^r", true},
		{"r", "x@ + x@.x@", "some x40 implies some r", true},
		{"a", "x@ + x@.r", "x40 in a.*r", true},
		{"r", "x@.x@", "x40 in r.r.r.r", false}, // true of the first link that is kept
		{"r", "x@.x@", "no x40", false},         // kept by each step
		{"a", "x@ + x@.r", "a.*r in x40", false},
	} {
		m := load(t, "sig A { r: set A } check { all a: A | let x0 = "+c.first+" | "+numbered(40, "let x# = "+c.link+" | ")+c.goal+" }")
		links := attemptNamed(t, "links")
		if !obligation.New(ruleset.Default(), m, m.Checks[0].Statement, engine.Options{}).Suits(t.Context(), links) {
			t.Errorf("%s: no chain is seen", c.goal)
		}
		if got := proves(t, m, m.Checks[0], *links, map[bool]time.Duration{true: time.Minute, false: 50 * time.Millisecond}[c.holds]); got != c.holds {
			t.Errorf("%s: proved is %t", c.goal, got)
		}
	}
}

func TestAPlainGoalIsNoChain(t *testing.T) {
	m := load(t, "sig A { r: set A } fun f[x: set A]: set A { x.r } check { "+strings.Repeat("f[", 9)+"A"+strings.Repeat("]", 9)+" in A }")
	if obligation.New(ruleset.Default(), m, m.Checks[0].Statement, engine.Options{}).Suits(t.Context(), attemptNamed(t, "links")) {
		t.Error("a chain is seen")
	}
}
