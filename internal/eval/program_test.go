package eval_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"rwx/engine"
	"rwx/internal/eval"
	"rwx/internal/instance"
	"rwx/internal/ruleset"
	"rwx/term"
)

func read(t testing.TB, set *engine.Set, text string) (*term.Store, *term.Term) {
	t.Helper()
	store := term.NewStore(set.Signature())
	formula, err := store.Read(text, "formula")
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return store, formula
}

func expectInChain(t *testing.T, set *engine.Set, want, formulas string) {
	t.Helper()
	in := instance.New()
	in.Relations = relations(in, "A: a b c; C: a; r: a,b b,c; t: a,b,c; n: a,1; k: b; f: a,b b,c c,a; P: a,b")
	for text := range strings.SplitSeq(strings.TrimSpace(formulas), "\n") {
		store, formula := read(t, set, text)
		program, err := eval.Compile(t.Context(), set, store, formula)
		holds := false
		if err == nil {
			holds, err = program.Holds(t.Context(), in, eval.Options{})
		}
		if got := verdict(holds, err); got != want {
			t.Errorf("%s: got %s (%v), want %s", strings.TrimSpace(text), got, err, want)
		}
	}
}

func TestRelationalLogicAndForkAlgebra(t *testing.T) {
	expectInChain(t, ruleset.Default(), "true", `
		r ; r <= r^+ and not r^+ <= r and r* == id \/ r^+
		Phi(C) ; t@3 ; pi1~ <= r and t@3 ; pi2~ == r ; r
		rot(3, rot(3, rot(3, t@3))) == t@3 and not rot(3, t@3) == t@3
		pi1 <> pi2 == id and proj(3, 2) == pi1 ; pi2
		exists x, y, z :: not (x elem univ or y elem univ or z elem univ or x id y or y id z or x id z)
		exists x, y : x elem Int and y elem Int : not x id y and not x elem A.n@2 and not y elem A.n@2
		(!id /\ !(Phi(univ) ; top) /\ !(top ; Phi(univ)))^+ == !(Phi(univ) ; top) /\ !(top ; Phi(univ))
		(r >< !id)^+ == r >< !id \/ (r ; r) >< top
		(id >< r)* == id >< r*
		forall z : z elem A : (rel x, y :: x r y and not y id z)^+ <= r^+ /\ !(top ; (rel x, y :: x id z and y id z))
		x r y => not y r x`)
	expectInChain(t, ruleset.Default(), "false", `
		id <= Phi(univ)
		Phi(univ) <= Phi(A) \/ Phi(A.n@2)
		x r y`)
}

func TestFirstOrderAndMixedTerms(t *testing.T) {
	expectInChain(t, ruleset.Default(), "true", `
		pred(P, [x, y]) => y === fn(f, [x]) and y === fn(k, [])
		forall x : x elem A : fn(f, [fn(f, [fn(f, [x])])]) === x
		forall x :: some {x} and ({x} in univ <=> x elem univ)
		all s with s is one A | exists y :: y elem s and (y elem C or exists z :: z r y)
		forall x, y : row[x, y] in r@2 : following([x], r@2) = {y} and meets(preceding([y], r@2), one, A)
		forall x : x elem A : existsRel s :: s is set A and forall y :: y elem s <=> x r^+ y
		not forallRel s :: s is some A => exists y :: y elem s & C`)
	expectInChain(t, ruleset.Default(), "none", `
		forallRel s :: s in univ
		forall x : x elem Int : x elem seqInt or int({x}) < num(0)
		missing <= top ; r`)
}

func TestAUsersOperatorHasItsMeaning(t *testing.T) {
	file := engine.File{Name: "mine.toml", Layer: 1, Data: []byte(`format = 1
[operator.bothWays]
type    = "R: relation -> relation"
meaning = "u bothWays(R) v <=> u R v or v R u"
[operator.opaque]
type = "R: relation -> relation"`)}
	set, err := engine.Load(append(ruleset.Embedded(), file), engine.LoadOptions{Foreign: ruleset.Foreign})
	if err != nil {
		t.Fatal(err)
	}
	expectInChain(t, set, "true", `bothWays(r) == r \/ r~ and not bothWays(r) == r`)
	expectInChain(t, set, "opaque(r) has no meaning", `opaque(r) == r`)
}

func TestATermWithNoShapeIsReported(t *testing.T) {
	for _, text := range []string{`id /\ pi1 == bot`, `r <= pi1`, `t@3 <= r`, `pi1* <= top`} {
		store, formula := read(t, ruleset.Default(), text)
		_, err := eval.Compile(t.Context(), ruleset.Default(), store, formula)
		if _, reported := errors.AsType[*eval.ShapeError](err); !reported {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestRandomStructuresTellLawsFromFallacies(t *testing.T) {
	for text, valid := range map[string]bool{
		`(R ; S)~ == S~ ; R~`:                      true,
		`(R ; S)* ; R == R ; (S ; R)*`:             true,
		`(R <> S)~ ; (T <> U) == R~ ; T /\ S~ ; U`: true,
		`R ; (S >< T) <= R ; (S >< top)`:           true,
		`R* ; R* == R*`:                            true,
		`R ; (S /\ T) == R ; S /\ R ; T`:           false,
		`R <= Phi(univ) ; top`:                     false,
		`pi1 ; (R <> S) == R`:                      false,
		`R^+ == R \/ R ; R`:                        false,
	} {
		store, formula := read(t, ruleset.Default(), text)
		program, err := eval.CompileOpen(t.Context(), ruleset.Default(), store, formula)
		if err != nil {
			t.Fatal(err)
		}
		random, always := rand.New(rand.NewPCG(1, 2)), true
		for i := 0; i < 200 && always; i++ {
			if always, err = program.HoldsIn(t.Context(), eval.RandomStructure(program, random, i%4)); err != nil {
				t.Fatal(err)
			}
		}
		if always != valid {
			t.Errorf("%s: held always: %v", text, always)
		}
	}
}
