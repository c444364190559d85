package verify

import (
	"fmt"
	"slices"

	"rwx/engine"
	schedule "rwx/internal/obligation"
	"rwx/internal/ruleset"
)

// rearranged names what applies rules in other places than the embedded files do. No test can vouch for that:
// skolemising is sound only at the root, and the rules of time only from the leaves up.
func rearranged(rules *ruleset.Rules) []string {
	return slices.Concat(changedStrategies(rules.Set), movedRules(rules.Set), changedSorts(rules.Set), newPipelines(rules))
}

// changedStrategies passes over a new name, which only a changed strategy, rule or attempt can call.
func changedStrategies(set *engine.Set) []string {
	var names []string
	embedded := ruleset.Default()
	for _, d := range set.Definitions() {
		same := func(was engine.Definition) bool {
			return was.Name == d.Name && was.Body == d.Body && slices.Equal(was.Params, d.Params)
		}
		known := embedded.Defines(d.Name) || embedded.Rule(d.Name) != nil || len(embedded.Table(d.Name)) > 0
		if known && !slices.ContainsFunc(embedded.Definitions(), same) {
			names = append(names, "strategy "+d.Name)
		}
	}
	return names
}

func movedRules(set *engine.Set) []string {
	var names []string
	for _, rule := range set.Rules() {
		was := ruleset.Default().Rule(rule.Name)
		if was == nil || rule.Disabled || rule.Spec.Kind.IsLaw() {
			continue
		}
		for _, table := range rule.Spec.Tables {
			if !slices.Contains(was.Spec.Tables, table) {
				names = append(names, fmt.Sprintf("%s in the table %s", rule.Name, table))
			}
		}
	}
	return names
}

// changedSorts matters because a sort says which names are variables, and what `generalise` takes out of a term.
func changedSorts(set *engine.Set) []string {
	var names []string
	embedded := ruleset.Default().Signature()
	for _, op := range embedded.Operators() {
		if name := fmt.Sprint("sort ", op.Result); embedded.Options(op.Result) != set.Signature().Options(op.Result) && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// newPipelines names the attempts that rewrite in a way that no embedded one does. A law is true in any attempt.
// A fault of the schedule is reported by whoever runs it.
func newPipelines(rules *ruleset.Rules) []string {
	own, _ := schedule.Schedule(rules.Set, rules.Files)
	embedded, _ := schedule.Schedule(ruleset.Default(), ruleset.Embedded())
	stages := func(a *schedule.Attempt) [5]string {
		return [...]string{a.Survey, a.Prepare, a.Split, a.Open, a.Finish}
	}
	var names []string
	for _, a := range own {
		if !slices.ContainsFunc(embedded, func(known *schedule.Attempt) bool { return stages(known) == stages(a) }) {
			names = append(names, "attempt "+a.Name)
		}
	}
	return names
}
