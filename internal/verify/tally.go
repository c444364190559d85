package verify

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"

	"rwx/internal/eval"
)

// tally sums up the searches for one rule.
type tally struct {
	*bench
	result *Result
	random *rand.Rand

	steps, exact int   // spent so far; the cases that were judged with no window
	obstacle     error // why a case had no answer
	shapeless    *Counterexample
}

// stepsOfRareStructures is spent on a rule that says something only in the few structures that meet a declaration.
const stepsOfRareStructures = 400_000

// test looks for a counterexample, records the outcome in the result, and returns the trials that it made.
func (b *bench) test(ctx context.Context, r *Result) (trials []*trial) {
	y := &tally{bench: b, result: r, random: b.random(1 << 8)}
	for t := range b.trials(ctx) {
		trials = append(trials, t)
		if y.search(ctx, t, roundsAfter(y.steps, r.Cases), true); r.Verdict == Refuted {
			return trials
		}
	}
	if b.uses("field") && r.Cases > 0 {
		for i := 0; y.steps < stepsOfRareStructures && r.Verdict != Refuted; i++ {
			y.search(ctx, trials[i%len(trials)], laterRounds, false)
		}
	}
	if r.Verdict != Refuted {
		y.conclude(len(trials))
	}
	return trials
}

func (y *tally) search(ctx context.Context, t *trial, rounds []round, isNew bool) {
	r := y.result
	s := &search{bench: y.bench, context: ctx, random: y.random, trial: t, rounds: rounds, patient: r.Cases == 0, whereTrue: !isNew}
	found, err := s.run()
	if y.steps += stepsOfSetUp; s.experiment != nil {
		y.steps += s.steps
	}
	if r.Structures += s.structures; s.structures > 0 && isNew {
		if r.Cases++; !s.inexact {
			y.exact++
		}
	}
	if _, illShaped := errors.AsType[*eval.ShapeError](err); illShaped {
		found, y.shapeless = s.selfPair(), cmp.Or(y.shapeless, s.lostShape())
	}
	if y.obstacle == nil || errors.Is(err, errInconclusive) {
		y.obstacle = err
	}
	if found != nil {
		r.Verdict, r.Counterexample = Refuted, found
	}
}

func (y *tally) conclude(trials int) {
	switch r := y.result; {
	case y.shapeless != nil:
		r.Verdict, r.Counterexample = Refuted, y.shapeless
	case y.exact > 0 || r.Cases > 0 && !errors.Is(y.obstacle, errInconclusive):
		r.Verdict = Tested
	case trials == 0:
		r.Verdict, r.Reason = Unchecked, cmp.Or(y.fault, errors.New("it applies to no term that was tried; give it an example")).Error()
	default:
		r.Verdict, r.Reason = Unchecked, cmp.Or(y.obstacle, errors.New("no structure that was tried meets its premises")).Error()
	}
}
