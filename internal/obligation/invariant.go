package obligation

import (
	"context"
	"slices"

	"rwx/internal/invariant"
	"rwx/internal/model"
	"rwx/internal/translate"
	"rwx/term"
)

// strengthened returns a builder whose goal proves this one's by way of a guessed invariant, or nil if there is no guess.
// The first attempt to ask does the guessing, for all.
func (b *Builder) strengthened(ctx context.Context, a *Attempt) (*Builder, error) {
	b.guessing.Lock()
	defer b.guessing.Unlock()
	if b.guessed {
		return b.stronger, nil
	}
	// The work is long, so it is done in the store of a builder that no other attempt uses.
	inner := New(b.set, &b.model, b.goal, b.limits)
	inner.Assume(b.lemmas...)
	goal, err := inner.guessGoal(ctx, a)
	if goal != nil {
		inner.goal.Formula, b.stronger = goal, inner
	}
	b.guessed = ctx.Err() == nil
	return b.stronger, err
}

// guessGoal makes the goal's premises facts, and returns the premise of the attempt's tactic for an invariant.
func (b *Builder) guessGoal(ctx context.Context, a *Attempt) (*term.Term, error) {
	store := b.model.Store
	run := b.run(string(translate.Fact), b.declared())
	goal, err := b.apply(ctx, run, a.Survey, b.goal.Formula)
	if err != nil {
		return nil, err
	}
	hypotheses, goal := sequent(goal)
	facts := slices.Concat(b.model.Facts, []model.Statement{{Label: b.goal.Label, Pos: b.goal.Pos, Formula: store.Apply("and", hypotheses...)}})
	given := b.declared()
	for i := range facts {
		if facts[i].Formula, err = b.apply(ctx, run, a.Survey, facts[i].Formula); err != nil {
			return nil, err
		}
		given = append(given, translate.Conjuncts(facts[i].Formula)...)
	}
	b.model.Facts = facts
	guess, err := invariant.Guess(ctx, b.set, &b.model, goal, b.limits)
	if guess == nil {
		return nil, err
	}
	b.invariant = invariant.Written(&b.model, guess)
	given = append(given, store.Apply("wanted", goal), store.Apply("guessed", guess))
	premises, err := b.premises(ctx, a.Invariants, given, nil, goal)
	if len(premises) == 0 {
		return nil, err
	}
	return premises[0], nil
}
