package term_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"rwx/internal/ruleset"
	"rwx/term"
)

func newStore() *term.Store { return term.NewStore(ruleset.Default().Signature()) }

func read(t *testing.T, store *term.Store, text string) *term.Term {
	t.Helper()
	result, err := store.Read(text, term.AnySort)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return result
}

func TestLawsShapeTermsAsTheyAreBuilt(t *testing.T) {
	store := newStore()
	for text, same := range map[string]string{
		"(a r b and a s b) and a t b": "a r b and (a s b and a t b)",
		"a t@3 (b, (c, d))":           "a t@3 (b, c, d)",
		"exists :: a r b":             "a r b",
		"r ; s \\/ t":                 "(r ; s) \\/ t",
		"p => q => r":                 "p => (q => r)",
		"not a r b and a s b":         "(not (a r b)) and a s b",
	} {
		if read(t, store, text) != read(t, store, same) {
			t.Errorf("%s is not the term %s", text, same)
		}
	}
}

func TestEqualIgnoresOrderAndBoundNames(t *testing.T) {
	store := newStore()
	for _, c := range []struct {
		a, b  string
		equal bool
	}{
		{"a r b and a s b", "a s b and a r b", true},
		{"exists x :: x r a and a s x", "exists y :: a s y and y r a", true},
		{"forall x :: exists y :: x r y", "forall y :: exists x :: y r x", true},
		{"forall x :: exists y :: x r y", "forall y :: exists x :: x r y", false},
		{"exists x :: x r a", "exists a :: a r a", false},
		{"exists x :: a r b", "exists x :: b r a", false},
		{"r ; s", "s ; r", false},
		{"a r b and a r b and a s b", "a r b and a s b and a s b", false},
		{"let x = x | no x", "let y = x | no y", true},
		{"forallRel s :: some s", "forallRel s@2 :: some s", false},
	} {
		a, b := read(t, store, c.a), read(t, newStore(), c.b)
		if got := store.Equal(a, b); got != c.equal || got && a.Hash() != b.Hash() {
			t.Errorf("%s and %s: equal is %t", c.a, c.b, got)
		}
	}
}

func TestSubstitutionCapturesNothing(t *testing.T) {
	store := newStore()
	a, b := store.Variable("a", 1), store.Variable("b", 1)
	for text, want := range map[string]string{
		"a r b":                        "b r a",
		"exists b :: a r b":            "exists c :: b r c",
		"a r a and exists a :: a r b":  "b r b and exists c :: c r a",
		"let a = {a} | b elem a + {b}": "let c = {b} | a elem c + {a}",
	} {
		if got := store.Substitute(read(t, store, text), []*term.Term{a, b}, []*term.Term{b, a}); !store.Equal(got, read(t, store, want)) {
			t.Errorf("%s became %s", text, got)
		}
	}
}

func TestFreshAvoidsSymbolsWordsAndVariables(t *testing.T) {
	store := newStore()
	store.Symbol("k", 2)
	if got := store.Fresh("k", 1, []*term.Term{store.Variable("k1", 3)}).Name(); got != "k2" {
		t.Errorf("got %s", got)
	}
	if got := store.FreshSymbol("top", 1).Name(); got != "top1" {
		t.Errorf("got %s", got)
	}
}

func TestSyntaxErrorsPointAtTheFault(t *testing.T) {
	for _, c := range []struct{ text, at, message string }{
		{"a r b and", "", "expected a term of sort formula"},
		{"a (r ; s b", "b", `expected ")"`},
		{"(a r b) ; s", "a r b", "wrong sort"},
		{"a r b ? c", "? c", "no operator is written with '?'"},
		{"exists x, x :: x r x", "x ::", "bound twice"},
		{"a `r b", "`r b", "no closing backquote"},
		{"a proj(n, 1) b", "n, 1", "expected a literal of sort number"},
		{"$1 and true", "$1", "not defined"},
		{strings.Repeat("(", 100_000), "(", "nesting passes the limit"},
	} {
		_, err := newStore().Read(c.text, "formula")
		fault, ok := errors.AsType[*term.SyntaxError](err)
		if !ok || !strings.Contains(fault.Message, c.message) || !strings.HasPrefix(c.text[fault.Offset:], c.at) {
			t.Errorf("%.40s: got %v", c.text, err)
		}
	}
}

// generator makes random terms over all the shipped operators.
type generator struct {
	*rand.Rand
	store *term.Store
}

