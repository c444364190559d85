package alloy_test

import (
	"strings"
	"testing"

	"rwx/internal/source"
)

// In each model, ¶ marks where the error must be.
func TestErrors(t *testing.T) {
	for _, example := range [][2]string{
		{"sig¶\u00A0A {}", "no-break space (U+00A0)"},
		{"fact { ¶“a” in String }", "curly quote (U+201C)"},
		{"sig A { f: A ¶–> A }", "dash (U+2013); write -"},
		{"sig A ¶\u200B{}", "invisible character (U+200B)"},
		{"sig A {} ¶/* sig B {}", "never closed"},
		{`fact { ¶"a in String }`, "no closing"},
		{"fact { ¶4294967296 > 0 }", "too large"},
		{"sig 名 { ¶after: 名 }", `expected a name, found the keyword "after"`},
		{"fact {\nno (univ ¶}", `expected ")" to close the bracket on line 2`},
		{"fact { 1 = ¶sum x: Int | x }", "put parentheses"},
		{"fact { all x: Int {} ¶and {} }", "expected an expression"},
		{"sig A {} ¶open util/boolean", "open must come before"},
		{"one ¶lone sig A {}", "only one multiplicity"},
		{"¶open util/orderin", `util/orderin.als and util/orderin.md, and among the built-in modules; did you mean "util/ordering"?`},
		{"¶open util/ordering", "takes 1 signature, and is given 0"},
		{"open util/ordering[¶A] var sig A {}", "not var"},
		{"open util/boolean as b ¶open util/relation as b", "already stands for another module"},
		{"open util/ordering[A] sig A {} fact { no ¶Ord }", "private to util/ordering.als"},
		{"sig A {} sig ¶A {}", "already declared on line 1"},
		{"sig ¶A extends B {} sig B extends A {}", "inherits from itself"},
		{"sig A {} sig B in A {} sig C extends ¶B {}", "subset signature"},
		{"sig A { f: A } sig B extends A { ¶f: A }", "cannot both have a field"},
		{"sig A { f: ¶g, g: A }", "only earlier and inherited fields"},
		{"sig A { f: ¶g } fun g: A { A }", "cannot call"},
		{"sig Person {} fact { no ¶Persn }", `unknown name "Persn"; did you mean "Person"?`},
		{"sig A {} fact { no A ¶A }", "expected a formula, but this is a set of A"},
		{"sig A {} fact { ¶A < 1 }", "expected an integer"},
		{"sig A {} fact { no A¶.A }", "cannot join"},
		{"sig A { f: A } fact { A ¶in f }", "differ in arity"},
		{"sig A {} fact { no ^¶A }", "binary relation"},
		{"sig A {} fact { no ¶A -> one A }", "multiplicity is allowed only"},
		{"sig A { f: A } fact { f !in ¶A -> one A }", "multiplicity is allowed only"},
		{"sig A {} fact { no {x: ¶set A | no x} }", "ranges over atoms"},
		{"sig A, B { f: A } fact { no ¶f }", "it may be the field A <: f, or the field B <: f"},
		{"sig A, B {} pred p[a: A] {} fact { ¶p[B] }", "the argument is a set of B"},
		{"sig A {} pred p[a: A] {} fact { ¶p(A) }", "takes 1 argument in square brackets"},
		{"sig A {} fun f: A ¶{ A -> A }", "its result is declared as a set of A"},
		{"sig A {} pred p[a': A] {} fact { all a: A | no ¶a' }", `unknown name "a'"`},
		{"sig A { f: A } { no m } let m = ¶this", "`this` has a meaning only"},
		{"let m[x] = ¶m[x + x] + m[x] fact { no m[univ] }", "expands to itself"},
		{"let m[x, y] = x fact { no ¶m[univ] }", "takes 2 arguments, and is given 1"},
		{"assert Safe {} check ¶Save", `did you mean "Safe"?`},
		{"check {} for 3 ¶A", "unknown signature"},
	} {
		before, after, _ := strings.Cut(example[0], "¶")
		_, err := load(before + after)
		if where := positionAfter(before); err == nil || !strings.HasPrefix(err.Error(), where) || !strings.Contains(err.Error(), example[1]) {
			t.Errorf("%s\n got %v\nwant %s…%s", example[0], err, where, example[1])
		}
	}
}

func TestEachParagraphReportsOneError(t *testing.T) {
	_, err := load("fact { no x and no y }\npred p { no z }")
	if want := "m.als:1:11: unknown name \"x\"\nm.als:2:13: unknown name \"z\""; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func positionAfter(text string) string {
	return (&source.File{Name: "m.als", Text: text}).At(len(text)).String() + ": "
}
