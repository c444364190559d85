// Package problem is what a prover is asked: first-order assumptions and a goal.
package problem

import "rwx/term"

// Origin says where an assumption comes from.
type Origin string

// The origins.
const (
	Declaration Origin = "declaration"
	Fact        Origin = "fact"
	Law         Origin = "law"        // an axiom or lemma of the rule files, or an instance of one
	Lemma       Origin = "lemma"      // something about this model that has been proved
	Hypothesis  Origin = "hypothesis" // a premise of the assertion
)

// Assumption is a formula that holds for all values of its free variables.
type Assumption struct {
	Label   string // need not be unique
	Origin  Origin
	Formula *term.Term
}

// Problem asks whether the goal follows from the assumptions.
//
// Its formulas are unsorted first-order logic: the connectives, forall and exists, and the operators of
// rules/firstorder.toml. `R == S` is equality. Any other operator is a function or predicate of its own,
// one for each choice of its number arguments, and a bare symbol is a constant.
type Problem struct {
	Encoding    string // "fa" or "rl"
	Assumptions []Assumption
	Goal        *term.Term // closed
	// Invariant is, in Alloy, the guess that the goal helps to prove or to use, if there is one.
	Invariant []string
}
