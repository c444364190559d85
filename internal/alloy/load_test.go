package alloy_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"rwx/internal/alloy"
	"rwx/internal/alloy/library"
	"rwx/internal/model"
	"rwx/internal/ruleset"
	"rwx/internal/source"
	"rwx/term"
)

func newStore() *term.Store { return term.NewStore(ruleset.Default().Signature()) }

func load(text string) (*model.Model, error) {
	return alloy.Load(&source.File{Name: "m.als", Text: text}, newStore())
}

func mustLoad(t testing.TB, text string) *model.Model {
	t.Helper()
	loaded, err := load(text)
	if err != nil {
		t.Fatal(source.Detail(err))
	}
	requireClosedAndLocated(t, loaded)
	return loaded
}

// outline writes a term as nested operator names, so that these tests do not depend on notation.
func outline(t *term.Term) string {
	switch {
	case t.Kind() == term.Number:
		return fmt.Sprint(t.Value())
	case t.Is("integerAtom") && t.Arg(0).Is("literal"):
		return outline(t.Arg(0).Arg(0))
	case len(t.Args()) == 0:
		return t.Name()
	}
	var args []string
	for _, arg := range t.Args() {
		args = append(args, outline(arg))
	}
	if t.Op() == term.List {
		return "[" + strings.Join(args, " ") + "]"
	}
	return t.Name() + "(" + strings.Join(args, " ") + ")"
}

func outlines(statements []model.Statement) []string {
	var all []string
	for _, statement := range statements {
		all = append(all, outline(statement.Formula))
	}
	return all
}

const vocabulary = `
sig A { r, s: set A, f: B, t: B -> C }
sig B { f: C }
sig C {}
pred P {}
pred Q { no C }
pred has[x: A, y: B] { y in x.f }
fun A.twice: set A { this.r.r }
let both[x] = x + x
`

func lowered(t *testing.T, formula string) *term.Term {
	t.Helper()
	return mustLoad(t, vocabulary+"check {"+formula+"}").Checks[0].Formula
}

func TestFormulasThatMeanTheSame(t *testing.T) {
	for _, pair := range [][2]string{
		{"no A or no B <=> no C", "no A or (no B <=> no C)"},
		{"no A => no B => no C", "no A => (no B => no C)"},
		{"no A => no B => no C else Q", "no A => (no B => no C else Q)"},
		{"not A in B and Q", "(not (A in B)) and Q"},
		{"always Q until Q and Q", "((always Q) until Q) and Q"},
		{"all x: A | Q ; Q", "(all x: A | Q) and after Q"},
		{"Q and all x: A | Q or Q", "Q and (all x: A | (Q or Q))"},
		{"no r + s & r ++ s", "no r + ((s & r) ++ s)"},
		{"no r - s - r", "no (r - s) - r"},
		{"no A -> A <: r :> A", "no A -> (A <: (r :> A))"},
		{"no A.t[B]", "no B.(A.t)"},
		{"no t[A, B]", "no B.(A.t)"},
		{"no ~r.s'", "no (~r).(s')"},
		{"no r.*r' + ~^r'' + *(r') + *(r)'", "no r.((*r)') + ((~^r)')' + (*((r)')) + (*r)'"},
		{"#A + B = 1 - -1", "(#A) + B = (1 - (-1))"},
		{"A != B A !in B", "not A = B and not A in B"},
		{"#A =< 0x10 && #A >= 0b11", "#A <= 16 and 3 <= #A"},
		{"A.has[B] and A.disj[B]", "has[A, B] and disj[A, B]"},
		{"no twice[A]", "no A.twice"},
		{"no both[r]", "no r + r"},
		{"let p = no A | p or p", "no A or no A"},
		{"r in {A -> one A}", "r in A -> A"},
		{"one x, y: A | Q", "one {x, y: A | Q}"},
		{"/**/ no A /* */ no B", "no B"},
		{"no A.f and no f.C", "no A.(A <: f) and no (B <: f).C"},
		{"no C.f", "no none"},
	} {
		if got, want := outline(lowered(t, pair[0])), outline(lowered(t, pair[1])); got != want {
			t.Errorf("%s\n got %s\nwant %s", pair[0], got, want)
		}
	}
}

