package verify

import (
	"context"
	"slices"
	"strings"
	"testing"
	"time"

	"rwx/engine"
	"rwx/internal/prover"
	"rwx/internal/ruleset"
	"rwx/internal/testenv"
	"rwx/term"
)

func TestEmbeddedRulesPass(t *testing.T) {
	v := New(ruleset.Default(), Options{})
	for r := range v.All(t.Context(), v.Items()) {
		keepsMeaning := r.Kind == engine.Rewrite.String() && r.Preserves == ""
		if r.code() != 0 || r.Verdict == Unchecked && keepsMeaning {
			t.Error(r)
		}
	}
}

// patient returns options under which a busy machine does not cost a proof.
func patient(t *testing.T) Options {
	testenv.Program(t, "eprover")
	return Options{Provers: installedProvers(t), Timeout: 4 * time.Second}
}

func TestEachLemmaIsProvedOrArgued(t *testing.T) {
	v := New(ruleset.Default(), patient(t))
	bare := slices.DeleteFunc(v.Items(), func(item *Item) bool { return item.Spec.Kind != engine.Lemma || item.Spec.Argument != "" })
	for r := range v.All(t.Context(), bare) {
		if r.Verdict != Proved {
			t.Errorf("%s needs a proof or an argument: %s", r.Name, r.Reason)
		}
	}
}

func TestThePapersTablesAreProved(t *testing.T) {
	v := New(ruleset.Default(), patient(t))
	for _, table := range []string{"fol", "definitions", "algebra"} {
		items := slices.DeleteFunc(v.Items(), func(item *Item) bool { return !slices.Contains(item.Spec.Tables, table) })
		proved := 0
		for r := range v.All(t.Context(), items) {
			if r.Verdict == Proved {
				proved++
			}
		}
		if proved == 0 || proved*100 < 90*len(items) {
			t.Errorf("%d of the %d rules of %s are proved", proved, len(items), table)
		}
	}
}

// derivesFalsity gives a prover each law of fork algebra that needs no assumption, for a problem with every operator.
func derivesFalsity(t *testing.T, set *engine.Set) bool {
	options := patient(t)
	b := newBench(set, set.Rule("meaning.converse"))
	subject, err := b.store.Read(`(R <> S) ; (R >< S)~ \/ R* /\ !(R^+) \/ (R \ S) ; (R / S) ; pi1 ; pi2 ; Phi(A) ; id <= top and R == bot`, term.AnySort)
	if err != nil {
		t.Fatal(err)
	}
	laws := slices.DeleteFunc(set.Rules(), func(r *engine.Rule) bool { return !r.Spec.Kind.IsLaw() })
	instances := b.instances(t.Context(), laws, &setting{subjects: []*term.Term{subject}})
	if len(instances) < 50 {
		t.Fatalf("only %d laws are stated", len(instances))
	}
	ctx, cancel := context.WithTimeout(t.Context(), options.Timeout)
	defer cancel()
	if set == ruleset.Default() {
		ctx, cancel = context.WithTimeout(ctx, 2*time.Second)
		defer cancel()
	}
	answer := installedProvers(t, "e")[0].Prove(ctx, b.question("fa", instances, b.apply("false")), options.Timeout)
	if answer.Status == prover.Failed {
		t.Fatal(answer.Detail)
	}
	return answer.Status == prover.Proved
}

func TestTheLawsDoNotDeriveFalsity(t *testing.T) {
	if derivesFalsity(t, ruleset.Default()) {
		t.Error("the axioms and lemmas contradict each other")
	}
	if !derivesFalsity(t, load(t, "wrong.toml", "format = 1\n[lemma.wrong]\nstates = 'R ; top <= bot'").Set) {
		t.Error("a false lemma goes unnoticed")
	}
}

// check verifies what a rule file calls "it".
func check(t *testing.T, options Options, text string) Result {
	t.Helper()
	v := New(load(t, "mine.toml", "format = 1\n"+text).Set, options)
	return v.Check(t.Context(), v.item("it"))
}

