// Package workbench answers a rule author's questions: which rules there are, which are faulty or idle, and why one did not fire.
package workbench

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"rwx/engine"
	"rwx/internal/obligation"
	"rwx/internal/render"
	"rwx/internal/ruleset"
	"rwx/internal/source"
)

// List writes one line for each rule, law, strategy and attempt. Given names, it writes those in full; a table stands for its members.
func List(out io.Writer, rules *ruleset.Rules, names []string) error {
	if len(names) > 0 {
		return describe(out, rules.Set, names)
	}
	attempts, err := obligation.Schedule(rules.Set, rules.Files)
	if err != nil {
		return err
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, rule := range rules.Set.Rules() {
		note := "-"
		if len(rule.Spec.Tables) > 0 {
			note = "in " + strings.Join(rule.Spec.Tables, ", ")
		}
		if rule.Disabled {
			note += " (disabled)"
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", rule.Spec.Kind, rule.Name, render.Where(rule.Place()), note)
	}
	for _, d := range rules.Set.Definitions() {
		fmt.Fprintf(table, "strategy\t%s\t%s\t= %s\n", headOf(d), render.Where(d.Place), oneLine(d.Body))
	}
	for _, a := range attempts {
		fmt.Fprintf(table, "attempt\t%s\torder %d, %s\t%s\n", a.Name, a.Order, a.Encoding, oneLine(a.Doc))
	}
	return table.Flush()
}

func oneLine(text string) string { return render.Printable(strings.Join(strings.Fields(text), " ")) }

func headOf(d engine.Definition) string {
	if len(d.Params) == 0 {
		return d.Name
	}
	return d.Name + "(" + strings.Join(d.Params, ", ") + ")"
}

func describe(out io.Writer, set *engine.Set, names []string) error {
	for _, name := range names {
		var known []string
		for _, rule := range set.Rules() {
			if known = append(append(known, rule.Name), rule.Spec.Tables...); rule.Name == name || slices.Contains(rule.Spec.Tables, name) {
				fmt.Fprintln(out, describeRule(rule))
			}
		}
		for _, d := range set.Definitions() {
			if known = append(known, d.Name); d.Name == name {
				fmt.Fprintf(out, "strategy %s  %s\n  = %s\n\n", headOf(d), render.Where(d.Place), oneLine(d.Body))
			}
		}
		if !slices.Contains(known, name) {
			return fmt.Errorf("there is no rule, table or strategy %q%s", name, source.Suggest(name, known))
		}
	}
	return nil
}

func describeRule(rule *engine.Rule) string {
	var out strings.Builder
	spec, result := rule.Spec, "states"
	fmt.Fprintf(&out, "%s %s  %s\n", spec.Kind, rule.Name, render.Where(rule.Place()))
	field := func(key string, values ...string) {
		for _, value := range values {
			if value != "" {
				fmt.Fprintf(&out, "  %-7s%s\n", key, oneLine(value))
			}
		}
	}
	if spec.Kind == engine.Rewrite {
		result = "to"
	}
	field("doc", spec.Doc)
	field("table", strings.Join(spec.Tables, ", "))
	field("from", spec.From)
	field("for", spec.For...)
	field(result, spec.To)
	field("given", spec.Given...)
	field("let", spec.Let...)
	field("when", spec.When)
	return out.String()
}
