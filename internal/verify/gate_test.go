package verify

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"rwx/internal/ruleset"
	"rwx/rules"
)

// edited returns the embedded rules with one piece of one file replaced.
func edited(t *testing.T, file, old, replacement string) *ruleset.Rules {
	t.Helper()
	text, err := rules.Files.ReadFile(file)
	if err != nil || !strings.Contains(string(text), old) {
		t.Fatalf("%s lacks %q: %v", file, old, err)
	}
	return load(t, file, strings.Replace(string(text), old, replacement, 1))
}

func changedNames(rules *ruleset.Rules) []string {
	var names []string
	for _, item := range Changed(rules, New(rules.Set, Options{}).Items()) {
		names = append(names, item.Name)
	}
	return names
}

func TestAChangeReachesWhatDependsOnIt(t *testing.T) {
	for name, c := range map[string]struct {
		rules   *ruleset.Rules
		refuted string
	}{
		"a meaning": {edited(t, "algebra.toml", "u R~ v <=> v R u", "u R~ v <=> u R v"), "converseOfComposition"},
		"a law": {load(t, "mine.toml", "format = 1\n[operator.minus]\ntype = 'R, S: relation -> relation'\nlaws = ['commutative']\n"+
			"meaning = 'u minus(R, S) v <=> u R v and not u S v'"), "commutative.minus"},
		"an attribute": {edited(t, "alloy.toml", "arity(X) + arity(Y) - 2", "arity(X) + arity(Y) - 1"), "expandSome"},
		"a rule":       {edited(t, "alloy2rl.toml", `"(v, u) elem X"`, `"(u, v) elem X"`), "memberTranspose"},
	} {
		if names := changedNames(c.rules); !slices.Contains(names, c.refuted) || slices.Contains(names, "notNot") {
			t.Errorf("%s affects %v", name, names)
		}
		v := New(c.rules.Set, Options{})
		if r := v.Check(t.Context(), v.item(c.refuted)); r.Verdict != Refuted {
			t.Errorf("%s: %s", name, r)
		}
	}
}

func TestACommentChangesNothing(t *testing.T) {
	if names := changedNames(edited(t, "algebra.toml", "format = 1", "format = 1 # mine")); len(names) > 0 {
		t.Errorf("it affects %v", names)
	}
}

func TestANewOperatorAffectsOnlyItself(t *testing.T) {
	rules := load(t, "mine.toml", "format = 1\n[operator.both]\ntype = 'R: relation -> relation'\nmeaning = 'u both(R) v <=> u R v or v R u'")
	if names := changedNames(rules); !slices.Equal(names, []string{"meaning.both"}) {
		t.Errorf("it affects %v", names)
	}
}

func TestGate(t *testing.T) {
	// The embedded rules are not even looked at.
	if doubts, err := Gate(t.Context(), &ruleset.Rules{}, Options{}); err != nil || len(doubts.Tested)+len(doubts.Unchecked) > 0 {
		t.Errorf("the embedded rules give %v, %v", doubts, err)
	}
	const sound = "format = 1\n[rule.fine]\nfrom = 'R~~~'\nto = 'R~ ; id'\n[rule.rare]\nfrom = 'R~'\nto = 'R'\nwhen = \"name(R) == 'rare'\"\n"
	doubts, err := Gate(t.Context(), load(t, "mine.toml", sound), Options{})
	if err != nil || !slices.Equal(doubts.Tested, []string{"fine"}) || !slices.Equal(doubts.Unchecked, []string{"rare"}) {
		t.Errorf("sound rules give %v, %v", doubts, err)
	}
	_, err = Gate(t.Context(), load(t, "mine.toml", sound+"[rule.wrong]\nfrom = 'R~'\nto = 'R'"), Options{})
	if refusal, ok := errors.AsType[*Refusal](err); !ok || len(refusal.Results) != 1 || refusal.Results[0].Name != "wrong" {
		t.Errorf("a wrong rule gives %v", err)
	}
}
