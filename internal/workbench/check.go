package workbench

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"rwx/engine"
	"rwx/internal/derive"
	"rwx/internal/obligation"
	"rwx/internal/render"
	"rwx/internal/ruleset"
)

// Findings is what Check has to say about rules that load.
type Findings struct {
	Warnings []string // each as "file:line:col: warning: …"
	Summary  string
}

// Check runs each example, reads the attempts, and looks for rules that can never fire. Its error lists every fault.
func Check(ctx context.Context, rules *ruleset.Rules) (Findings, error) {
	set := rules.Set
	attempts, err := obligation.Schedule(set, rules.Files)
	faults, reached := []error{err}, reachable(set, attempts)
	var findings Findings
	kinds, examples := map[engine.Kind]int{}, 0
	for _, rule := range set.Rules() {
		kinds[rule.Spec.Kind]++
		if rule.Spec.Example != nil {
			faults, examples = append(faults, set.CheckExample(ctx, rule)), examples+1
		}
		for _, warning := range warnings(ctx, set, rule, reached[rule] || err != nil) {
			findings.Warnings = append(findings.Warnings, fmt.Sprintf("%s:%d: warning: %s %s %s", render.Where(rule.Place()), rule.Place().Column, rule.Spec.Kind, rule.Name, warning))
		}
	}
	findings.Summary = fmt.Sprintf("%s and %s in %s; %s run; %s", derive.Plural(kinds[engine.Rewrite], "rule"), derive.Plural(kinds[engine.Axiom]+kinds[engine.Lemma], "law"),
		derive.Plural(len(rules.Files), "file"), derive.Plural(examples, "example"), derive.Plural(len(findings.Warnings), "warning"))
	if ctx.Err() != nil {
		return Findings{}, ctx.Err()
	}
	return findings, errors.Join(faults...)
}

func warnings(ctx context.Context, set *engine.Set, rule *engine.Rule, reached bool) []string {
	if rule.Disabled || rule.Spec.Kind == engine.Meaning {
		return nil
	}
	var found []string
	if !reached {
		found = append(found, "is unreachable: "+whyUnreachable(rule))
	}
	if rule.Spec.Kind == engine.Rewrite {
		if earlier := shadow(ctx, set, rule); earlier != nil {
			found = append(found, fmt.Sprintf("is shadowed: %s (%s) is tried first and matches all that it does; add before = %q", earlier.Name, render.Where(earlier.Place()), earlier.Name))
		}
		if rule.Spec.Example == nil {
			found = append(found, "has no example")
		}
	}
	return found
}

func whyUnreachable(rule *engine.Rule) string {
	if len(rule.Spec.Tables) == 0 {
		return "it is in no table, and nothing names it"
	}
	return "no strategy or attempt uses the table " + strings.Join(rule.Spec.Tables, " or ")
}

// reachable returns the rules and laws that some strategy or attempt comes to. Any strategy can be named with --strategy,
// which covers `knowledge` too.
func reachable(set *engine.Set, attempts []*obligation.Attempt) map[*engine.Rule]bool {
	entries := []string{obligation.FocusTable}
	for _, d := range set.Definitions() {
		if len(d.Params) == 0 {
			entries = append(entries, d.Name)
		}
	}
	for _, a := range attempts {
		entries = append(entries, namedBy(a)...)
	}
	slices.Sort(entries)
	entries = slices.Compact(entries)
	reached := map[*engine.Rule]bool{}
	var reach func(rule *engine.Rule)
	enter := func(entry string) {
		members := set.Table(entry)
		if strategy, err := set.Strategy(entry); err == nil {
			members = append(members, set.Reachable(strategy)...)
		}
		for _, rule := range members {
			reach(rule)
		}
	}
	reach = func(rule *engine.Rule) {
		if rule == nil || reached[rule] {
			return
		}
		reached[rule] = true
		for _, used := range rule.Spec.Uses {
			reach(set.Rule(used))
			enter(used)
		}
		// Set.Reachable follows the guards of rules, but not those of laws.
		for _, name := range quotedNames(rule) {
			enter(name)
		}
	}
	for _, entry := range entries {
		enter(entry)
	}
	return reached
}

// quotedNames returns the string literals in a rule's expressions, among which are the strategies that they call.
func quotedNames(rule *engine.Rule) []string {
	var names []string
	for i, part := range strings.Split(strings.ReplaceAll(rule.Spec.When+strings.Join(rule.Spec.Let, " "), `"`, "'"), "'") {
		if i%2 == 1 {
			names = append(names, part)
		}
	}
	return names
}

// namedBy returns the values of an attempt's keys that may name strategies and tables.
func namedBy(a *obligation.Attempt) []string {
	var names []string
	for field, value := range reflect.ValueOf(*a).Fields() {
		switch key := field.Tag.Get("toml"); {
		case slices.Contains([]string{"", "-", "doc", "like", "encoding", "provers"}, key):
		case value.Kind() == reflect.String:
			names = append(names, value.String())
		case value.Kind() == reflect.Slice:
			for _, item := range value.Seq2() {
				names = append(names, item.String())
			}
		}
	}
	return names
}
