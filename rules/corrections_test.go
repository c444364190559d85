package rules_test

import (
	"errors"
	"strings"
	"testing"

	"rwx/engine"
	"rwx/internal/eval"
	"rwx/internal/instance"
	"rwx/internal/ruleset"
	"rwx/term"
)

// erratum is a statement that holds in an instance, and what the paper as printed makes of it, which does not.
type erratum struct {
	name      string
	relations string // as in "A: a b; f: a,b"
	statement string
	printed   string
}

var errata = []erratum{
	{"some is entire on its signature", "A: a; B: b; f: a,b",
		"field f@2 of A as this : some B",
		"id <= f ; f~"},
	{"the signatures do not cover the base set", "A: a; B: b",
		"topLevel[A, B] and one A and one B",
		`id == Phi(A) \/ Phi(B)`},
	{"lone speaks of one column", "A: a; B: b d; C: c; t: a,b,c a,d,c",
		"field t@3 of A as this : set B -[set, lone]-> C",
		"t@3~ ; t@3 <= id"},
	{"some speaks of one column", "A: a; B: b; C: c; t: a,b,c",
		"field t@3 of A as this : set B -[some, set]-> C",
		"id <= rot(3, t@3) ; rot(3, t@3)~"},
	{"typing starts at the owner", "A: a; B: b; f: a,b",
		"field f@2 of A as this : set B",
		"f <= Phi(B) ; top ; Phi(A)"},
	{"univ is not everything", "A: a",
		"univ in A + Int + String",
		"forall x : true : x Phi(A) x or x Phi(Int) x or x Phi(String) x"},
	{"iden is not the identity", "A: a",
		"iden in (A + Int + String) -> (A + Int + String)",
		"forall x, y : x id y : x Phi(A) x or x Phi(Int) x or x Phi(String) x"},
	{"a product projects first", "A: a; B: b; f: a,b",
		"f ; pi1 <> f ; pi2 == f >< f",
		"pi1 ; f <> pi2 ; f == f >< f"},
	{"the last variable is cut from inside the tuple", "A: a b c; f: a,b; t: a,b,c",
		"forall x, y : x f y : exists z :: x t@3 (y, z)",
		`top ; (pi1 /\ f ; pi2) <= top ; (pi1 /\ t@3 ; pi2) ; (id <> top)`},
	{"n-ary composition hides the last column", "A: a b c d; t: a,b,c; g: c,d; s: a,b,d",
		"forall x, y, z : (exists k :: x t@3 (y, k) and k g z) : x s@3 (y, z)",
		"forall x, y, z, k : (exists y :: x t@3 (y, k) and k g z) : x s@3 (y, z)"},
	{"a closure keeps its parameters", "A: a b c k l; t: k,a,b l,b,c",
		"forall k, x, y : x (rel u, v :: k t@3 (u, v))^+ y : k t@3 (x, y)",
		"forall k, x, y : (k, x) (relOf(2) k, u, l, v :: k t@3 (u, v))^+ (k, y) : k t@3 (x, y)"},
	{"the formula of section 7 keeps its ranges", "A: a; B: b; R: a,b; S: a,b",
		"all x with x is one A | some y with y is one B | x in R@2.y and x in S@2.y",
		"id <= R ; S~"},
	{"the formula of section 7 has the converse last", "A: a; B: b; R: a,b; S: a,b",
		"all x with x is one A | some y with y is one B | x in R@2.y and x in S@2.y",
		"Phi(A) <= R~ ; S"},
}

func TestTheRulesHoldWhereThePrintedPaperFails(t *testing.T) {
	set := ruleset.Default()
	for _, e := range errata {
		t.Run(e.name, func(t *testing.T) {
			in := instanceOf(e.relations)
			for _, strategy := range []string{"translate", "translatePlain"} {
				store, result := rewriteText(t, set, strategy, e.statement)
				if holds, err := evaluate(t, store, result, in); !holds {
					t.Errorf("%s gives %s, which does not hold (%v)", strategy, result, err)
				}
			}
			store, printed := rewriteText(t, set, "id", e.printed)
			holds, err := evaluate(t, store, printed, in)
			// Two of the printed formulas compare an atom with a pair, which no shape allows.
			if _, shapeless := errors.AsType[*eval.ShapeError](err); holds || err != nil && !shapeless {
				t.Errorf("the printed version is not refuted (%v)", err)
			}
		})
	}
}

func TestADivisionIsARelationAndNotTruth(t *testing.T) {
	for _, division := range []string{`bot \ R`, `R \ top`} {
		printed := engine.File{Name: "printed.toml", Layer: 1, Data: []byte("format = 1\n[rule.printed]\nto = 'true'\nfrom = '" + division + "'")}
		_, err := engine.Load(append(ruleset.Embedded(), printed), engine.LoadOptions{Foreign: ruleset.Foreign})
		if err == nil || !strings.Contains(err.Error(), "sort") {
			t.Errorf("the printed rule for %s is not refused for its sort: %v", division, err)
		}
		if _, result := rewriteText(t, ruleset.Default(), "simplify", division); !result.Is("top") {
			t.Errorf("%s gives %s", division, result)
		}
	}
}

// The paper's strategies stop on each of these.
func TestTheGapsOfThePaperAreFilled(t *testing.T) {
	in := instanceOf("A: a b; B: a; f: a,b")
	for _, statement := range []string{
		"true",
		"exists x :: true",
		"forall x : false : x f x",
		"exists x :: x Phi(A) x",
		"forall x :: not x Phi(B) x or exists y :: x f y",
		"lone B and not lone A",
		"B.*f@2 = A",
		"exists x, y :: x f y and (f ; f <= bot <=> not y f x)",
	} {
		for _, strategy := range []string{"translate", "translatePlain"} {
			store, result := rewriteText(t, ruleset.Default(), strategy, statement)
			if holds, err := evaluate(t, store, result, in); !holds {
				t.Errorf("%s makes %s of %s, which does not hold (%v)", strategy, result, statement, err)
			}
		}
	}
}

func TestRightDivisionIsThePapers(t *testing.T) {
	in := instanceOf("A: a b c d; R: a,c; S: b,c b,d")
	for formula, want := range map[string]bool{`R ; S~ <= R / S`: true, `R ; S~ <= (S / R)~`: false} {
		store, result := rewriteText(t, ruleset.Default(), "id", formula)
		if holds, err := evaluate(t, store, result, in); holds != want || err != nil {
			t.Errorf("%s: got %v (%v)", formula, holds, err)
		}
	}
}

func evaluate(t *testing.T, store *term.Store, formula *term.Term, in *instance.Instance) (bool, error) {
	t.Helper()
	program, err := eval.Compile(t.Context(), ruleset.Default(), store, formula)
	if err != nil {
		return false, err
	}
	return program.Holds(t.Context(), in, eval.Options{})
}

func instanceOf(relations string) *instance.Instance {
	in := instance.New()
	for entry := range strings.SplitSeq(relations, "; ") {
		symbol, tuples, _ := strings.Cut(entry, ": ")
		for written := range strings.FieldsSeq(tuples) {
			var tuple instance.Tuple
			for name := range strings.SplitSeq(written, ",") {
				tuple = append(tuple, in.Named(name))
			}
			in.Relations[symbol] = append(in.Relations[symbol], tuple)
		}
	}
	return in
}
