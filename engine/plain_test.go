package engine_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"rwx/engine"
	"rwx/term"
)

const randomSystemHead = `format = 1
[sort.t]
[strategy]
normalise = "all(normalise) ; many(rules ; all(normalise))"
[operator]
a    = { type = "t" }
b    = { type = "t" }
u    = { type = "x: t -> t" }
p    = { type = "x, y: t -> t" }
w    = { type = "x, y, z: t -> t" }
f0   = { type = "x, y: t -> t" }
f1   = { type = "x, y: t -> t" }
f2   = { type = "x, y: t -> t" }
f3   = { type = "x, y: t -> t" }
burn = { type = "n: number -> t" }
[rule]
burning = { table = "rules", from = "burn(n)", to = "burn(m)", when = "n > 0", let = "m = n - 1" }
`

// randomSystem makes rules that end: a function calls only those with lower numbers.
type randomSystem struct{ *rand.Rand }

const randomFunctions = 4

func (r randomSystem) term(depth, functions int, leaves []string) string {
	part := func() string { return r.term(depth-1, functions, leaves) }
	switch kind := r.IntN(5 + 2*functions); {
	case depth == 0 || kind < 2:
		return leaves[r.IntN(len(leaves))]
	case kind == 2:
		return "u(" + part() + ")"
	case kind == 3:
		return "p(" + part() + ", " + part() + ")"
	case kind == 4:
		return "w(" + part() + ", " + part() + ", " + part() + ")"
	}
	return fmt.Sprintf("f%d(%s, %s)", r.IntN(functions), part(), part())
}

func (r randomSystem) rule(name string, function int) string {
	first, second := r.term(r.IntN(3), 0, []string{"a", "x", "y", "z"}), r.term(r.IntN(2), 0, []string{"b", "x", "y"})
	leaves, guard := []string{"a", first, second}, ""
	for _, variable := range []string{"x", "y", "z"} {
		if strings.Contains(first+second, variable) {
			leaves = append(leaves, variable)
			guard = []string{"", "", "size(" + variable + ") > 1", "size(rewrite('normalise', build('u', " + variable + "))) < 4"}[r.IntN(4)]
		}
	}
	if guard != "" {
		guard = fmt.Sprintf(", when = %q", guard)
	} else if r.IntN(12) == 0 {
		guard = `, let = "unused = 1"` // which makes the rule not plain
	}
	return fmt.Sprintf("%s = { table = 'rules', from = 'f%d(%s, %s)', to = '%s'%s }\n", name, function, first, second, r.term(2, function, leaves), guard)
}

// A traced run never takes the shorter way, and any other takes it once `burn` has made it long.
func TestTheShorterWayAgreesOnRandomSystems(t *testing.T) {
	for seed := range uint64(40) {
		r, text := randomSystem{rand.New(rand.NewPCG(seed, 0))}, randomSystemHead
		for i := range 4 * randomFunctions {
			text += r.rule(fmt.Sprint("rule", i), i%randomFunctions)
		}
		set, err := engine.Load([]engine.File{{Name: "random.toml", Data: []byte(text)}}, engine.LoadOptions{})
		if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		store, input := term.NewStore(set.Signature()), "a"
		for range 30 {
			input = fmt.Sprintf("p(%s, %s)", input, r.term(3, randomFunctions, []string{"a", "b"}))
		}
		normalise, long := strategy(t, set, "normalise"), read(t, store, "p(burn(4200), "+input+")")
		got, err := set.NewRun(store, engine.Options{}).Apply(t.Context(), normalise, long)
		want, tracedErr := set.NewRun(store, engine.Options{Trace: true}).Apply(t.Context(), normalise, long.Arg(1))
		if err != nil || tracedErr != nil || got.Arg(1) != want || want == long.Arg(1) {
			t.Fatalf("seed %d: %v, %v\n%s\n%v\nis not\n%v", seed, err, tracedErr, text, got, want)
		}
	}
}
