package derive

import (
	"fmt"
	"slices"

	"rwx/engine"
	"rwx/internal/source"
	"rwx/term"
)

const (
	// stepsOfFailure is how many steps are shown of a run that looped or passed a limit.
	stepsOfFailure = 200
	// mostReturns is how often a strategy may take its turn before it counts as part of a loop, not as a stage.
	mostReturns = 2
)

// Filter picks steps. The zero value picks all.
type Filter struct {
	Rules      []string // names of rules or tables
	Strategies []string
}

// Check reports a name that could never pick a step.
func (f Filter) Check(set *engine.Set) error {
	if len(f.Rules)+len(f.Strategies) == 0 {
		return nil
	}
	var rules, strategies []string
	for _, rule := range set.Rules() {
		rules = append(append(rules, rule.Name), rule.Spec.Tables...)
	}
	for _, definition := range set.Definitions() {
		if len(definition.Params) == 0 {
			strategies = append(strategies, definition.Name)
		}
	}
	for _, name := range f.Rules {
		if !slices.Contains(rules, name) {
			return fmt.Errorf("cannot trace %q: there is no such rule or table%s", name, source.Suggest(name, rules))
		}
	}
	for _, name := range f.Strategies {
		if !slices.Contains(strategies, name) {
			return fmt.Errorf("cannot trace %q: there is no such strategy without parameters%s", name, source.Suggest(name, strategies))
		}
	}
	return nil
}

// IsZero reports whether the filter picks every step.
func (f Filter) IsZero() bool { return len(f.Rules)+len(f.Strategies) == 0 }

func (f Filter) picks(step Step) bool {
	var names []string
	if step.Rule != nil {
		names = append([]string{step.Rule.Name}, step.Rule.Spec.Tables...)
	}
	return meets(f.Rules, names) && meets(f.Strategies, step.Path)
}

func meets(wanted, names []string) bool {
	return len(wanted) == 0 || slices.ContainsFunc(names, func(name string) bool { return slices.Contains(wanted, name) })
}

// Step is a rewrite with its place in the derivation.
type Step struct {
	engine.Step
	Number int      // from 1, before any filter
	Path   []string // the strategies that led to it
}

// Stage is the neighbouring steps of one strategy.
type Stage struct {
	Path   []string
	Steps  []Step
	Result *term.Term // the whole term after the stage
}

// Stages groups the steps that the filter picks. It also returns how many steps of a run that never ended are left out.
func (s Statement) Stages(store *term.Store, filter Filter) (stages []Stage, omitted int) {
	var steps []Step
	picked := 0
	for i, step := range s.Steps {
		if s.Fatal && picked == stepsOfFailure {
			omitted = len(s.Steps) - i
			break
		}
		if steps = append(steps, Step{step, i + 1, step.Strategies()}); filter.picks(steps[i]) {
			picked++
		}
	}
	for _, stage := range split(steps, 0) {
		last := stage.Steps[len(stage.Steps)-1]
		if stage.Steps = slices.DeleteFunc(stage.Steps, func(step Step) bool { return !filter.picks(step) }); len(stage.Steps) > 0 {
			stage.Result = last.Whole(store, last.After)
			stages = append(stages, stage)
		}
	}
	return stages, omitted
}

// split divides steps whose paths agree up to depth by the strategy that comes next.
func split(steps []Step, depth int) []Stage {
	if len(steps) == 0 {
		return nil
	}
	next := func(step Step) string {
		if depth < len(step.Path) {
			return step.Path[depth]
		}
		return ""
	}
	var parts [][]Step
	turns := map[string]int{}
	for start, end := 0, 1; start < len(steps); end++ {
		if end < len(steps) && next(steps[end]) == next(steps[start]) {
			continue
		}
		if turns[next(steps[start])]++; turns[next(steps[start])] > mostReturns {
			return []Stage{{Path: steps[0].Path[:depth], Steps: steps}}
		}
		parts, start = append(parts, steps[start:end:end]), end
	}
	var stages []Stage
	for _, part := range parts {
		if next(part[0]) == "" {
			stages = append(stages, Stage{Path: part[0].Path, Steps: part})
		} else {
			stages = append(stages, split(part, depth+1)...)
		}
	}
	return stages
}

// View is a step inside its surroundings, with the changed subterm in a term.Mark.
type View struct {
	Before, After *term.Term
	Whole         bool // nothing around the change is left out
}

// View shows the whole term if it has at most whole nodes beside the change, and otherwise at most near of them.
func (s Step) View(store *term.Store, whole, near int) View {
	was, is := store.Make(term.Mark, s.Before), store.Make(term.Mark, s.After)
	if max(was.Size(), is.Size()) > 2*whole {
		return View{was, is, false}
	}
	if _, fits := s.Near(store, was, whole); fits {
		near = whole
	}
	var view View
	view.Before, view.Whole = s.Near(store, was, near)
	view.After, _ = s.Near(store, is, near)
	return view
}
