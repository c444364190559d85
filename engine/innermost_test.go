package engine_test

import (
	"errors"
	"testing"

	"rwx/engine"
	"rwx/term"
)

const recursions = `format = 1
[sort.nat]
[operator]
z     = { type = "nat" }
s     = { type = "x: nat -> nat" }
unary = { type = "n: number -> nat" }
plus  = { type = "x, y: nat -> nat" }
times = { type = "x, y: nat -> nat" }
same  = { type = "x, y: nat -> nat" }
twice = { type = "x: nat -> nat" }
small = { type = "x: nat -> nat" }
gap   = { type = "x, y: nat -> nat" }
spin  = { type = "x: nat -> nat" }
[rule]
unaryZero = { table = "t", from = "unary(0)", to = "z" }
unaryNext = { table = "t", from = "unary(n)", to = "s(unary(m))", let = "m = n - 1" }
plusZero  = { table = "t", from = "plus(z, y)", to = "y" }
plusNext  = { table = "t", from = "plus(s(x), y)", to = "s(plus(x, y))" }
timesZero = { table = "t", from = "times(z, y)", to = "unary(0)" }
timesNext = { table = "t", from = "times(s(x), y)", to = "plus(y, times(x, y))" }
isSame    = { table = "t", from = "same(x, x)", to = "x" }
twiceZero = { table = "t", from = "twice(z)", to = "unary(1)" }
twiceNext = { table = "t", from = "twice(s(x))", to = "same(twice(x), twice(plus(z, x)))" }
shrink    = { table = "t", from = "small(s(x))", to = "small(x)", when = "size(x) > 3" }
gapNone   = { table = "t", from = "gap(s(x), s(x))", to = "z" }
gapOdd    = { table = "t", from = "gap(s(x), y)", to = "plus(s(x), s(x))", when = "equal(rewrite('normalise', build('times', x, y)), x)" }
gapOther  = { table = "t", from = "gap(s(x), y)", to = "y" }
spinning  = { table = "t", from = "spin(x)", to = "spin(x)" }
[strategy]
normalise = "all(normalise) ; many(t ; all(normalise))"
`

func TestALongRunReachesTheSameNormalForms(t *testing.T) {
	set, err := engine.Load([]engine.File{{Name: "recursions.toml", Data: []byte(recursions)}}, engine.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	normalise, err := set.Strategy("normalise")
	if err != nil {
		t.Fatal(err)
	}
	apply := func(store *term.Store, text string) (*term.Term, error) {
		input, err := store.Read(text, "nat")
		if err != nil {
			t.Fatal(err)
		}
		return set.NewRun(store, engine.Options{}).Apply(t.Context(), normalise, input)
	}
	for input, output := range map[string]string{
		"times(unary(100), unary(100))":                "unary(10000)",
		"small(times(unary(100), unary(100)))":         "small(s(s(s(z))))",
		"same(unary(5000), times(unary(2), unary(3)))": "same(unary(5000), unary(6))",
		"plus(unary(5000), gap(unary(9), unary(9)))":   "unary(5000)",
		"plus(unary(5000), gap(unary(900), unary(1)))": "unary(6800)", // the guard rewrites too
		"plus(unary(5000), gap(unary(900), unary(2)))": "unary(5002)",
		"plus(unary(5000), twice(unary(200)))":         "unary(5001)", // 2^200 steps, unless results are remembered
	} {
		store := term.NewStore(set.Signature())
		got, err := apply(store, input)
		if want, _ := apply(store, output); err != nil || got != want {
			t.Errorf("%s: got %.80v, %v", input, got, err)
		}
	}
	_, err = apply(term.NewStore(set.Signature()), "spin(unary(5000))")
	if limit, ok := errors.AsType[*engine.LimitError](err); !ok || limit.Busiest[0].Rule.Name != "spinning" {
		t.Errorf("a late loop: got %v", err)
	}
}
