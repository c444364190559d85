package verify

import (
	"context"
	"strings"
	"time"

	"rwx/engine"
	"rwx/internal/ruleset"
)

// Doubts names the changed rules that are not proved. A verdict is only as good as they are.
type Doubts struct{ Tested, Unchecked []string }

// GateTimeout is a prover's time for one problem when a user is waiting for something else.
const GateTimeout = time.Second

// Refusal lists the rules that are refuted.
type Refusal struct{ Results []Result }

func (r *Refusal) Error() string {
	var text strings.Builder
	for _, result := range r.Results {
		text.WriteString(result.String())
	}
	return text.String() + "nothing can be proved with a refuted rule: correct it, or switch it off with --disable"
}

// Gate verifies what differs from the embedded rules. Its error is a *Refusal, a *status.Panic or the context's.
func Gate(ctx context.Context, rules *ruleset.Rules, options Options) (Doubts, error) {
	var doubts Doubts
	if !rules.Custom {
		return doubts, nil
	}
	doubts.Unchecked = rearranged(rules)
	v, refusal := New(rules.Set, options), &Refusal{}
	for r := range v.All(ctx, Changed(rules, v.Items())) {
		switch {
		case r.Panic != nil:
			return doubts, r.Panic
		case r.Verdict == Refuted:
			refusal.Results = append(refusal.Results, r)
		case r.Verdict == Tested, r.Verdict == Proved && computes(rules.Set.Rule(r.Name)):
			doubts.Tested = append(doubts.Tested, r.Name)
		case r.Verdict == Unchecked:
			doubts.Unchecked = append(doubts.Unchecked, r.Name)
		}
	}
	if ctx.Err() == nil && len(refusal.Results) > 0 {
		return doubts, refusal
	}
	return doubts, ctx.Err()
}

// computes reports whether a rule has a guard or a `let` of the user's. Those can treat a case that was never drawn
// otherwise than the ones that were proved.
func computes(rule *engine.Rule) bool {
	return rule != nil && (rule.Spec.When != "" || len(rule.Spec.Let) > 0) && !sameRule(rule, ruleset.Default().Rule(rule.Name))
}
