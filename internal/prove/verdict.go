package prove

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"rwx/internal/finder/ground"
	"rwx/internal/model"
	"rwx/internal/problem"
	"rwx/internal/prover"
	"rwx/internal/source"
	"rwx/internal/status"
)

// Conflict says that two findings contradict each other, so that a rule, a prover or rwx is wrong.
type Conflict struct {
	Pos  source.Pos
	What string
}

func (c *Conflict) Error() string {
	return fmt.Sprintf("%s: internal error: %s.\nTrust no verdict of this run. A rule file, a prover or rwx itself is wrong: "+
		"run again with --keep DIR, and report what it holds.", c.Pos, c.What)
}

// Unwrap gives the error its exit code.
func (c *Conflict) Unwrap() error { return status.Internal }

func (c *contest) conclude(ctx context.Context, f findings) (*Result, error) {
	result := &Result{File: c.file, Check: c.check.Label, Line: c.check.Pos.Line, ExpectsCounterexample: c.check.ExpectsCounterexample}
	// A pointer into the contest would keep all its terms alive with the result.
	if index := c.check.Index; index != model.NoIndex {
		result.Index = &index
	}
	switch {
	case f.searchFault != nil:
		return nil, f.searchFault
	case f.proved && f.counterexample != nil:
		last := f.proofs[len(f.proofs)-1]
		return nil, &Conflict{c.check.Pos, fmt.Sprintf("%s was both proved (by %s, attempt %s) and refuted", c.check.Label, last.prover, last.attempt.Name)}
	case f.proved:
		last := f.proofs[len(f.proofs)-1]
		result.Verdict, result.Prover, result.Encoding, result.Attempt = Proved, last.prover.Name, last.attempt.Encoding, last.attempt.Name
		result.Facts, result.TestedOnly, result.Warnings = factsUsed(f.proofs), c.TestedOnly, failuresOf(f.trials)
		result.Lemmas, result.Invariant = lemmasUsed(f.proofs), last.problem.Invariant
		c.library.addProof(c.check.Statement, c.lasting(f.proofs))
		if err := c.judgeVacuity(ctx, result); err != nil {
			return nil, err
		}
	case f.counterexample != nil:
		c.library.addRefutation(c.check.Statement)
		result.Verdict, result.Prover, result.Encoding, result.Counterexample = Refuted, prover.BuiltinName, "rl", f.counterexample
	case f.isBlocked():
		obstacle := f.obstacles[0]
		result.Verdict, result.Construct, result.Searched = Unsupported, obstacle.Located(), f.searched
		result.Reason = fmt.Sprintf("%s: %s", obstacle.Pos, obstacle.Construct)
	default:
		result.Verdict, result.Searched, result.Tried = Unknown, f.searched, f.trials
		result.Reason, result.Advice = c.explain(f), c.advise(f)
	}
	return result, nil
}

// factsUsed returns the labels of the facts that some proofs used, or nil if one of them does not say.
func factsUsed(proofs []exchange) []string {
	labels := []string{}
	for _, proof := range proofs {
		if !proof.answer.Traced {
			return nil
		}
		for _, i := range proof.answer.Used {
			if used := proof.problem.Assumptions[i]; used.Origin == problem.Fact {
				labels = append(labels, used.Label)
			}
		}
	}
	slices.Sort(labels)
	return slices.Compact(labels)
}

// failuresOf says once for each prover that it went wrong.
func failuresOf(trials []Trial) []string {
	var failures, provers []string
	for _, t := range trials {
		if t.Outcome == string(prover.Failed) && !slices.Contains(provers, t.Prover) {
			failures, provers = append(failures, fmt.Sprintf("attempt %s with %s failed: %s", t.Attempt, t.Prover, t.Detail)), append(provers, t.Prover)
		}
	}
	return failures
}

func (c *contest) timedOut() bool { return c.lease.Elapsed() >= c.Timeout }

func (c *contest) explain(f findings) string {
	var provers []string
	for _, t := range f.trials {
		if name, _, _ := strings.Cut(t.Prover, "/"); !slices.Contains(provers, name) {
			provers = append(provers, name)
		}
	}
	reason := "no proof"
	if c.timedOut() {
		reason += " within " + c.Timeout.String()
	}
	if len(provers) > 0 {
		reason += fmt.Sprintf(" (%s with %s)", Plural(len(f.trials), "attempt"), strings.Join(provers, ", "))
	}
	if f.searched > 0 {
		reason += fmt.Sprintf(", and no counterexample up to size %d", f.searched)
		if c.model.Temporal {
			reason += fmt.Sprintf(" and %d states", ground.StatesPerAtom*f.searched)
		}
	} else {
		reason += ", and no counterexample was found"
	}
	if f.searchNote != "" {
		reason += "; the search for one stopped: " + f.searchNote
	}
	return reason
}

func (c *contest) advise(f findings) []string {
	var advice []string
	if c.timedOut() {
		advice = append(advice, fmt.Sprintf("allow more time: --timeout %gs", seconds(max(6*c.Timeout, referenceBudget))))
	}
	if len(c.Provers) > 0 || len(c.Encodings) > 0 {
		advice = append(advice, "let all provers and encodings race: leave out --prover and --encoding")
	} else if hint := c.Catalog.InstallHint(1); hint != "" {
		advice = append(advice, "install another prover: "+hint)
	}
	if f.searched > 0 {
		advice = append(advice, "assert a smaller step or a stronger invariant: once it is proved, it is a lemma for this check")
	}
	if c.Keep == "" && len(f.trials) > 0 {
		advice = append(advice, "see what the provers were asked: --keep DIR")
	}
	return advice
}

// Plural returns a count with its noun.
func Plural(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}
