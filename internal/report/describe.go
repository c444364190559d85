package report

import (
	"fmt"
	"strings"
	"unicode"

	"rwx/internal/prove"
	"rwx/internal/prover"
)

func place(r *prove.Result) string { return fmt.Sprintf("%s:%d", r.File, r.Line) }

func noAssertion(file string) string { return file + ": no assertion to prove" }

// headline returns the verdict with what qualifies it.
func headline(r *prove.Result) string {
	words := string(r.Verdict)
	if r.Vacuous {
		words += " vacuously"
	}
	if r.ExpectsCounterexample && r.Verdict == prove.Refuted {
		words += ", as expected"
	} else if r.ExpectsCounterexample && r.Verdict == prove.Proved {
		words += ", though `expect 1` promises a counterexample"
	}
	return words
}

// credit says who decided and how fast.
func credit(r *prove.Result) string {
	if r.Verdict == prove.Proved {
		return fmt.Sprintf("%s, %s, %.2f s", r.Prover, r.Encoding, r.Seconds)
	}
	return fmt.Sprintf("%.2f s", r.Seconds)
}

// evidence returns the lines that back a verdict.
func evidence(r *prove.Result) []string {
	var lines []string
	add := func(text string) { lines = append(lines, strings.Split(strings.TrimRight(text, "\n"), "\n")...) }
	switch {
	case r.Counterexample != nil:
		add(r.Counterexample.String())
	case r.Construct != nil:
		add(r.Construct.Detail())
	case r.Reason != "":
		add(r.Reason)
	}
	if len(r.Facts) > 0 {
		add("facts used: " + strings.Join(r.Facts, ", "))
	}
	if len(r.Lemmas) > 0 {
		add("lemmas used: " + strings.Join(r.Lemmas, ", "))
	}
	for _, formula := range r.Invariant {
		add("invariant: " + formula)
	}
	if len(r.TestedOnly) > 0 {
		add("with rules of your own that are not proved: " + strings.Join(r.TestedOnly, ", "))
	}
	for _, line := range trialLines(r.Tried) {
		add(line)
	}
	for _, advice := range r.Advice {
		add("next: " + advice)
	}
	if r.Kept != "" {
		add("kept in " + r.Kept)
	}
	return lines
}

// trialLines returns one line for each attempt: "tried direct (rl): e out of time, z3 gave up".
func trialLines(trials []prove.Trial) []string {
	var lines []string
	at := map[string]int{}
	for _, t := range trials {
		outcome := t.Prover + " " + t.Outcome
		if t.Outcome == string(prover.Failed) {
			outcome += " (" + t.Detail + ")"
		}
		if i, seen := at[t.Attempt]; seen {
			lines[i] += ", " + outcome
		} else {
			at[t.Attempt], lines = len(lines), append(lines, fmt.Sprintf("tried %s (%s): %s", t.Attempt, t.Encoding, outcome))
		}
	}
	return lines
}

// oneLine is harmless for a name, which must not pass for a line of the report.
func oneLine(text string) string { return strings.ReplaceAll(harmless(text), "\n", `\n`) }

// harmless keeps text from a model or a file name from steering the terminal.
func harmless(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
