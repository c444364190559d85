package engine_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"rwx/engine"
	"rwx/term"
)

const testRules = `format = 1
[rule.cancel]
from = "R~~"
to   = "R"
[rule.swap]
from = 'R \ S'
to   = 'S \ R'
[rule.toStar]
from = "R^+"
to   = "R*"
[rule.toPlus]
from = "R*"
to   = "R^+"
[rule.grow]
from = "!R"
to   = "!R~"
[rule.compose]
from = "exists w :: u R w and w S v"
to   = "u (R ; S) v"
[rule.pickLarger]
from = '(R /\ S)~'
to   = "R"
when = "size(R) > size(S)"
[rule.listScope]
from = "u top v"
to   = "(xs...) bot v"
let  = "xs = scope()"
[rule.useTyping]
from  = "Phi(A) ; R"
to    = "R"
given = "R <= Phi(A) ; top"
when  = "flag('goal')"
[rule.cancelInside]
from = "rot(n, R)"
to   = "rot(m, S)"
let  = ["S = rewrite('cancel', R)", "m = n + height(R)"]
[rule.outOfRange]
from = "R / S"
to   = "T"
let  = "T = args(R)[5]"
[rule.wrap]
from = "R ; S"
to   = "(R~ ; S)~"
[attribute.height]
type      = "number"
name      = "0"
otherwise = "0"
of        = { converse = "1 + height(R)" }
[lemma.stepIsPath]
for    = "R^+"
states = "x S y => x S^+ y"
let    = "S = generalise('p', R)"
[strategy]
forever = "forever"
echo    = "try(toStar | toPlus) ; echo"
tidy    = "innermost(cancel)"
`

