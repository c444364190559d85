package rules_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"rwx/engine"
	"rwx/internal/alloy"
	"rwx/internal/model"
	"rwx/internal/ruleset"
	"rwx/internal/source"
	"rwx/internal/testenv"
	"rwx/internal/translate"
	"rwx/term"
)

func strategyNamed(t testing.TB, set *engine.Set, name string) *engine.Strategy {
	t.Helper()
	strategy, err := set.Strategy(name)
	if err != nil {
		t.Fatal(err)
	}
	return strategy
}

func readTerm(t testing.TB, store *term.Store, text string) *term.Term {
	t.Helper()
	read, err := store.Read(text, term.AnySort)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return read
}

func rewriteText(t testing.TB, set *engine.Set, strategy, text string) (*term.Store, *term.Term) {
	t.Helper()
	store := term.NewStore(set.Signature())
	result, err := set.NewRun(store, engine.Options{}).Apply(t.Context(), strategyNamed(t, set, strategy), readTerm(t, store, text))
	if err != nil {
		t.Fatalf("%s on %s: %v", strategy, text, err)
	}
	return store, result
}

func loadModel(t testing.TB, set *engine.Set, file *source.File) *model.Model {
	t.Helper()
	m, err := alloy.Load(file, term.NewStore(set.Signature()))
	if err != nil {
		t.Fatal(source.Detail(err))
	}
	return m
}