func (g generator) term(sort term.Sort, depth int, scope []*term.Term) *term.Term {
	var operators []*term.Operator
	for _, op := range g.store.Signature().Operators() {
		if op.Result == sort {
			operators = append(operators, op)
		}
	}
	if len(operators) == 0 || depth == 0 || g.IntN(8) == 0 {
		return g.leaf(sort, scope)
	}
	op := operators[g.IntN(len(operators))]
	var args, inner []*term.Term
	for i, param := range op.Params {
		visible := scope
		if op.Binds(i) {
			visible = inner
		}
		switch {
		case op.Binder && i == 0:
			bound := g.store.Variable([]string{"x", "y'", "z 1"}[g.IntN(3)], 1)
			args, inner = append(args, g.store.List(bound)), append([]*term.Term{bound}, scope...)
		case param.List && op.Variadic():
			args = append(args, g.term(param.Sort, depth-1, visible), g.term(param.Sort, depth-1, visible))
		case param.List:
			args = append(args, g.store.List(g.term(param.Sort, depth-1, visible)))
		default:
			args = append(args, g.term(param.Sort, depth-1, visible))
		}
	}
	return g.store.Apply(op.Name, args...)
}

func (g generator) leaf(sort term.Sort, scope []*term.Term) *term.Term {
	switch {
	case sort == term.NumberSort:
		return g.store.Number(g.IntN(7) - 3)
	case sort == term.TextSort:
		return g.store.Text("a \"b\"\n")
	case len(scope) > 0 && g.IntN(2) == 0:
		return scope[g.IntN(len(scope))]
	case g.store.Signature().Options(sort).Variables:
		return g.store.Variable("free", 1)
	}
	return g.store.Symbol([]string{"A", "top", "m/f", "a`b", "né\"", "$1"}[g.IntN(6)], 1+g.IntN(3))
}

func TestWhatIsPrintedReadsBack(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(1, 2)), newStore()}
	for range 2000 {
		part := g.term("formula", 4, nil)
		original := g.store.Apply("iff", part, g.store.Apply("not", part))
		printer, reader := term.Printer{Width: 20 + g.IntN(80)}, term.NewReader(g.store)
		definitions := term.Share(6, original)
		printer.Use(definitions)
		for _, d := range definitions {
			var text strings.Builder
			for _, line := range printer.DefinitionLines(d) {
				text.WriteString(line.Text + "\n")
			}
			if err := reader.Define(text.String()); err != nil {
				t.Fatalf("%v in\n%s", err, &text)
			}
		}
		text := printer.Print(original)
		if back, err := reader.Read(text, "formula"); err != nil || back != original {
			t.Fatalf("%s\nwas read as %v, %v", original, back, err)
		}
	}
}

func TestSharingKeepsADoubledTermSmall(t *testing.T) {
	store := newStore()
	doubled := read(t, store, "r ; s")
	for range 60 {
		doubled = store.Apply("under", doubled, doubled)
	}
	var printer term.Printer
	definitions := term.Share(10, doubled)
	printer.Use(definitions)
	if text := printer.Print(doubled); len(definitions) > 60 || len(text) > 100 {
		t.Errorf("%d definitions, and %.200s", len(definitions), text)
	}
}

func TestStylesAndLayout(t *testing.T) {
	formula := read(t, newStore(), "Phi(A) <= r ; (!s)~ and (forall x1 : x1 `a_b` x1 : x1 top x1)")
	for printer, want := range map[*term.Printer]string{
		{Style: term.UnicodeStyle}: "Φ_A ⊆ r·(∁s)° ∧ ⟨∀ x1 : x1 a_b x1 : x1 ⊤ x1⟩",
		{Style: term.LaTeXStyle}: `\Phi_{A} \subseteq r \cdot \overline{s}{}^{\circ} \wedge \langle \forall x_{1} : ` +
			`x_{1} \, \textit{a\_b} \, x_{1} : x_{1} \, \top \, x_{1} \rangle`,
		{Width: 45}: "Phi(A) <= r ; (!s)~\nand (forall x1 : x1 a_b x1 : x1 top x1)",
	} {
		if got := printer.Print(formula); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{"exists k :: a f k and k g b", "all x with x is one A | x in {y with y is one B | y.r@2 = x}",
		"Phi(A) <= r ;[3] rot(3, t@3)~", "(and (xs id ys)...)[xs... := us...]", "str(\"a\") = `b c`"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		store := newStore()
		_, _ = store.ReadPattern(text, term.AnySort, map[string]term.PatternVariable{})
		original, err := store.Read(text, "formula")
		if err != nil || original.IsName() {
			return
		}
		printed := new(term.Printer).Print(original)
		if back, err := store.Read(printed, "formula"); back != original {
			t.Errorf("%q was printed as %q, which reads as %v, %v", text, printed, back, err)
		}
	})
}