func TestLowering(t *testing.T) {
	for formula, want := range map[string]string{
		"no f.C":                       "no(dot(B_f C))",
		"r in (A lone -> A)":           "bounded(r anyNumber arrow(A atMostOne anyNumber A))",
		"t in A -> B -> one C":         "bounded(t anyNumber arrow(A anyNumber anyNumber arrow(B anyNumber exactlyOne C)))",
		"all disj x, y: A | P":         "all([x y] and(bounded(x exactlyOne A) bounded(y exactlyOne A) disjoint(x y)) true)",
		"some p: r | P":                "someOf([p] bounded(p anyNumber r) true)",
		"lone p: set A | P":            "loneOf([p] bounded(p anyNumber A) true)",
		"no x: A | no x, y: x.r | P":   "noneOf([x] bounded(x exactlyOne A) noneOf([x1 y] and(bounded(x1 exactlyOne dot(x r)) bounded(y exactlyOne dot(x r))) true))",
		"all r: A | no r":              "all([r1] bounded(r1 exactlyOne A) no(r1))",
		"has[A, B]":                    "let([x y] [A B] in(y dot(x A_f)))",
		"let a = A, a = a.r | no a":    "let([a] [A] let([a1] [dot(a r)] no(a1)))",
		"#A > 1":                       "less(literal(1) cardinality(A))",
		"1 + 2 < 3":                    "less(integerValue(union(1 2)) literal(3))",
		"no (P => #A else none)":       "no(integerAtom(integerConditional(true cardinality(A) integerValue(none))))",
		"no (P => 1 else none)":        "no(conditional(true 1 none))",
		"(let a = A | #a) < 1":         "less(integerValue(letRelation([a] [A] integerAtom(cardinality(a)))) literal(1))",
		`"a\"b" in String`:             `implies(one(string(a"b)) in(string(a"b) strings))`,
		"pred/totalOrder[C, B, r]":     "and(totalOrder(C B domainRestriction(C r)) one(B) in(union(B dot(C r)) C) no(dot(r B)))",
		"all a, a': A | a' = a''.(r')": "all([a a'] and(bounded(a exactlyOne A) bounded(a' exactlyOne A)) equals(a' dot(prime(a') prime(r))))",
	} {
		if got := outline(lowered(t, formula)); got != want {
			t.Errorf("%s\n got %s\nwant %s", formula, got, want)
		}
	}
}

