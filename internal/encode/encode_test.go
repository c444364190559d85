package encode

import (
	"regexp"
	"strings"
	"testing"

	"github.com/sebdah/goldie/v2"

	"rwx/internal/problem"
	"rwx/internal/ruleset"
	"rwx/term"
)

func newStore() *term.Store { return term.NewStore(ruleset.Default().Signature()) }

func read(t *testing.T, store *term.Store, text string) *term.Term {
	t.Helper()
	formula, err := store.Read(text, "formula")
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return formula
}

func TestEachFormat(t *testing.T) {
	store := newStore()
	p := problem.Problem{Goal: read(t, store, "forall x, y :: pred(next, [x, y]) => not x === y and true")}
	for _, a := range [][2]string{
		{"No cycles", "not exists x :: pred(next, [x, x]) or false"},
		{"free variables", "pred(Node, [x]) <=> pred(next, [x, fn(parent, [(x, y, fn(root, []))])])"},
		{"algebra", `R ; S ; R <= (R \/ S)~ and R == top`},
	} {
		p.Assumptions = append(p.Assumptions, problem.Assumption{Label: a[0], Origin: problem.Fact, Formula: read(t, store, a[1])})
	}
	for _, format := range Formats {
		text, err := Text(format, p)
		if err != nil {
			t.Fatal(err)
		}
		goldie.New(t).Assert(t, string(format), []byte(text))
	}
}

func TestDifferentNamesAreDifferentSymbols(t *testing.T) {
	store := newStore()
	c := store.Apply("function", store.Symbol("c", 1), store.List())
	var atoms []*term.Term
	for _, name := range []string{"a", "a'", "a_", "a_2", "à", "α", "β", "", "end_of_list.", strings.Repeat("n", 99) + "1", strings.Repeat("n", 99) + "2"} {
		for rank := 1; rank <= 2; rank++ {
			symbol := store.Symbol(name, rank)
			atoms = append(atoms, store.Apply("predicate", symbol, store.List(c)), store.Apply("predicate", symbol, store.List(c, c)),
				store.Apply("same", c, store.Apply("function", symbol, store.List(c))))
		}
	}
	theory, err := Lower(problem.Problem{Goal: store.Apply("and", atoms...)})
	if err != nil {
		t.Fatal(err)
	}
	names := map[string]bool{}
	for _, symbol := range theory.Symbols {
		if names[symbol.Name] = true; !regexp.MustCompile(`^[pfc]_\w{0,60}$`).MatchString(symbol.Name) {
			t.Errorf("the name %q is not plain", symbol.Name)
		}
	}
	if len(names) != len(atoms)+1 {
		t.Errorf("%d names for %d symbols", len(names), len(atoms)+1)
	}
}

func TestDifferentVariablesKeepApart(t *testing.T) {
	store := newStore()
	variables := []*term.Term{store.Variable("x", 1), store.Variable("x", 2), store.Variable("X", 1), store.Variable("x'", 1), store.Variable("x2", 1)}
	goal := store.Apply("forall", store.List(variables...), store.Apply("predicate", store.Symbol("P", 1), store.List(variables...)))
	if text, err := Text(TPTP, problem.Problem{Goal: goal}); err != nil || !strings.Contains(text, "p_P(X, X2, X3, X4, X22)") {
		t.Errorf("got %s, error %v", text, err)
	}
}

func TestOutputIsLinearInTheSharedTerm(t *testing.T) {
	store := newStore()
	x := store.Variable("x", 1)
	point, formula := x, store.Apply("predicate", store.Symbol("P", 1), store.List(x))
	for range 60 {
		point = store.Apply("function", store.Symbol("f", 1), store.List(point, point))
		formula = store.Apply("implies", formula, store.Apply("not", formula))
	}
	goal := store.Apply("forall", store.List(x), store.Apply("or", formula, store.Apply("same", point, x)))
	for _, format := range Formats {
		if text, err := Text(format, problem.Problem{Goal: goal}); err != nil || len(text) > 20_000 {
			t.Errorf("%s: %d bytes, error %v", format, len(text), err)
		}
	}
}

func TestWhatIsNotFirstOrderIsRefused(t *testing.T) {
	store := newStore()
	p := store.Variable("P", 1)
	for want, goal := range map[string]*term.Term{
		"the binder forallIn":             read(t, store, "forall x : pred(P, [x]) : false"),
		"the binder abstraction":          read(t, store, "(rel x, y :: x === y) <= top"),
		"the binder existsRelation":       store.Apply("existsRelation", store.List(p), store.Apply("true")),
		"stands for a predicate":          store.Apply("forall", store.List(p), store.Apply("predicate", p, store.List())),
		"stands for a formula":            store.Apply("forall", store.List(p), p),
		"the goal has the free variable ": read(t, store, "pred(P, [x])"),
	} {
		if _, err := Lower(problem.Problem{Goal: goal}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", goal, err, want)
		}
	}
}
