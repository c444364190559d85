// Package golden_test holds the golden tests. Update them with `go test ./golden -update`, and read the diff.
package golden_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sebdah/goldie/v2"

	"rwx/engine"
	"rwx/internal/render"
	"rwx/internal/ruleset"
	"rwx/internal/runner"
	"rwx/internal/snapshot"
	"rwx/term"
)

func goldenFiles(t *testing.T) *goldie.Goldie {
	return goldie.New(t, goldie.WithFixtureDir("."), goldie.WithNameSuffix(snapshot.Suffix))
}

func allCases(t *testing.T) []snapshot.Case {
	cases, err := snapshot.Find(".", snapshot.Variant{Strategy: runner.DefaultStrategy, Format: "text"}, false)
	if err != nil {
		t.Fatal(err)
	}
	return cases
}

func TestOutputs(t *testing.T) {
	rules, err := ruleset.Load(ruleset.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range allCases(t) {
		t.Run(c.Name(), func(t *testing.T) {
			output, err := c.Output(t.Context(), rules, engine.Options{})
			if err != nil {
				t.Fatal(err)
			}
			goldenFiles(t).Assert(t, c.Name(), output)
		})
	}
}

func TestEveryFormatAndMainStrategyHasAGoldenFile(t *testing.T) {
	cases := allCases(t)
	for _, name := range append(runner.Formats(), "translate", "translatePlain", "toRL", "pointwise") {
		if !slices.ContainsFunc(cases, func(c snapshot.Case) bool { return c.Format == name || c.Strategy == name }) {
			t.Errorf("no golden file shows %s", name)
		}
	}
}

// TestEveryRuleFires keeps one golden file for each rule file: what the engine makes of each example there.
func TestEveryRuleFires(t *testing.T) {
	set := ruleset.Default()
	fired := map[string]string{}
	for _, rule := range set.Rules() {
		if rule.Spec.Kind != engine.Rewrite && rule.Spec.Example == nil {
			continue
		}
		results, err := set.TryOnExample(t.Context(), rule, rule)
		if err != nil || len(results) == 0 {
			t.Errorf("%s has no example on which it fires: %v", rule.Name, err)
			continue
		}
		fired[filepath.Base(rule.Place().File)] += fmt.Sprintf("%s: %s\n", rule.Name, render.Excerpt(term.Printer{}, results[0])[0].Text)
	}
	for file, results := range fired {
		t.Run(file, func(t *testing.T) { goldenFiles(t).Assert(t, filepath.Join("rules", file), []byte(results)) })
	}
	stored, _ := filepath.Glob(filepath.Join("rules", "*"+snapshot.Suffix))
	for _, path := range stored {
		if fired[strings.TrimSuffix(filepath.Base(path), snapshot.Suffix)] == "" {
			t.Errorf("%s has no rule file; delete it", path)
		}
	}
}
