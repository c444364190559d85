package verify

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rwx/internal/ruleset"
)

func TestTheGateNamesWhatAppliesRulesElsewhere(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"[strategy]\nopenGoal = 'topdown(try(fixVariables))'", "strategy openGoal"},
		{"[strategy]\n'try(s)' = 'many(s)'", "strategy try"},
		{"[attempt.mine]\nlike = 'parts'\norder = 1\nopen = 'topdown(try(fixVariables))'", "attempt mine"},
		{"[rule.isTemporal]\ntable = 'sequents'\nfrom = 'p'\nto = 'p'\nsorts = { p = 'formula' }\nwhen = \"uses('temporal', p)\"", "isTemporal in the table sequents"},
		{"[attempt.patient]\nlike = 'parts'\norder = 1\nseconds = 4\nlaws = 'ends'", ""},
		{"[strategy]\nmine = 'topdown(try(fixVariables))'", ""},
	} {
		path := filepath.Join(t.TempDir(), "mine.toml")
		if err := os.WriteFile(path, []byte("format = 1\n"+c.text), 0o600); err != nil {
			t.Fatal(err)
		}
		rules, err := ruleset.Load(ruleset.Options{Paths: []string{path}})
		if err != nil {
			t.Fatal(err)
		}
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