func testSet(t *testing.T) *engine.Set {
	t.Helper()
	set, err := load(testRules, engine.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return set
}

func read(t *testing.T, store *term.Store, text string) *term.Term {
	t.Helper()
	result, err := store.Read(text, term.AnySort)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func strategy(t *testing.T, set *engine.Set, text string) *engine.Strategy {
	t.Helper()
	s, err := set.Strategy(text)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func rewrite(t *testing.T, set *engine.Set, text, input string, options engine.Options) (string, error) {
	t.Helper()
	store := term.NewStore(set.Signature())
	result, err := set.NewRun(store, options).Apply(t.Context(), strategy(t, set, text), read(t, store, input))
	if err != nil {
		return "", err
	}
	return result.String(), nil
}

func TestStrategies(t *testing.T) {
	set := testSet(t)
	const fails = ""
	for _, c := range []struct{ strategy, input, want string }{
		{"cancel", "r~~ ; s", fails},
		{"try(cancel)", "r~~ ; s", "r~~ ; s"},
		{"once(cancel)", "r~~ ; s~~", "r ; s~~"},
		{"many(once(cancel))", "r~~~~ ; s~~", "r ; s"},
		{"all(cancel)", "r~~ ; s", fails},
		{"one(cancel)", "r ; s~~", "r ; s"},
		{"cancel ; fail | toStar", "r~~", fails},
		{"cancel ; toStar | id", "r^+~~", "r*"},
		{"topdown(try(cancel))", "r~~~~", "r~~"},
		{"bottomup(try(cancel))", "r~~~~", "r"},
		{"outermost(cancel | toStar)", "r~~^+~~", "r*"},
		{"test(cancel) ; not(toStar)", "r~~", "r~~"},
		{"changed(try(cancel))", "r~", fails},
		{"compose", "exists k :: k g b and a f k", "a (f ; g) b"},
		{"compose", "exists k :: (a, k) f k and k g b", fails},
		{"pickLarger", `(r /\ s*)~`, "s*"},
		{"once(listScope)", "forall a :: exists b :: forall a :: a top b", "forall a :: exists b :: forall a1 :: (a, b, a1) bot b"},
		{"bottomup(try(listScope))", "(forall a :: c top c) and (forall b :: c top c)", "(forall a :: a bot c) and (forall b :: b bot c)"},
		{"cancelInside", "rot(2, r~~~)", "rot(5, r~)"},
		{"cancelInside", "rot(2, r~)", fails},
	} {
		got, err := rewrite(t, set, c.strategy, c.input, engine.Options{})
		if got != c.want || err != nil && !errors.Is(err, engine.ErrFailed) {
			t.Errorf("%s on %s: got %q, %v", c.strategy, c.input, got, err)
		}
	}
}

func TestAssumptionsAndFlags(t *testing.T) {
	set := testSet(t)
	given := []*term.Term{read(t, term.NewStore(set.Signature()), "r <= Phi(A) ; top")}
	for _, c := range []struct{ flag, input, want string }{
		{"goal", "s ; Phi(A) ; r", "s ; r"}, {"goal", "Phi(B) ; r", ""}, {"fact", "Phi(A) ; r", ""},
	} {
		if got, _ := rewrite(t, set, "useTyping", c.input, engine.Options{Given: given, Flags: []string{c.flag}}); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

func TestEndlessRewritingIsStoppedAndExplained(t *testing.T) {
	set := testSet(t)
	for _, c := range []struct {
		strategy, input string
		options         engine.Options
		want            string
	}{
		{"innermost(cancel | toStar | toPlus)", "(r~~ ; s*)~", engine.Options{}, "the rules in the cycle: toPlus (mine.toml:11), toStar (mine.toml:8)"},
		{"many(once(swap))", `(r \ s)~`, engine.Options{}, "the rules in the cycle: swap (mine.toml:5)"},
		{"echo", "r*", engine.Options{}, "toPlus (mine.toml:11), toStar"},
		{"many(id)", "r*", engine.Options{}, "with no rule firing"},
		{"many(id)", strings.Repeat("(", 100) + "r" + strings.Repeat(" ; s)*", 100), engine.Options{}, "… with no rule firing"},
		{"forever", "r*", engine.Options{}, "with no rule firing"},
		{"many(grow)", "!r", engine.Options{MaxSteps: 100}, "step limit of 100; the rules that fired most: grow (101 times)"},
		{"many(grow)", "!r", engine.Options{MaxSize: 100}, "size limit of 100"},
		{"topdown(try(wrap))", "r ; s", engine.Options{}, "depth limit of 100000; the rules that fired most: wrap"},
		{"only(rl)", "a r* b", engine.Options{}, "no rule removes the operator star"},
		{"outOfRange", "r / s", engine.Options{}, "rule outOfRange failed while it computed a value"},
	} {
		if _, err := rewrite(t, set, c.strategy, c.input, c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v", c.strategy, err)
		}
	}
}

func TestACancelledRunStopsAndCanBeUsedAgain(t *testing.T) {
	set := testSet(t)
	store := term.NewStore(set.Signature())
	run, tidy, input := set.NewRun(store, engine.Options{}), strategy(t, set, "tidy"), read(t, store, "r~~")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := run.Apply(ctx, tidy, input); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if got, err := run.Apply(t.Context(), tidy, input); err != nil || got.Name() != "r" {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestASharedSubtermIsRewrittenOnce(t *testing.T) {
	set := testSet(t)
	store := term.NewStore(set.Signature())
	doubled := read(t, store, "r~~")
	for range 60 {
		doubled = store.Apply("over", doubled, doubled)
	}
	run := set.NewRun(store, engine.Options{})
	if _, err := run.Apply(t.Context(), strategy(t, set, "tidy"), doubled); err != nil {
		t.Fatal(err)
	}
	counts := run.Counts()
	if c := counts[slices.IndexFunc(counts, func(c engine.Count) bool { return c.Rule.Name == "cancel" })]; c.Firings != 1 {
		t.Errorf("got %+v", c)
	}
}

func TestTheTraceKeepsOnlyStepsThatStand(t *testing.T) {
	set := testSet(t)
	store := term.NewStore(set.Signature())
	run := set.NewRun(store, engine.Options{Trace: true})
	if _, err := run.Apply(t.Context(), strategy(t, set, "once(toPlus) ; fail | tidy"), read(t, store, "r~~ ; s* ; r~~")); err != nil {
		t.Fatal(err)
	}
	printer := term.Printer{MarkOpen: "[", MarkClose: "]"}
	var got []string
	for _, step := range run.Steps() {
		got = append(got, step.Strategies()[0]+" "+step.Rule.Name+" "+printer.Print(step.Whole(store, store.Make(term.Mark, step.Before))))
	}
	if want := []string{"tidy cancel [r~~] ; s* ; r~~", "tidy cancel r ; s* ; [r~~]"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestALawHasOneInstanceForEachGeneralForm(t *testing.T) {
	set := testSet(t)
	store := term.NewStore(set.Signature())
	subject := read(t, store, "a (rel u, v :: c t@3 (u, v))^+ b and a (rel u, v :: d t@3 (u, v))^+ b and a r^+ b")
	got, err := set.NewRun(store, engine.Options{}).Instances(t.Context(), set.Rule("stepIsPath"), subject)
	if err != nil || len(got) != 2 || len(got[0].Free()) != 3 || got[1].String() != "x r y => x r^+ y" {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestALawDoesNotCaptureTheVariableOfItsSecondMatch(t *testing.T) {
	const law = "format = 1\n[lemma.both]\nfor = ['exists x :: p', 'not q']\nstates = '(exists x :: p) and q => exists x :: p and q'"
	set, err := load(law, engine.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	store := term.NewStore(set.Signature())
	subject := read(t, store, "(exists x :: x r x) and forall x :: not x s x")
	got, err := set.NewRun(store, engine.Options{}).Instances(t.Context(), set.Rule("both"), subject)
	if err != nil || len(got) != 1 || len(got[0].Arg(1).Free()) != 1 {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestAFailedGuardSkipsOnlyTheOperandsThatItDidNotRead(t *testing.T) {
	var many strings.Builder
	for i := range 2000 {
		fmt.Fprintf(&many, `(r%d ; s)~ \/ `, i)
	}
	for _, c := range []struct{ keys, input, want string }{
		{`when = "isName(R) && isName(S)"`, many.String() + `a~ \/ b~`, ""}, // it must only fire; the result is too long to print
		{"let = 'Ts = list(R)'\nwhen = 'isName(Ts[0]) && isName(S)'", many.String() + `a~ \/ b~`, ""},
		{`when = "name(S) == 'c'"`, `a~ \/ b~ \/ c~`, "a ; c"},
		{`when = "name(R) == 'b' && name(S) == 'c'"`, `a~ \/ b~ \/ c~`, "b ; c"},
		{"let = 'T = S'\nwhen = \"name(T) == 'c'\"", `a~ \/ b~ \/ c~`, "a ; c"},
		{"let = 'Ts = list(S)'\nwhen = \"name(Ts[0]) == 'c'\"", `a~ \/ b~ \/ c~`, "a ; c"},
	} {
		set, err := load("format = 1\n[rule.pair]\nfrom = 'R~ \\/ S~'\nto = 'R ; S'\n"+c.keys, engine.LoadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		// A search through all pairs would pass the limit.
		got, err := rewrite(t, set, "pair", c.input, engine.Options{MaxSteps: 1000})
		if err != nil || !strings.Contains(got, c.want) {
			t.Errorf("%s: got %.80q, %v; want %s", c.keys, got, err, c.want)
		}
	}
}
