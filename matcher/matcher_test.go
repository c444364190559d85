package matcher_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"rwx/internal/ruleset"
	"rwx/matcher"
	"rwx/term"
)

// collector builds the replacement for every match, and accepts none.
type collector struct {
	frame   matcher.Frame
	build   matcher.Template
	results []*term.Term
}

func (*collector) Holds(int) bool                          { return true }
func (*collector) Candidates(int, *term.Term) []*term.Term { return nil }
func (*collector) Poll()                                   {}

func (c *collector) Accept() bool {
	if result := c.build(&c.frame); result != nil {
		c.results = append(c.results, result)
	}
	return false
}

type rule struct {
	store   *term.Store
	from    *term.Term
	program *matcher.Program
	*collector
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func compile(from, to string) (*rule, error) {
	store, variables := term.NewStore(ruleset.Default().Signature()), map[string]term.PatternVariable{}
	r := &rule{store: store, from: must(store.ReadPattern(from, term.AnySort, variables)), collector: &collector{}}
	template := must(store.ReadPattern(to, term.AnySort, variables))
	builder := matcher.NewBuilder(store.Signature(), variables)
	err := builder.Match(r.from)
	if err == nil {
		r.build, err = builder.Replacement(template)
		r.program, r.frame.Store, r.frame.Host = builder.Program(), store, r.collector
	}
	return r, err
}

func TestAllMatches(t *testing.T) {
	for _, c := range []struct {
		name, from, to, subject string
		want                    []string
	}{
		{"repeated variable", `R \ R`, "top", `(r /\ s) \ (s /\ r)`, []string{"top"}},
		{"repeated variable that differs", `R \ R`, "top", `r \ s`, nil},
		{"some operands at the root", `R /\ !R`, "bot", `t /\ !r /\ s /\ r`, []string{`t /\ bot /\ s`}},
		{"a variable that spans operands", `R /\ !R`, "bot", `r /\ t /\ !(s /\ r) /\ s`, []string{`bot /\ t`}},
		{"all operands below the root", `(R~ /\ S~)*`, "R", `(r~ /\ s~ /\ t)*`, nil},
		{"the last variable takes the rest", `(R~ /\ S)*`, "R ; S", `(r~ /\ s~ /\ t)*`, []string{`r ; (s~ /\ t)`, `s ; (r~ /\ t)`}},
		{"a list beside one operand", `!(R~ /\ Ss...)`, `R ; (/\ Ss...)`, "!r~", []string{"r ; top"}},
		{"neighbours at the root", "R ; R~", "id", "a ; r ; r~ ; b", []string{"a ; id ; b"}},
		{"no neighbours", "R ; R~", "id", "r ; a ; r~", nil},
		{"each cut of a chain", "(R ; S)~", `R \ S`, "(a ; b ; c)~", []string{`a \ (b ; c)`, `(a ; b) \ c`}},
		{"tuples nest to the right", "(u, v) R w", "v R u", "(a, b, c) r d", []string{"(b, c) r a"}},
		{"a tuple's last item", "(us..., v) R w", "v R (us...)", "(a, b, c) r d", []string{"c r (a, b)"}},
		{"no empty tuple is built", "(us..., v) R w", "v R (us...)", "a r d", nil},
		{"lists in step", "(us...) id (vs...)", "(and (us id vs)...)", "(a, b) id (c, d)", []string{"a id c and b id d"}},
		{"lists out of step", "(us...) id (vs...)", "(and (us id vs)...)", "(a, b) id c", nil},
		{"any variable of a binder", "exists x, xs... :: p", "exists xs... :: forall x :: p", "exists a, b :: a r b",
			[]string{"exists b :: forall a :: a r b", "exists a :: forall b :: a r b"}},
		{"two binders, up to renaming", "(forall x :: p) and (forall x :: q)", "forall x :: p and q", "(forall a :: a r b) and (forall b :: a s b)",
			[]string{"forall c :: c r b and a s c", "forall c :: c r b and a s c"}},
		{"a moved binder captures nothing", "(exists x :: p) => q", "forall x :: p => q", "(exists a :: a r a) => a s a", []string{"forall c :: c r c => a s a"}},
		{"a new binder is fresh", "u (R ; S) v", "exists k :: u R k and k S v", "k (r ; s) k1", []string{"exists c :: k r c and c s k1"}},
		{"a symbol", "`r` ; S", "S", "r ; s", []string{"s"}},
		{"another symbol", "`r` ; S", "S", "t ; s", nil},
	} {
		r := must(compile(c.from, c.to))
		subject := must(r.store.Read(c.subject, term.AnySort))
		r.program.Run(&r.frame, subject)
		same := func(got *term.Term, want string) bool {
			return r.store.Equal(got, must(r.store.Read(want, subject.Sort())))
		}
		if !slices.EqualFunc(r.results, c.want, same) {
			t.Errorf("%s: got %v, want %v", c.name, r.results, c.want)
		}
		if len(c.want) > 0 && len(matcher.NewIndex([]*term.Term{r.from, r.from, r.from}).Candidates(nil, subject)) != 3 {
			t.Errorf("%s: the index hides the pattern", c.name)
		}
	}
}

func TestALongBagHasTheMatchesOfAShortOne(t *testing.T) {
	r := must(compile("R <= S and S <= R", "R == S"))
	for _, padding := range []int{0, 100, 101} {
		var others strings.Builder
		for i := range padding {
			fmt.Fprintf(&others, " and r%d <= a and p r%[1]d q", i)
		}
		subject := must(r.store.Read(`a <= b /\ c and a <= a and d <= e`+others.String()+` and c /\ b <= a and e <= d`, term.AnySort))
		r.results = nil
		r.program.Run(&r.frame, subject)
		var got []string
		for _, result := range r.results {
			got = append(got, result.Arg(slices.IndexFunc(result.Args(), func(p *term.Term) bool { return !p.Is(subject.Arg(0).Name()) })).String())
		}
		if want := []string{`a == b /\ c`, "d == e", `c /\ b == a`, "e == d"}; !slices.Equal(got, want) {
			t.Errorf("with %d more operands: got %q, want %q", 2*padding, got, want)
		}
	}
}

func TestFaultyPatternsAreRefused(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{"R~", "S", "unbound variable S"},
		{"p and qs...", "qs", "qs is a list"},
		{"p and q", "(or p...)", "no list variable"},
		{"ps... and qs...", "true", "two list variables"},
		{"p[x := u]", "p", "built but not matched"},
		{"(forall x :: p) and (forall x, y :: q)", "true", "must repeat all the variables"},
	} {
		if _, err := compile(c.from, c.to); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s ~> %s: got %v", c.from, c.to, err)
		}
	}
}

func TestIndexNarrowsAndKeepsOrder(t *testing.T) {
	store := term.NewStore(ruleset.Default().Signature())
	var patterns []*term.Term
	for _, text := range []string{`R /\ top`, "R~~", "R", `!R /\ S*`, "(R ; S)~", `R /\ !S`, "top~", `R /\ bot`} {
		patterns = append(patterns, must(store.ReadPattern(text, term.AnySort, map[string]term.PatternVariable{})))
	}
	index := matcher.NewIndex(patterns)
	for subject, want := range map[string][]int{"(a ; b)~": {2, 4}, `a* /\ !b /\ !c`: {2, 3, 5}, "a*": {2}} {
		if got := index.Candidates(nil, must(store.Read(subject, term.AnySort))); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", subject, got, want)
		}
	}
}

func TestExplainShowsWhereTheBestAttemptEnded(t *testing.T) {
	r := must(compile("exists w :: u R w and w S v", "u (R ; S) v"))
	miss := r.program.Explain(&r.frame, must(r.store.Read("exists k :: a f k and b g k", "formula")))
	if miss.Pattern.String() != "w" || miss.Subject.String() != "b" {
		t.Errorf("got %+v", miss)
	}
}
