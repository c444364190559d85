// Package agreement checks that translation keeps the value of each statement of a model, instance by instance.
package agreement

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sort"
	"strings"

	"rwx/engine"
	"rwx/internal/eval"
	"rwx/internal/instance"
	"rwx/internal/model"
	"rwx/internal/translate"
	"rwx/term"
)

// Route is a sequence of strategies. Its last result is compared with the Alloy statement.
type Route []string

func (r Route) String() string { return strings.Join(r, " ; ") }

// Trial is an instance to compare in.
type Trial struct {
	*instance.Instance
	// Conforms says that it meets the declarations, which the translation of a fact or a goal may assume.
	Conforms bool
}

// Tally counts comparisons.
type Tally struct {
	// Agreed counts, for each route and role, the comparisons in which both sides were false and true.
	Agreed map[string][2]int
	// Skipped counts, by reason, the statements that were not translated and the comparisons that had no answer.
	Skipped map[string]int
}

func (t Tally) String() string {
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(t.Agreed)) {
		fmt.Fprintf(&text, "%7d true, %7d false  %s\n", t.Agreed[name][1], t.Agreed[name][0], name)
	}
	for _, reason := range slices.Sorted(maps.Keys(t.Skipped)) {
		fmt.Fprintf(&text, "%7d skipped: %s\n", t.Skipped[reason], reason)
	}
	return text.String()
}

// Checker compares statements with their translations.
type Checker struct {
	Set    *engine.Set
	Routes []Route
	Budget int // of one evaluation
	Tally
}

// NewChecker returns a checker that has counted nothing.
func NewChecker(set *engine.Set, budget int, routes ...Route) *Checker {
	return &Checker{set, routes, budget, Tally{map[string][2]int{}, map[string]int{}}}
}

// statement is one that is being checked, with its value in each trial where it has one.
type statement struct {
	model.Statement
	role     translate.Role
	values   map[*instance.Instance]bool
	trials   []Trial
	temporal bool // its model is
}

// Check compares each declaration, fact and check by itself. It returns a fault for each statement and route that disagree.
// When the context ends, it counts the statements that are left as skipped.
func (c *Checker) Check(ctx context.Context, m *model.Model, trials []Trial) (faults []error) {
	conforming := slices.DeleteFunc(slices.Clone(trials), func(t Trial) bool { return !t.Conforms })
	var options engine.Options
	if len(conforming) == 0 {
		options.Given, conforming = []*term.Term{}, trials
	}
	translator := translate.New(c.Set, m, options)
	check := func(role translate.Role, written model.Statement, trials []Trial) {
		s := c.evaluate(ctx, statement{Statement: written, role: role, trials: trials, temporal: m.Temporal})
		for i := 0; i < len(c.Routes) && len(s.values) > 0; i++ {
			if err := c.follow(ctx, c.Routes[i], translator, m.Store, s); err != nil {
				faults = append(faults, fmt.Errorf("%s: %s %s, by %s: %w\nAlloy: %s%s",
					s.Pos, role, s.Label, c.Routes[i], err, s.Formula, c.blame(ctx, c.Routes[i], m, options, s)))
			}
		}
	}
	for _, goal := range m.Checks {
		check(translate.Goal, goal.Statement, conforming)
	}
	for _, fact := range m.Facts {
		check(translate.Fact, fact, conforming)
	}
	for _, declaration := range m.Declarations {
		check(translate.Declaration, declaration, trials)
	}
	return faults
}

func (c *Checker) evaluate(ctx context.Context, s statement) statement {
	s.values = map[*instance.Instance]bool{}
	for _, trial := range s.trials {
		holds, err := eval.NewAlloy(trial.Instance, eval.Options{Budget: c.Budget}).Holds(ctx, s.Formula)
		if err == nil {
			s.values[trial.Instance] = holds
		} else if _ = c.excuse("Alloy", err); ctx.Err() != nil {
			break
		}
	}
	return s
}

