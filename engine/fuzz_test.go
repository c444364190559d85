package engine_test

import (
	"errors"
	"os"
	"strings"
	"testing"

	"rwx/engine"
	"rwx/internal/source"
	"rwx/term"
)

// everyShape is a term with each operator of testdata/shapes.toml.
const everyShape = `exists k, m :: a (f ; g ; f~) k and not (k rot(2, g~~) (a, m, str("s")) <=> true) and m id k and (exists n :: n f n and true)`

// fuzzRules returns a function that loads a rule file beside the shapes, and applies its strategy s.
func fuzzRules(f *testing.F) func(*testing.T, string) {
	shapes, err := os.ReadFile("testdata/shapes.toml")
	if err != nil {
		f.Fatal(err)
	}
	return func(t *testing.T, text string) {
		files := []engine.File{{Name: "shapes.toml", Data: shapes}, {Name: "mine.toml", Data: []byte("format = 1\n" + text)}}
		set, err := engine.Load(files, engine.LoadOptions{})
		if err != nil {
			if located, ok := errors.AsType[*source.Error](err); !ok || located.Pos.Line == 0 || !strings.Contains(source.Detail(err), ".toml:") {
				t.Errorf("an error without a position: %v", err)
			}
		} else if s, err := set.Strategy("s"); err == nil {
			requireReadableResult(t, set, s)
		}
	}
}

// requireReadableResult holds rules to building only terms that could have been written.
func requireReadableResult(t *testing.T, set *engine.Set, s *engine.Strategy) {
	store := term.NewStore(set.Signature())
	result, err := set.NewRun(store, engine.Options{MaxSteps: 50, MaxSize: 5000}).Apply(t.Context(), s, read(t, store, everyShape))
	if (result == nil) == (err == nil) {
		t.Fatalf("got %v, %v", result, err)
	}
	if err != nil || result.Size() > 5000 {
		return
	}
	printed := new(term.Printer).Print(result)
	if _, err := store.Read(printed, "formula"); err != nil {
		t.Errorf("the result %s does not read back: %v", printed, err)
	}
}

func literal(text string) string { return "'''" + text + "'''\n" }

const everywhere = "[strategy]\ns = '(r | id) ; all(s)'\n"

func FuzzPattern(f *testing.F) {
	f.Add("exists w, ws... :: u R w and ps...", "exists ws... :: (and ps...)[w := u]")
	f.Add("R ; S", "S~ ; `h` ; R")
	f.Add("u R (vs..., v)", "(and (vs R v)...)")
	f.Add("not (p <=> q)", "exists k :: k id k and (p <=> not q)")
	f.Add("rot(n, R~)", "rot(3, rot(n, R))")
	f.Add("exists xs... :: p", "exists xs... :: p[xs... := (xs, str(\"t\"))...]")
	f.Add("(; Rs...)", "(; Rs~...)")
	run := fuzzRules(f)
	f.Fuzz(func(t *testing.T, from, to string) {
		run(t, "[rule.r]\nfrom = "+literal(from)+"to = "+literal(to)+everywhere)
	})
}

func FuzzGuard(f *testing.F) {
	f.Add("!occurs(w, R) && len(ws) < 2", "q = build('not', ps[0])")
	f.Add("all(ps, size(#) > 0) || flag('goal')", "q = replace(rewrite('id', ps[len(ps) - 1]), u, fresh('x', 2)[1])")
	f.Add("hasPrefix(name(u), 'a') ? rank(w) == 1 : distinct(free(R))", "q = build('apply', u, freshSymbol('s', 2), scope()[0])")
	f.Add("sum(map(args(R), weight(#))) % 2 >= place(u, list(ws, w))", "q = generalise('p', sortBy(filter(ps, is('not', #)), size(#))[0])")
	run := fuzzRules(f)
	f.Fuzz(func(t *testing.T, when, let string) {
		run(t, "[rule.r]\nfrom = 'exists w, ws... :: u R w and ps...'\nto = 'q'\nwhen = "+literal(when)+"let = "+literal(let)+everywhere)
	})
}

func FuzzStrategy(f *testing.F) {
	f.Add("many(f(r | t) | fail) ; only(plain)", "f(x)", "x | one(f(x))")
	f.Add("f(t, not(r))", "f(x, y)", "all(f(y, x)) ; many(changed(x) ; y)")
	f.Add("f(id)", "f(x)", "f(x ; x)")
	f.Add("f ; meaning | (s)", "f", "s")
	run := fuzzRules(f)
	const rules = "[rule]\nr = { from = 'R~~', to = 'R' }\nswap = { table = 't', from = 'R ; S', to = 'S ; R' }\n"
	f.Fuzz(func(t *testing.T, strategy, head, body string) {
		run(t, rules+"[strategy]\ns = "+literal(strategy)+"'"+head+"' = "+literal(body))
	})
}
