package prove

import (
	"slices"
	"strings"
	"testing"
	"time"

	"rwx/internal/obligation"
	"rwx/internal/prover"
	"rwx/internal/testenv"
)

func TestPlanFollowsTheFlags(t *testing.T) {
	testenv.Program(t, "sh")
	catalog, err := prover.Load(write(t, t.TempDir(), "provers.toml", `format = 1
[prover]
e    = { program = "sh", input = "tptp", proved = "yes", configuration = { deep = {}, wide = {} } }
z3   = { program = "sh", input = "tptp", proved = "yes" }
cvc5 = { program = "./absent", input = "tptp", proved = "yes" }
mine = { program = "sh", input = "tptp", proved = "yes" }`))
	if err != nil {
		t.Fatal(err)
	}
	attempts := []*obligation.Attempt{
		{Name: "points", Encoding: "rl", Provers: []string{"z3", "cvc5", "e/deep"}},
		{Name: "algebra", Encoding: "fa", Provers: []string{"e", "z4"}},
	}
	for want, o := range map[string]Options{
		"points z3, points e/deep, points mine, algebra e, algebra mine": {},
		"points e/deep, algebra e":                                       {Provers: []string{"e"}},
		"points e/wide, algebra e/wide":                                  {Provers: []string{"e/wide"}},
		"points z3":                                                      {Provers: []string{"z3"}},
		"algebra z3":                                                     {Provers: []string{"z3"}, Encodings: []string{"fa"}},
	} {
		o.Catalog = catalog
		p, err := newPlan(o, slices.Clone(attempts))
		var got []string
		for _, e := range p.entries {
			got = append(got, e.attempt.Name+" "+e.prover.String())
		}
		if err != nil || strings.Join(got, ", ") != want || len(p.warnings) != 1 || !strings.Contains(p.warnings[0], `unknown prover "z4"`) {
			t.Errorf("got %q with %q and error %v, want %s", got, p.warnings, err, want)
		}
	}
}

func TestSlicesScaleAndStretch(t *testing.T) {
	plain, guessing := &obligation.Attempt{Seconds: 1}, &obligation.Attempt{Seconds: 1, Tactics: []string{"induction"}}
	for _, c := range []struct {
		attempt       *obligation.Attempt
		entries       int
		timeout, want time.Duration
	}{
		{plain, 30, 10 * time.Second, time.Second},
		{plain, 30, time.Minute, 6 * time.Second},
		{plain, 30, 200 * time.Millisecond, shortestSlice},
		{plain, 5, 10 * time.Second, 3 * time.Second},
		{plain, 1, 10 * time.Second, 10 * time.Second},
		{guessing, 1, 10 * time.Second, time.Second},
	} {
		if got := sliceOf(c.attempt, slices.Repeat([]entry{{attempt: plain}}, c.entries), c.timeout, 2); got != c.want {
			t.Errorf("%d entries in %v: got %v, want %v", c.entries, c.timeout, got, c.want)
		}
	}
}
