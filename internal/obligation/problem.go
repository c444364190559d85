package obligation

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"rwx/engine"
	"rwx/internal/problem"
	"rwx/internal/translate"
	"rwx/term"
)

// problem opens a goal, picks the assumptions, adds the instances of the laws, and finishes them all.
func (b *Builder) problem(ctx context.Context, a *Attempt, p *preparation, goal *term.Term) (*problem.Problem, error) {
	goal, err := b.opened(ctx, a, p, goal)
	if err != nil {
		return nil, err
	}
	hypotheses, conclusion := sequent(goal)
	assumptions := p.assumptions
	if a.Relevance > 0 {
		assumptions = relevant(assumptions, goal, a.Relevance)
	}
	run := b.run("law", slices.Concat(p.known, formulasOf(assumptions), hypotheses))
	laws, err := b.instances(ctx, run, a.Laws, append(formulasOf(assumptions), goal))
	if err != nil {
		return nil, err
	}
	goalLaws, err := b.instances(ctx, run, a.GoalLaws, []*term.Term{goal})
	if err != nil {
		return nil, err
	}
	if assumptions, err = b.kept(ctx, run, a, assumptions); err != nil {
		return nil, err
	}
	assumptions = slices.Concat(assumptions, laws, goalLaws)
	if a.Separate {
		goal = conclusion
		for _, hypothesis := range hypotheses {
			assumptions = append(assumptions, problem.Assumption{Label: b.goal.Label, Origin: problem.Hypothesis, Formula: hypothesis})
		}
	}
	return b.finish(ctx, a, p, assumptions, goal)
}

// kept returns the assumptions on which the attempt's strategy `omit` fails.
func (b *Builder) kept(ctx context.Context, run *engine.Run, a *Attempt, assumptions []problem.Assumption) ([]problem.Assumption, error) {
	if a.Omit == "" {
		return assumptions, nil
	}
	var kept []problem.Assumption
	for _, assumption := range assumptions {
		if _, err := b.apply(ctx, run, a.Omit, assumption.Formula); errors.Is(err, engine.ErrFailed) {
			kept = append(kept, assumption)
		} else if err != nil {
			return nil, err
		}
	}
	return kept, nil
}

type openKey struct {
	strategy string
	goal     *term.Term
}

// opened keeps its results, so that a goal gets the same fresh constants each time and its problems can be told equal.
func (b *Builder) opened(ctx context.Context, a *Attempt, p *preparation, goal *term.Term) (*term.Term, error) {
	key := openKey{a.Open, goal}
	if known := p.opened[key]; known != nil {
		return known, nil
	}
	result, err := b.apply(ctx, p.goals, a.Open, goal)
	if err != nil {
		return nil, err
	}
	// A free variable would be read as universal in each hypothesis by itself.
	if free := result.Free(); len(free) > 0 {
		return nil, fmt.Errorf("attempt %s leaves the variable %s free in the goal", a.Name, free[0])
	}
	p.opened[key] = result
	return result, nil
}

// sequent takes the premises off a closed goal.
func sequent(goal *term.Term) (hypotheses []*term.Term, conclusion *term.Term) {
	for goal.Is("implies") {
		hypotheses, goal = append(hypotheses, translate.Conjuncts(goal.Arg(0))...), goal.Arg(1)
	}
	return hypotheses, goal
}

func (b *Builder) finish(ctx context.Context, a *Attempt, p *preparation, assumptions []problem.Assumption, goal *term.Term) (*problem.Problem, error) {
	goal, err := b.apply(ctx, p.finisher, a.Finish, goal)
	if err != nil {
		return nil, err
	}
	result := &problem.Problem{Encoding: a.Encoding, Goal: goal, Invariant: b.invariant}
	seen := map[uint64][]*term.Term{}
	for _, assumption := range assumptions {
		finished, err := b.apply(ctx, p.finisher, a.Finish, assumption.Formula)
		if err != nil {
			return nil, err
		}
		for _, part := range translate.Conjuncts(finished) {
			if !slices.ContainsFunc(seen[part.Hash()], func(other *term.Term) bool { return b.model.Store.Equal(part, other) }) {
				seen[part.Hash()], assumption.Formula = append(seen[part.Hash()], part), part
				result.Assumptions = append(result.Assumptions, assumption)
			}
		}
	}
	return result, nil
}
