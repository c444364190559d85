// Package prove decides the checks of models: it races attempts at a proof against the search for a counterexample.
package prove

import (
	"rwx/internal/finder"
	"rwx/internal/source"
	"rwx/internal/status"
)

// Verdict is what is known of a check.
type Verdict string

// The verdicts.
const (
	Proved      Verdict = "proved"
	Refuted     Verdict = "refuted"
	Unknown     Verdict = "unknown"
	Unsupported Verdict = "unsupported"
)

// Verdicts lists the verdicts.
var Verdicts = []Verdict{Proved, Refuted, Unknown, Unsupported}

// Code returns the exit code for the verdict.
func (v Verdict) Code() status.Code {
	switch v {
	case Proved:
		return status.OK
	case Refuted:
		return status.Refuted
	}
	return status.Undecided
}

// Result is the verdict on one check, with its evidence. Its JSON form is part of the command line's contract.
type Result struct {
	File     string  `json:"file"`
	Check    string  `json:"check"`
	Index    *int    `json:"index"` // nil for an assert that no check names
	Line     int     `json:"line"`
	Verdict  Verdict `json:"verdict"`
	Prover   string  `json:"prover,omitempty"`
	Encoding string  `json:"encoding,omitempty"`
	Seconds  float64 `json:"seconds"`
	Vacuous  bool    `json:"vacuous"`

	Attempt string   `json:"attempt,omitempty"`
	Facts   []string `json:"facts,omitzero"`   // those that the proof used; nil if a prover did not say
	Lemmas  []string `json:"lemmas,omitempty"` // the other checks that it used, directly or through one another
	// Invariant is what was guessed and proved on the way, in Alloy. It holds wherever the check's premises do.
	Invariant []string `json:"invariant,omitempty"`
	// TestedOnly names the user's own rules and lemmas that were tested, and not proved.
	TestedOnly []string `json:"testedOnly,omitempty"`

	Counterexample *finder.Counterexample `json:"counterexample,omitempty"`
	// ExpectsCounterexample is set by `expect 1`.
	ExpectsCounterexample bool `json:"expectsCounterexample,omitempty"`

	Reason   string   `json:"reason,omitempty"`
	Searched int      `json:"searched,omitempty"` // there is no counterexample up to this size
	Tried    []Trial  `json:"tried,omitempty"`
	Advice   []string `json:"advice,omitempty"`

	Warnings []string `json:"warnings,omitempty"`
	Kept     string   `json:"kept,omitempty"` // the folder that holds the evidence

	// Construct is what is unsupported.
	Construct *source.Error `json:"-"`
}

// Trial is how one prover fared on one attempt.
type Trial struct {
	Attempt  string  `json:"attempt"`
	Encoding string  `json:"encoding"`
	Prover   string  `json:"prover"`
	Outcome  string  `json:"outcome"`
	Detail   string  `json:"detail,omitempty"`
	Seconds  float64 `json:"seconds"`
}

// Item is one entry of a run's output: a result, a fault, or with neither a file that has no assertion.
type Item struct {
	File   string
	Result *Result
	Err    error
}

// Code returns the exit code for the item.
func (i Item) Code() status.Code {
	if i.Err == nil && i.Result != nil {
		return i.Result.Verdict.Code()
	}
	return status.Of(i.Err)
}
