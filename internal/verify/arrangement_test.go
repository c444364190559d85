package verify

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rwx/internal/prover"
	"rwx/internal/ruleset"
)

func TestTheGateNamesWhatAppliesRulesElsewhere(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"[strategy]\nopenGoal = 'topdown(try(fixVariables))'", "strategy openGoal"},
		{"[strategy]\n'try(s)' = 'many(s)'", "strategy try"},
		{"[attempt.mine]\nlike = 'parts'\norder = 1\nopen = 'topdown(try(fixVariables))'", "attempt mine"},
		{"[rule.isTemporal]\ntable = 'sequents'\nfrom = 'p'\nto = 'p'\nsorts = { p = 'formula' }\nwhen = \"uses('temporal', p)\"", "isTemporal in the table sequents"},
		{"[sort.point]\nrank = 1", "sort point"},
		{"[attempt.patient]\nlike = 'parts'\norder = 1\nseconds = 4\nlaws = 'ends'", ""},
		{"[strategy]\nmine = 'topdown(try(fixVariables))'", ""},
	} {
		rules := withOwnFile(t, c.text)
		if got := rearranged(rules); strings.Join(got, ", ") != c.want {
			t.Errorf("%s\ngot %q, want %q", c.text, got, c.want)
		}
		if c.want == "attempt mine" {
			if doubts, err := Gate(t.Context(), rules, Options{}); err != nil || !slices.Contains(doubts.Unchecked, c.want) {
				t.Errorf("got %v, %v", doubts, err)
			}
		}
	}
}

func TestTheGateNamesAGuardedRuleThatIsProvedOnlyWhereItWasDrawn(t *testing.T) {
	catalog, err := prover.Load()
	if err != nil {
		t.Fatal(err)
	}
	builtin, err := catalog.Select([]string{prover.BuiltinName})
	if err != nil {
		t.Fatal(err)
	}
	rules := withOwnFile(t, `[rule.long]
from    = "forall xs... : r : p"
to      = "true"
when    = "is('true', p) || len(xs) > 70"
example = { from = "forall x : x f x : true", to = "true" }`)
	if doubts, err := Gate(t.Context(), rules, Options{Provers: builtin}); err != nil || !slices.Contains(doubts.Tested, "long") {
		t.Errorf("got %v, %v", doubts, err)
	}
}

func withOwnFile(t *testing.T, text string) *ruleset.Rules {
	t.Helper()
	path := filepath.Join(t.TempDir(), "mine.toml")
	if err := os.WriteFile(path, []byte("format = 1\n"+text), 0o600); err != nil {
		t.Fatal(err)
	}
	rules, err := ruleset.Load(ruleset.Options{Paths: []string{path}})
	if err != nil {
		t.Fatal(err)
	}
	return rules
}
