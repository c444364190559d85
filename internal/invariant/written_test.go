package invariant

import (
	"testing"

	"rwx/internal/alloy"
	"rwx/internal/ruleset"
	"rwx/internal/source"
	"rwx/term"
)

func TestAGuessIsWrittenAsAlloy(t *testing.T) {
	const declarations = "open util/ordering[N] as ranks sig S {} sig N { f: N, held: N -> S } sig O { held: set O, n: O } var sig V in N {}"
	for _, c := range []struct{ guess, want string }{
		{guess: "all s: S | no a, b: N, o: O | a != b and some N->a->s & (N <: held) and no o->O & (O <: held)"},
		{guess: "always no a, b: N | a->b in {x, y: N | y in x.^(f :> (N - y))} and some N & (V + f.(f.V))"},
		{"always no a, b: N | some a->b & ^ranks/next and no a & V", "always no a, b: N | a->b in ^ranks/next and a not in V"},
		{"always no held: N | some held & V", "always no held_: N | held_ in V"},
	} {
		m, err := alloy.Load(&source.File{Name: "m.als", Text: declarations + " check {" + c.guess + "}"}, term.NewStore(ruleset.Default().Signature()))
		if err != nil {
			t.Fatal(err)
		}
		if c.want == "" {
			c.want = c.guess
		}
		if got := Written(m, m.Checks[0].Formula); len(got) != 1 || got[0] != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
