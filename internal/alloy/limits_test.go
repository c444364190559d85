package alloy_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"rwx/internal/source"
)

// repeated writes the pattern for each i from 1 to n, with i for % and i-1 for ?.
func repeated(pattern string, n int) string {
	var text strings.Builder
	for i := 1; i <= n; i++ {
		text.WriteString(strings.NewReplacer("%", fmt.Sprint(i), "?", fmt.Sprint(i-1)).Replace(pattern))
	}
	return text.String()
}

var growingModels = map[string]func(n int) string{
	"signatures": func(n int) string { return "sig S0 {} " + repeated("sig S% { f%: S? } fact { some S%.f% }\n", n) },
	"union":      func(n int) string { return repeated("sig S% {}\n", n) + "fact { no none" + repeated(" + S%", n) + "}" },
	"overloads": func(n int) string {
		return "sig A, B { f: A } fact { no A" + repeated(".f", n) + " no A" + repeated(" + A.f", n) + "}"
	},
	"namesakes": func(n int) string { return repeated("sig S% { f: S% } fact { some S%.f }\n", n) },
	"lets": func(n int) string {
		return "fact { let x0 = univ" + repeated(", x% = x? + x?", n) + fmt.Sprintf(" | no x%d }", n)
	},
	"formulas": func(n int) string { return "fact { let p = no univ |" + repeated(" let p = (p <=> p) |", n) + " p }" },
	"calls": func(n int) string {
		return "pred p0[x: univ] { no x }" + repeated("pred p%[x: univ] { p?[x + x] or p?[x] }\n", n) + fmt.Sprintf("fact { p%d[univ] }", n)
	},
	"shadowing": func(n int) string { return "fact {" + repeated(" all x: univ |", n) + " no x }" },
}

func TestTermsGrowLinearly(t *testing.T) {
	for name, text := range growingModels {
		small, large := mustLoad(t, text(100)).Store.Cells(), mustLoad(t, text(1000)).Store.Cells()
		if large > 12*small {
			t.Errorf("%s: ten times the model takes %d cells in place of %d", name, large, small)
		}
	}
}

func TestMacrosThatDoubleStaySmall(t *testing.T) {
	loaded := mustLoad(t, "let m0[x] = x + x "+repeated("let m%[x] = m?[x] + m?[x]\n", 50)+"fact { no m50[univ] }")
	if cells := loaded.Store.Cells(); cells > 500 {
		t.Errorf("%d cells", cells)
	}
}

func BenchmarkLoad(b *testing.B) {
	for name, text := range growingModels {
		for _, n := range []int{100, 1000} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				for model := text(n); b.Loop(); {
					if _, err := load(model); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func TestLimitsAreNamed(t *testing.T) {
	const deep = 50000
	for name, text := range map[string]string{
		"parentheses": "fact { no " + strings.Repeat("(", deep),
		"braces":      "fact " + strings.Repeat("{", deep),
		"negations":   "fact { " + strings.Repeat("not ", deep),
		"union":       "fact { no univ" + strings.Repeat("+univ", deep) + "}",
		"primes":      "sig A {} fact { no A" + strings.Repeat("'", deep) + "}",
		"variables":   "fact { all x" + strings.Repeat(",x", deep) + ": univ {} }",
		"inheritance": repeated("sig S? extends S% {}", deep),
		"calls":       repeated("pred p? { p% }", deep/2) + "pred p25000 {} fact { p0 }",
		"arity":       "fact { let x0 = univ" + repeated(", x% = x? -> x?", 40) + " | no x40 }",
		"tokens":      strings.Repeat("fact{}", 340000),
		"macro depth": "let m0 = univ " + repeated("let m% = m? ", 200) + "fact { no m200 }",
		"macro width": "let m0[x] = x " + repeated("let m%[x] = m?[x + x] + m?[x & x] ", 40) + "fact { no m40[univ] }",
		"uses": "sig A, B {} pred p0[a, b, c, d, e, f, g, h, i, j, k, l, m, n: univ] { pred/totalOrder[a, b, iden] }" +
			repeated(`pred p%[a, b, c, d, e, f, g, h, i, j, k, l, m, n: univ] {
				p?[A, a, b, c, d, e, f, g, h, i, j, k, l, m] p?[B, a, b, c, d, e, f, g, h, i, j, k, l, m] }`, 22) +
			"fact { p22[A, A, A, A, A, A, A, A, A, A, A, A, A, A] }",
	} {
		if _, err := load(text); err == nil || !strings.Contains(err.Error(), "than the limit of") {
			t.Errorf("%s: got %.200v", name, err)
		}
	}
}

func FuzzLoad(f *testing.F) {
	for _, seed := range []string{
		vocabulary + "check { all disj x, y: A | x.has[B] => no both[x.twice] else one {z: x.^r | z in y.*~s} }",
		"open util/ordering[T] as o enum E { X, Y } sig T { q: seq E, g = q.elems } { lone q.first } check { o/lt[first, last] } for 3",
		"var sig V { var n: one Int } fact { always (V.n' = plus[V.n, 1] ; once #V > 0) until (sum v: V | v.n) =< -2 }",
		"module m[exactly E] abstract sig A { disj f, g: E lone -> some E } one sig B extends A {} sig C in A + E {} run {} => check {}",
		"---\n---\n```alloy\nsig u' { s: String } fact \"f\" { let x = \"a\", p = no u' | p or x in u'.@s }\n```",
		"sig A { r: set A } fun f[x: A]: set x.r { f[x] } let m[p, x] { p[x] } assert { pred/totalOrder[A, m[f, A], r ++ r] }",
		"sig A { var f: A } sig B extends A { g: B } check { some x: A$.subfields & var$ | x.value in {y: sig$ | no y.parent}.fields.value }",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := source.Decode("m.als", data)
		if err != nil {
			return
		}
		loaded, err := load(file.Text)
		if err == nil {
			requireClosedAndLocated(t, loaded)
		} else if located, ok := errors.AsType[*source.Error](err); !ok || located.Pos.Line == 0 || source.Detail(err) == "" {
			t.Errorf("an error without a position: %v", err)
		}
	})
}
