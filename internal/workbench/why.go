package workbench

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"rwx/engine"
	"rwx/internal/derive"
	"rwx/internal/input"
	"rwx/internal/render"
	"rwx/internal/source"
	"rwx/term"
)

// Question asks what a rule does while a strategy rewrites an input.
type Question struct {
	Rule, Strategy, Check string
	Limits                engine.Options
}

type inquiry struct {
	strings.Builder
	set  *engine.Set
	rule *engine.Rule
	file *derive.File
}

// Why tells where the rule fired, or else how near it came.
func Why(ctx context.Context, set *engine.Set, in input.Input, q Question) (string, error) {
	rule := set.Rule(q.Rule)
	if rule == nil {
		var names []string
		for _, known := range set.Rules() {
			names = append(names, known.Name)
		}
		return "", fmt.Errorf("there is no rule %q%s", q.Rule, source.Suggest(q.Rule, names))
	}
	strategy, err := set.Strategy(q.Strategy)
	if err != nil {
		return "", err
	}
	m, err := in.Load(set)
	if err != nil {
		return "", err
	}
	checks, err := input.Select(m, q.Check)
	if err != nil {
		return "", err
	}
	q.Limits.Trace = true
	w := &inquiry{set: set, rule: rule, file: derive.Rewrite(ctx, set, strategy, m, checks, q.Limits)}
	w.WriteString(describeRule(rule) + "\n")
	for _, s := range w.file.Statements {
		if s.Problem != nil {
			w.say("Note: %s", s.Problem)
		}
	}
	if rule.Spec.Kind.IsLaw() {
		err = w.instances(ctx, q.Strategy)
	} else if !w.fired() {
		w.unused(strategy, q.Strategy)
		err = w.nearest(ctx)
	}
	return w.String(), err
}

func (w *inquiry) say(format string, args ...any) {
	w.WriteString(render.Printable(fmt.Sprintf(format, args...)) + "\n")
}

func (w *inquiry) show(lead string, t *term.Term) {
	printer := term.Printer{Width: render.TextWidth - len(lead)}
	w.WriteString(render.Indent(render.Excerpt(printer, t), lead, strings.Repeat(" ", len(lead))))
}

func (w *inquiry) name(s *derive.Statement) string {
	if input.IsBare(w.file.Model) {
		return "the formula"
	}
	return s.Word() + " " + s.Label
}

// fired shows the first firing, if there is one.
func (w *inquiry) fired() bool {
	firings := 0
	for _, run := range w.file.Translator.Runs() {
		for _, count := range run.Counts() {
			if count.Rule == w.rule {
				firings += count.Firings
			}
		}
	}
	if firings == 0 {
		return false
	}
	for _, s := range w.file.Statements {
		if at := slices.IndexFunc(s.Steps, func(step engine.Step) bool { return step.Rule == w.rule }); at >= 0 {
			w.say("It fired %s, first in step %d of %s:", derive.Plural(firings, "time"), at+1, w.name(&s))
			w.show("  - ", s.Steps[at].Before)
			w.show("  + ", s.Steps[at].After)
			return true
		}
	}
	w.say("It fired %s, but made no step: only in guards, in `knowledge`, or in a strategy that then failed.", derive.Plural(firings, "time"))
	return true
}

func (w *inquiry) unused(strategy *engine.Strategy, text string) {
	switch {
	case w.rule.Disabled:
		w.say("It did not fire: it is disabled.")
	case slices.Contains(w.set.Reachable(strategy), w.rule):
		w.say("It did not fire.")
	default:
		var others []string
		for _, d := range w.set.Definitions() {
			if other, err := w.set.Strategy(d.Name); err == nil && slices.Contains(w.set.Reachable(other), w.rule) {
				others = append(others, d.Name)
			}
		}
		if len(others) == 0 {
			w.say("It did not fire: no strategy reaches it, since %s.", whyUnreachable(w.rule))
		} else {
			w.say("It did not fire: the strategy %s does not reach it. These do: %s.", text, strings.Join(others, ", "))
		}
	}
}

// instances shows what a law states about the rewritten statements.
func (w *inquiry) instances(ctx context.Context, strategy string) error {
	var results []*term.Term
	for _, s := range w.file.Statements {
		results = append(results, s.Result)
	}
	known, err := w.file.Translator.Knowledge(ctx)
	if err != nil {
		return err
	}
	run := w.set.NewRun(w.file.Model.Store, engine.Options{Given: slices.Concat(known, results), Flags: []string{"law"}})
	found, err := run.Instances(ctx, w.rule, results...)
	w.say("It is a law, which rewrites nothing. It has %s on the result of %s.", derive.Plural(len(found), "instance"), strategy)
	for _, instance := range found[:min(len(found), mostShown)] {
		w.show("  ", instance)
	}
	return err
}