// excuse counts an error that is a reason to skip, and returns any other.
func (c *Checker) excuse(stage string, err error) error {
	_, unsupported := errors.AsType[*translate.Unsupported](err)
	_, limited := errors.AsType[*engine.LimitError](err)
	_, unanswered := errors.AsType[*eval.NoAnswer](err)
	switch {
	case errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled):
		c.Skipped["out of time"]++
	case unsupported:
		c.Skipped[stage+": unsupported"]++
	case limited:
		c.Skipped[stage+": over a limit"]++
	case unanswered:
		c.Skipped[stage+": no answer"]++
	default:
		return err
	}
	return nil
}

func (c *Checker) follow(ctx context.Context, route Route, translator *translate.Translator, store *term.Store, s statement) error {
	translated := s.Statement
	for _, name := range route {
		strategy, err := c.Set.Strategy(name)
		if err == nil {
			translated.Formula, err = translator.Apply(ctx, strategy, s.role, translated)
		}
		if err != nil {
			return c.excuse(route.String(), err)
		}
	}
	if err := c.judge(ctx, route, store, translated.Formula, s); err != nil {
		return fmt.Errorf("%w\nresult: %s", err, translated.Formula)
	}
	return nil
}

// judge compares one result with the statement.
func (c *Checker) judge(ctx context.Context, route Route, store *term.Store, result *term.Term, s statement) error {
	if route[0] != lassoStrategy && mentionsInstants(result) {
		c.Skipped[route.String()+": time is infinite"]++
		return nil
	}
	if calculates(result) {
		c.Skipped[route.String()+": arithmetic"]++
		return nil
	}
	program, err := eval.Compile(ctx, c.Set, store, result)
	if err == nil {
		err = c.compare(ctx, route, program, s)
	}
	return c.excuse(route.String(), err)
}

// blame traces a route that has gone wrong, and describes a step that turns a right formula into a wrong one.
func (c *Checker) blame(ctx context.Context, route Route, m *model.Model, options engine.Options, s statement) string {
	options.Trace = true
	run, err := translate.New(c.Set, m, options).Run(ctx, s.role)
	strategy, strategyErr := c.Set.Strategy(route.String())
	if err != nil || strategyErr != nil {
		return ""
	}
	_, _ = run.Apply(ctx, strategy, s.Formula) // the steps are kept even after an error
	steps, scratch := run.Steps(), NewChecker(c.Set, c.Budget)
	at := sort.Search(len(steps), func(i int) bool {
		err := scratch.judge(ctx, route, m.Store, steps[i].Whole(m.Store, steps[i].After), s)
		_, meaningless := errors.AsType[*eval.UnknownOperator](err)
		return err != nil && !meaningless
	})
	if at == len(steps) || steps[at].Rule == nil {
		return ""
	}
	return fmt.Sprintf("\nrule %s: %s\n  became %s", steps[at].Rule.Name, steps[at].Before, steps[at].After)
}

func (c *Checker) compare(ctx context.Context, route Route, program *eval.Program, s statement) error {
	for _, trial := range s.trials {
		want, known := s.values[trial.Instance]
		if !known {
			continue
		}
		in := trial.Instance
		if s.temporal {
			in = unrolled(in, s.Formula)
		}
		// A fact says that its Skolem symbols have values that make it true; a goal, that none make it false.
		sought := s.role != translate.Goal
		found, err := newSkolemSearch(program, in, c.Budget).finds(ctx, sought)
		if err != nil {
			if err = c.excuse(route.String(), err); err != nil || ctx.Err() != nil {
				return err
			}
			continue
		}
		if got := found == sought; got != want {
			return fmt.Errorf("it is %v, but %v after translation, in\n%s", want, got, trial.Instance)
		}
		c.count(fmt.Sprintf("%s, %s", route, s.role), want)
	}
	return nil
}

func (c *Checker) count(name string, value bool) {
	counts := c.Agreed[name]
	if value {
		counts[1]++
	} else {
		counts[0]++
	}
	c.Agreed[name] = counts
}

// calculates reports whether a formula has the operators between points and integers, which the evaluator lacks.
func calculates(formula *term.Term) (found bool) {
	term.Walk(func(t *term.Term) bool {
		found = found || t.Is("atomOf") || t.Is("intOf") || t.Is("sumOf")
		return !found
	}, formula)
	return found
}