func modelOf(t testing.TB, set *engine.Set, text string) *model.Model {
	t.Helper()
	file, err := source.Decode("test.als", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return loadModel(t, set, file)
}

func modelAt(t testing.TB, path string) *model.Model {
	t.Helper()
	file, err := source.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return loadModel(t, ruleset.Default(), file)
}

func translated(t testing.TB, m *model.Model, strategy string, role translate.Role, s model.Statement) *term.Term {
	t.Helper()
	set := ruleset.Default()
	result, err := translate.New(set, m, engine.Options{}).Apply(t.Context(), strategyNamed(t, set, strategy), role, s)
	if err != nil {
		t.Fatalf("%s on %s: %v", strategy, s.Label, err)
	}
	return result
}

func expectTerm(t *testing.T, store *term.Store, got *term.Term, want string) {
	t.Helper()
	if !store.Equal(got, readTerm(t, store, want)) {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAssertionsComeOutShort(t *testing.T) {
	const declarations = "sig A { R, S: set B, r: set A, t: B -> A } sig B {} sig C in B {} "
	for formula, want := range map[string]string{
		"all a: A | some b: B | a in R.b && a in S.b":        "Phi(A) <= R ; S~",
		"all a: A | some b: C | a in R.b && a in S.b":        "Phi(A) <= R ; Phi(C) ; S~",
		"all a: A | a.R = a.S":                               "R == S",
		"all x, y, z: A | y in x.r and z in y.r => z in x.r": "r ; r <= r",
		"all a: A | a.*r.R in a.S":                           "r* ; R <= S",
		"t.r in t":                                           "t@3 ;[3] r <= t@3",
		"no a: A | a in a.^r":                                `id /\ r^+ <= bot`,
		"all a: A | a.R in B":                                "true",
	} {
		m := modelOf(t, ruleset.Default(), declarations+"check {"+formula+"}")
		expectTerm(t, m.Store, translated(t, m, "translate", translate.Goal, m.Checks[0].Statement), want)
	}
}

func TestDeclarationsComeOutAsInThePaper(t *testing.T) {
	const ternary = "f@3 <= Phi(A) ; top ; (Phi(B) >< Phi(A)) and "
	for declaration, want := range map[string]string{
		"some sig A {}":            "top <= top ; Phi(A) ; top",
		"lone sig A {}":            "Phi(A) ; top ; Phi(A) <= id",
		"sig A { f: B }":           "f <= Phi(A) ; top ; Phi(B) and f~ ; f <= id and Phi(A) <= f ; f~",
		"sig A { f: set A + B }":   `f <= Phi(A) ; top ; (Phi(A) \/ Phi(B))`,
		"sig A { f: B -> lone A }": ternary + "rot(3, f@3) ; rot(3, f@3)~ <= id",
		"sig A { f: B some -> A }": ternary + "Phi(A) >< Phi(A) <= rot(3, rot(3, f@3))~ ; rot(3, rot(3, f@3))",
	} {
		m := modelOf(t, ruleset.Default(), "sig B {} "+declaration)
		expectTerm(t, m.Store, translated(t, m, "translate", translate.Declaration, m.Declarations[len(m.Declarations)-1]), want)
	}
}

func TestPointwiseGivesTidyFormulas(t *testing.T) {
	for formula, want := range map[string]string{
		"r ; s <= t":        "forall x, y : (exists z :: x r z and z s y) : x t y",
		"t@3 ;[3] r <= t@3": "forall x, y, z : (exists u :: x t@3 (y, u) and u r z) : x t@3 (y, z)",
		"Phi(A) <= r ; s~":  "forall x : x Phi(A) x : exists y :: x r y and x s y",
		"(r ; r)^+ <= r^+":  "forall x, y : x (rel z, u :: exists v :: z r v and v r u)^+ y : x r^+ y",
	} {
		if _, got := rewriteText(t, ruleset.Default(), "pointwise", formula); got.String() != want {
			t.Errorf("%s gives %s, want %s", formula, got, want)
		}
	}
}

// repeated writes the pattern for each number from 1 to n; its arguments are that number and the one before.
func repeated(n int, pattern, separator string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = fmt.Sprintf(pattern, i+1, i)
	}
	return strings.Join(parts, separator)
}

// Each of these has a billion nodes as a tree, or a million pairs of operands. The engine's limits catch a blow-up.
func TestSharedAndWideFormulasStaySmall(t *testing.T) {
	const declarations = "sig A { r0, s: set A } "
	for name, text := range map[string]string{
		"lets":         "check { let " + repeated(30, "r%[1]d = r%[2]d.r%[2]d + s", ", ") + " | r30 in s }",
		"lets of sets": "check { all a0: A | let " + repeated(30, "a%[1]d = a%[2]d.r0 - s.a%[2]d", ", ") + " | some a30 }",
		"calls":        "fun f0[x: A]: A { x } " + repeated(30, "fun f%[1]d[x: A]: A { f%[2]d[x.r0 & x.s] }", " ") + "check { all a: A | a in f30[a] }",
		"iffs":         repeated(30, "sig B%[1]d in A {}", " ") + "check { all a, b: A | " + repeated(30, "a in B%[1]d.r0 + b iff (", "") + "a = b" + strings.Repeat(")", 30) + "}",
		"union":        repeated(1000, "sig B%[1]d in A {}", " ") + "check { A in " + repeated(1000, "B%[1]d", " + ") + "}",
	} {
		t.Run(name, func(t *testing.T) {
			m := modelOf(t, ruleset.Default(), declarations+text)
			for _, strategy := range []string{"translate", "translatePlain"} {
				if result := translated(t, m, strategy, translate.Goal, m.Checks[0].Statement); result.Is("true") || result.Is("false") {
					t.Errorf("%s gives %s", strategy, result)
				}
			}
		})
	}
}

func TestTheUniversityAssertionIsShort(t *testing.T) {
	m := modelAt(t, testenv.Corpus(t, "paper/university.als"))
	weight := translated(t, m, "translate", translate.Goal, m.Checks[0].Statement).Weight()
	t.Logf("%d operators, against %d without heuristics", weight, translated(t, m, "translatePlain", translate.Goal, m.Checks[0].Statement).Weight())
	if weight > 80 {
		t.Errorf("the assertion has %d operators", weight)
	}
}

// Run it with -v to see the figures.
func TestHeuristicsLeaveAThirdOfTheOperators(t *testing.T) {
	var short, plain []int
	var ratios []float64
	models := map[string]*model.Model{}
	for _, row := range testenv.Table(t, "models.tsv") {
		if row["needs"] != "-" {
			continue
		}
		if models[row["path"]] == nil {
			models[row["path"]] = modelAt(t, row["path"])
		}
		m := models[row["path"]]
		check := m.Checks[slices.IndexFunc(m.Checks, func(c model.Check) bool { return fmt.Sprint(c.Index) == row["index"] })]
		a, b := translated(t, m, "translate", translate.Goal, check.Statement).Weight(), translated(t, m, "translatePlain", translate.Goal, check.Statement).Weight()
		short, plain, ratios = append(short, a), append(plain, b), append(ratios, float64(a)/float64(max(b, 1)))
	}
	t.Logf("%d checks; median operators: %d with heuristics, %d without; median ratio %.3f, worst %.3f",
		len(ratios), median(short), median(plain), median(ratios), slices.Max(ratios))
	if median(ratios) > 1.0/3 {
		t.Errorf("the median ratio is %.3f", median(ratios))
	}
}

func median[T int | float64](values []T) T {
	return slices.Sorted(slices.Values(values))[len(values)/2]
}
