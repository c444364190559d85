package input

import (
	"strings"
	"testing"

	"rwx/internal/ruleset"
	"rwx/term"
)

func TestStatementsGetRolesLabelsAndPositions(t *testing.T) {
	m, err := Input{Text: "-- about\n$t := R ; R\nfact: $t <= R -- why\n\ncheck \"two words\":\n  R <= S\n-- between\n  and S <= R\na R b\n"}.LoadClosed(ruleset.Default())
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, s := range append(m.Facts, m.Checks[0].Statement, m.Checks[1].Statement) {
		got = append(got, s.Pos.String()+" "+s.Label+": "+s.Formula.String())
	}
	wanted := "<formula>:3:1 fact$1: R ; R <= R|<formula>:5:1 two words: R <= S and S <= R|<formula>:9:1 check$2: forall a, b :: a R b"
	if strings.Join(got, "|") != wanted {
		t.Errorf("got %q", got)
	}
}

func TestOnlyFormulasAreProved(t *testing.T) {
	if _, err := (Input{Text: "R ; S"}).LoadClosed(ruleset.Default()); err == nil || !strings.Contains(err.Error(), "this is a relation") {
		t.Errorf("got %v", err)
	}
}

func TestABinderInAValueLeavesTheOuterVariablesBound(t *testing.T) {
	m, err := Input{Text: "let a = A | let b = A | let c = A | let i = (letRel k = A | k) | some i"}.Load(ruleset.Default())
	if err != nil {
		t.Fatal(err)
	}
	term.Walk(func(part *term.Term) bool {
		if part.Kind() == term.Symbol && part.Name() != "A" {
			t.Errorf("%s was read as a symbol", part)
		}
		return true
	}, m.Checks[0].Formula)
}

func FuzzStatements(f *testing.F) {
	for _, seed := range []string{"fact a: R <= S\n", "$1(x) := x R x\ncheck: forall y :: $1(y)", "check \"\\q\": true", " \n\tR\n--", "$:="} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := (Input{Text: text}).LoadClosed(ruleset.Default()); err != nil && !strings.HasPrefix(err.Error(), FormulaName) {
			t.Errorf("an error with no place: %v", err)
		}
	})
}