func TestWhatDeclarationsSay(t *testing.T) {
	for text, want := range map[string]string{
		"abstract sig A {} sig B extends A {}":                             "abstract(A [B])",
		"sig A, B {} sig U = A + B {}":                                     "equals(U union(A B))",
		"sig A { f: A, g: lone f }":                                        "field([this] g A atMostOne dot(this f))",
		"sig A { f: {A -> one A} }":                                        "field([this] f A anyNumber product(A A))",
		"sig A { f: seq A }":                                               "field([this] f A anyNumber sequence(A))",
		"sig A { disj f, g: A }":                                           "disjoint(f g)",
		"sig A { f: disj A }":                                              "disjointField(f A)",
		"sig A { g = h[f], f: A } fun h[x: A]: A { x }":                    "definedField([this] g A letRelation([x] [dot(this f)] x))",
		"sig A { f: A } { f.@f = this }":                                   "all([this] bounded(this exactlyOne A) equals(dot(dot(this f) f) this))",
		"one sig A {} { p } pred p[a: A] { no a }":                         "let([a] [A] no(a))",
		"sig A { var f: A }":                                               "always(field([this] mutable(f) A exactlyOne A))",
		"var sig A {} fact { no A }":                                       "no(mutable(A))",
		"var sig A {} sig U = A {}":                                        "always(equals(mutable(U) mutable(A)))",
		"abstract sig A {} var sig B extends A {}":                         "always(abstract(mutable(A) [mutable(B)]))",
		"var sig A, B {}":                                                  "always(all([x] bounded(x exactlyOne mutable(A)) always(not(in(x mutable(B))))))",
		"enum E { X, Y, Z }":                                               "equals(dot(ordering/Ord Next) union(product(X Y) product(Y Z)))",
		"open util/ordering[A] as o sig A {}":                              "totalOrder(A dot(o/Ord First) dot(o/Ord Next))",
		"module m[E] fact { no E }":                                        "topLevel(E)",
		"var sig A {} one sig S { f = A }":                                 "always(definedField([this] mutable(f) S mutable(A)))",
		"sig A { f: A, g: A -> A } fact { all x: A$.fields | no x.value }": "implies(in(A$g dot(A$ fields)) no(dot(A$g A$g_value)))",
		"sig A { var f: A, g: A } fact { some var$ }":                      "equals(var$ A$f)",
		"pred p { p } fact { p }":                                          "some(recursion(p 1))",
		"sig A {} fact { pred/totalOrder[A, A, iden - iden] }":             "no(dot(difference(iden iden) A))",
	} {
		loaded := mustLoad(t, text)
		if got := strings.Join(outlines(slices.Concat(loaded.Declarations, loaded.Facts)), "\n"); !strings.Contains(got, want) {
			t.Errorf("%s\nlacks %s in\n%s", text, want, got)
		}
	}
}

func TestChecksComeBeforeUncheckedAsserts(t *testing.T) {
	loaded := mustLoad(t, `sig A {} assert {} assert Used {} assert Unused {}
		run {} check Used for 5 but exactly 2 A, 6 Int, 1.. steps expect 1 check {} label: check Used`)
	var got []string
	for _, check := range loaded.Checks {
		got = append(got, fmt.Sprint(check.Label, " ", check.Index))
	}
	if want := []string{"Used 1", "check$3 2", "label 3", "assert$1 -1", "Unused -1"}; !slices.Equal(got, want) || loaded.Commands != 4 {
		t.Errorf("got %q of %d commands, want %q", got, loaded.Commands, want)
	}
	first := loaded.Checks[0]
	if scope := first.Scope; scope.Default != 5 || scope.Bitwidth != 6 || scope.Steps != 0 || !first.ExpectsCounterexample ||
		scope.Signatures[loaded.Signatures[0]] != (model.SignatureScope{Size: 2, Exact: true}) {
		t.Errorf("got %+v", first)
	}
}

func TestEveryLibraryModuleLoads(t *testing.T) {
	for _, name := range library.Names() {
		parsed, err := library.Module(name)
		if err != nil {
			t.Fatal(source.Detail(err))
		}
		mustLoad(t, "open "+name+strings.Repeat("[A]", len(parsed.Params))+" sig A {}")
	}
}

func TestWhileOfUtilTimeTakesPredicates(t *testing.T) {
	mustLoad(t, `open util/time
		one sig S { on: dynamicSet[S] }
		pred test[t: Time] { some S.on.t }
		pred step[t, u: Time] { u = t.next }
		let twoSteps[t, u] = then[step, step, t, u]
		check { while[test, twoSteps, first, last] }`)
}

func TestLibraryTermsPointIntoTheUsersFile(t *testing.T) {
	loaded := mustLoad(t, "sig A {}\ncheck {\n  1.div[#A] = 1 }")
	term.Walk(func(part *term.Term) bool {
		if got := loaded.Positions[part].String(); part.Is("intDiv") && got != "m.als:3:5" {
			t.Errorf("the division is at %s", got)
		}
		return true
	}, loaded.Checks[0].Formula)
}
