package rules_test

import (
	"testing"

	"rwx/engine"
	"rwx/internal/ruleset"
	"rwx/internal/source"
)

func TestEveryRuleHasAnExampleThatHolds(t *testing.T) {
	set, err := engine.Load(ruleset.Embedded(), engine.LoadOptions{Foreign: ruleset.Foreign})
	if err != nil {
		t.Fatal(source.Detail(err))
	}
	for _, rule := range set.Rules() {
		if rule.Spec.Kind == engine.Rewrite && (rule.Spec.Example == nil || rule.Spec.Doc == "") {
			t.Errorf("%s lacks a doc or an example", rule.Name)
		}
		if err := set.CheckExample(t.Context(), rule); err != nil {
			t.Error(source.Detail(err))
		}
	}
}