// Each case is a formula of the paper as it is printed, and as it should be.
func TestErrataAreRefuted(t *testing.T) {
	const field = `from = "field F of A as x : %s"` + "\nsorts = { F = 'name', x = 'name' }\nwhen = 'isSymbol(A) && isSymbol(B) && arity(B) == 1'\n"
	declaration := func(bound, to string) string { return strings.Replace(field, "%s", bound, 1) + "to = '" + to + "'" }
	const lastColumn = `from = "field F of A as x : set B -[set, lone]-> C"
sorts = { F = 'name', x = 'name' }
when = 'isSymbol(A) && isSymbol(B) && isSymbol(C) && rank(F) == 3'
to = '(field F of A as x : set B -> C) and `
	const someRanged = "from = 'forall a : a Phi(A) a : exists b : b Phi(B) b : a R b and a S b'\n"
	const lifted = "from = 'u (rel a, b :: k R (a, b))^+ v'\nwhen = '!occurs(list(a, b), k)'\n"
	for name, c := range map[string]struct{ printed, right string }{
		"some": {declaration("some B", "(field F of A as x : set B) and id <= F ; F~"),
			declaration("some B", "(field F of A as x : set B) and Phi(A) <= F ; F~")},
		"typing":     {declaration("set B", "F <= Phi(B) ; top ; Phi(A)"), declaration("set B", "F <= Phi(A) ; top ; Phi(B)")},
		"lone":       {lastColumn + "F~ ; F <= id'", lastColumn + "rot(3, F) ; rot(3, F)~ <= id'"},
		"signatures": {"from = 'topLevel[A]'\nto = 'id == Phi(A)'", "from = 'topLevel[A]'\nto = 'topLevel[A] and Phi(A) <= Phi(univ)'"},
		"univ":       {"from = 'u elem univ'\nto = 'true'", "from = 'u elem univ'\nto = 'u Phi(univ) u'"},
		"iden":       {"from = '(u, v) elem iden'\nto = 'u id v'", "from = '(u, v) elem iden'\nto = 'u Phi(univ) v'"},
		"product":    {"from = 'R >< S'\nto = 'pi1 ; R <> pi2 ; S'", "from = 'R >< S'\nto = 'R ; pi1 <> S ; pi2'"},
		"dropExists": {"from = 'exists w :: x R (u, v, w)'\nto = 'x (R ; (id <> top)) (u, v)'",
			"from = 'exists w :: x R (u, v, w)'\nto = 'x (R ; (id >< (id <> top))) (u, v)'"},
		"composeAt": {"from = 'exists x :: u R (x, y) and x S v'\nto = 'u (R ;[3] S) (y, v)'",
			"from = 'exists y :: u R (x, y) and y S v'\nto = 'u (R ;[3] S) (x, v)'"},
		"closure": {lifted + "to = '(k, u) (relOf(2) i, a, j, b :: i R (a, b))^+ (k, v)'",
			lifted + "to = '(k, u) (relOf(2) i, a, j, b :: i id j and i R (a, b))^+ (k, v)'"},
		"section 7": {someRanged + "to = 'id <= R~ ; S'", someRanged + `to = 'Phi(A) <= (R /\ S) ; Phi(B) ; top'`},
		"division":  {`from = 'bot \ R'` + "\nto = 'bot'", `from = 'bot \ R'` + "\nto = 'top'"},
	} {
		if r := check(t, Options{}, "[rule.it]\n"+c.printed); r.Verdict != Refuted {
			t.Errorf("%s as printed: %s", name, r)
		}
		if r := check(t, Options{}, "[rule.it]\n"+c.right); r.Verdict != Tested && r.Verdict != Proved {
			t.Errorf("%s corrected: %s", name, r)
		}
	}
	// The paper's `⊥\R = true` equates a relation with a formula, which no rule can.
	if _, err := ruleset.Default().Compile("it", engine.Spec{From: `bot \ R`, To: "true"}); err == nil {
		t.Error("a relation can be rewritten to a formula")
	}
}

