package workbench

import (
	"context"
	"slices"
	"strings"

	"rwx/engine"
	"rwx/internal/derive"
	"rwx/internal/render"
	"rwx/matcher"
	"rwx/term"
)

const (
	mostShown = 3
	// mostSteps bounds the steps of one statement whose terms are searched, for a run that looped.
	mostSteps = 20_000
)

// sighting is a subterm of a statement at some time of its rewriting.
type sighting struct {
	statement *derive.Statement
	born      int // the steps before it first occurs
	term      *term.Term
	miss      *engine.Miss // nil if the rule applies to it
}

// nearest tries the rule on every subterm that ever occurred. It shows those that it matches, or else the nearest miss.
func (w *inquiry) nearest(ctx context.Context) error {
	var matches []sighting
	var best *sighting
	for i := range w.file.Statements {
		for _, seen := range w.sightings(&w.file.Statements[i]) {
			var err error
			if seen.miss, err = w.explain(ctx, seen); err != nil {
				return err
			}
			if seen.miss == nil {
				matches = append(matches, seen)
			} else if best == nil || seen.miss.Passed >= best.miss.Passed {
				// Of equal misses the latest is nearest to what the reader sees in the result.
				best = &seen
			}
		}
	}
	for _, match := range matches[max(len(matches)-mostShown, 0):] {
		w.WriteByte('\n')
		w.say("It matches this term of %s:", w.name(match.statement))
		w.show("    ", match.term)
		w.fate(match)
	}
	if len(matches) == 0 && best != nil {
		w.missed(*best)
	}
	return nil
}

func (w *inquiry) sightings(s *derive.Statement) []sighting {
	var found []sighting
	seen := map[*term.Term]bool{}
	collect := func(born int, whole *term.Term) {
		term.Walk(func(t *term.Term) bool {
			if seen[t] {
				return false
			}
			if seen[t] = true; t.Op() != term.List {
				found = append(found, sighting{statement: s, born: born, term: t})
			}
			return true
		}, whole)
	}
	collect(0, s.Formula)
	for i, step := range s.Steps[:min(len(s.Steps), mostSteps)] {
		collect(i+1, step.Whole(w.file.Model.Store, step.After))
	}
	return found
}

func (w *inquiry) explain(ctx context.Context, seen sighting) (*engine.Miss, error) {
	run, err := w.file.Translator.Run(ctx, seen.statement.Role)
	if err != nil {
		return nil, err
	}
	if w.rule.Contextual && len(seen.term.Free()) > 0 {
		known, _ := w.file.Translator.Knowledge(ctx) // Run has reported its error
		run = w.set.NewRun(w.file.Model.Store, engine.Options{Given: known, Flags: []string{string(seen.statement.Role)}, Scope: seen.term.Free()})
	}
	return run.Explain(ctx, w.rule, seen.term)
}

// fate tells what became of a term that the rule matches.
func (w *inquiry) fate(match sighting) {
	steps := match.statement.Steps
	for i := match.born; i < min(len(steps), mostSteps); i++ {
		step := steps[i]
		if step.Before != match.term && contains(step.Whole(w.file.Model.Store, step.After), match.term) {
			continue
		}
		by, part := "the result of an earlier occurrence", "it"
		if step.Rule != nil {
			by = step.Rule.Name + " (" + render.Where(step.Rule.Place()) + ")"
		}
		if step.Before != match.term && contains(match.term, step.Before) {
			part = "a part of it"
		} else if step.Before != match.term {
			part = "a term around it"
		}
		w.say("But %s rewrote %s first, in step %d (%s):", by, part, i+1, strings.Join(step.Strategies(), " > "))
		w.show("  - ", step.Before)
		w.show("  + ", step.After)
		if step.Before == match.term && step.Rule != nil && shareTable(step.Rule, w.rule) {
			w.say("To be tried first, add before = %q.", step.Rule.Name)
		}
		return
	}
	w.say("The term is still there at the end: from step %d on, the strategy never tries the rule in that place.", match.born+1)
}

func shareTable(a, b *engine.Rule) bool {
	return slices.ContainsFunc(a.Spec.Tables, func(table string) bool { return slices.Contains(b.Spec.Tables, table) })
}

func contains(whole, part *term.Term) (found bool) {
	term.Walk(func(t *term.Term) bool {
		found = found || t == part
		return !found && t.Size() > part.Size()
	}, whole)
	return found
}

func (w *inquiry) missed(nearest sighting) {
	miss := nearest.miss
	if head := w.rule.From.Op(); head != nil && nearest.term.Op() != head && miss.Subject == nearest.term {
		w.WriteByte('\n')
		w.say("The operator %s, which heads its pattern, never occurs.", head.Name)
		return
	}
	w.WriteByte('\n')
	w.say("The nearest miss is in %s, after %s:", w.name(nearest.statement), derive.Plural(nearest.born, "step"))
	w.show("    ", nearest.term)
	switch {
	case miss.Expression != "":
		w.say("The pattern matches, but this is false or has no result:")
		w.say("    %s", oneLine(miss.Expression))
	case miss.Pattern == nil:
		w.say("The pattern matches, but a variable that it binds would be free in the result.")
	case miss.Subject == nil && slices.Contains(w.rule.Given, miss.Pattern):
		w.say("The pattern matches, but no assumption matches")
		w.show("    ", miss.Pattern)
	case miss.Subject == nil:
		w.say("Nothing is left there to match")
		w.show("    ", miss.Pattern)
	case slices.ContainsFunc(miss.Bindings, func(b matcher.Binding) bool { return miss.Pattern.IsName() && b.Name == miss.Pattern.Name() }):
		w.show("The pattern wants "+miss.Pattern.Name()+" again, where the term has ", miss.Subject)
	default:
		w.show("The pattern wants  ", miss.Pattern)
		w.show("where the term has ", miss.Subject)
	}
	for _, binding := range miss.Bindings {
		values := make([]string, len(binding.Values))
		for i, value := range binding.Values {
			values[i] = value.String()
		}
		if binding.List {
			w.say("  with %s = [%s]", binding.Name, strings.Join(values, ", "))
		} else {
			w.say("  with %s = %s", binding.Name, strings.Join(values, ", "))
		}
	}
}