func TestSubtleFaultsAreRefuted(t *testing.T) {
	for name, text := range map[string]string{
		"true of finite relations": "[lemma.it]\nstates = 'R~ ; R == id and R ; R~ <= id => R ; R~ == id'",
		"a point inside itself":    `[lemma.it]` + "\n" + `states = 'id /\ pi1 == bot'`,
		"wrong at arity 3":         "[rule.it]\nfrom = '(u, us...) elem X.Y'\nwhen = 'arity(X) == 2'\nto = 'exists k :: (u, k) elem X and (k, vs...) elem Y'\nlet = 'vs = reverse(us)'",
		"a guard too weak":         "[rule.it]\nfrom = 'R~'\nto = 'R'\nwhen = \"is('id', R) || is('meet', R)\"",
		"a variable that occurs":   "[rule.it]\nfrom = 'exists x :: p and q'\nto = '(exists x :: p) and exists x :: q'",
		"an assumption too weak":   "[rule.it]\nfrom = 'R ; Phi(A)'\nto = 'R'\ngiven = 'R <= Phi(A) ; top'",
		"only under a flag":        "[rule.it]\nfrom = 'p or q'\nto = 'p'\nwhen = \"flag('goal')\"",
		"only in the first state":  "[rule.it]\nfrom = 'once p'\nto = 'p'",
		"only in a long trace":     "[rule.it]\nfrom = 'always p'\nto = 'p and after p and after after p and always eventually p and eventually always p'",
		"only of what is given": `[rule.it]
from = 'Phi(A) ; R'
to = 'R'
when = "isSymbol(R) && succeeds('dropTypedEnd', build('compose', R, build('coreflexive', A)))"
example = { from = 'r ; Phi(A)', to = 'r', given = 'r <= Phi(B) ; top ; Phi(A)' }`,
		"an unspecified count": "[rule.it]\nfrom = 'num(1) =< #(X + Int)'\nto = 'true'",
		"a division by zero":   "[rule.it]\nfrom = 'intDiv(i, i)'\nto = 'num(1)'",
		"an arrow in a bound":  "[rule.it]\nfrom = 'X is set B'\nto = 'X in B'",
		"validity not kept": `[rule.it]
from = 'existsRel X :: p'
to = 'not p[X := S]'
let = "S = freshSymbol('s', rank(X))"
preserves = 'validity'`,
	} {
		if r := check(t, Options{}, text); r.Verdict != Refuted {
			t.Errorf("%s: %s", name, r)
		}
	}
}

func TestCounterexampleIsSmallAndReadable(t *testing.T) {
	r := check(t, Options{}, "[rule.it]\nfrom = '(R ; S)~'\nto = 'R~ ; S~'")
	if r.Counterexample == nil {
		t.Fatal(r)
	}
	text := r.Counterexample.String()
	if t.Log(text); strings.Count(text, "->") != 2 || !strings.Contains(text, "  from    (R ; S)~\n") || !strings.Contains(text, " relates u to v and ") {
		t.Errorf("the counterexample is\n%s", text)
	}
}

func TestWhatCannotBeCheckedSaysWhy(t *testing.T) {
	for reason, text := range map[string]string{
		"applies to no term": "[rule.it]\nfrom = 'R~'\nto = 'R'\nwhen = \"name(R) == 'rare'\"",
		"mystery":            "[operator.mystery]\ntype = 'R: relation -> relation'\n[rule.it]\nfrom = 'mystery(R)'\nto = 'R'",
	} {
		if r := check(t, Options{}, text); r.Verdict != Unchecked || !strings.Contains(r.Reason, reason) || r.code() == 0 {
			t.Errorf("wanted %q: %s", reason, r)
		}
	}
}

func TestALemmaRestsOnlyOnWhatStands(t *testing.T) {
	v := New(load(t, "mine.toml", "format = 1\n[lemma.a]\nstates = 'R <= R'\nuses = 'b'\n[lemma.b]\nstates = 'R <= R'\nuses = 'a'\n"+
		"[lemma.wrong]\nstates = 'R <= bot'\n[lemma.c]\nstates = 'R <= R'\nuses = 'wrong'").Set, Options{})
	for name, reason := range map[string]string{"a": "cycle: a, b, a", "c": "wrong, which is refuted"} {
		item := v.item(name)
		if _, err := v.derive(t.Context(), newBench(v.set, item.Rule), item, nil, 1); err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
