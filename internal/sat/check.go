package sat

import (
	"context"
	"errors"
	"slices"
)

// ErrBadCertificate says that lemmas do not refute the clauses.
var ErrBadCertificate = errors.New("the SAT solver's certificate does not check")

// Step derives a clause: if all its literals were false, unit propagation over the premises would reach a conflict.
// A premise is a position among the clauses, which the steps' own clauses follow.
type Step struct {
	Clause   []Lit
	Premises []int
}

// Refutation is a checked proof that clauses have no model.
type Refutation struct {
	Core  []int        // the positions of the clauses that it needs, in order
	Steps map[int]Step // those that it needs, by position; the last derives the empty clause
}

// Check verifies that each lemma, and then the empty clause, follows by unit propagation from what comes before.
// It shares no code with the solver. gophersat's own checker accepts a certificate that stops short of the empty clause.
func Check(ctx context.Context, clauses, lemmas CNF) (*Refutation, error) {
	vars := max(clauses.Vars, lemmas.Vars)
	c := &checker{watches: make([][]int, 2*vars), holds: make([]bool, 2*vars), reasons: make([]int, vars), seen: make([]int, vars), conflict: noClause}
	for clause := range clauses.Clauses() {
		c.add(clause)
	}
	inputs := len(c.clauses)
	var steps []Step
	for _, lemma := range append(slices.Collect(lemmas.Clauses()), nil) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if c.conflict != noClause {
			lemma = nil
		}
		premises, follows := c.derive(lemma)
		if !follows {
			return nil, ErrBadCertificate
		}
		steps = append(steps, Step{lemma, premises})
		if len(lemma) == 0 {
			break
		}
		c.add(lemma)
	}
	return trim(inputs, steps), nil
}

func trim(inputs int, steps []Step) *Refutation {
	needed := make([]bool, inputs+len(steps))
	needed[len(needed)-1] = true
	refutation := &Refutation{Steps: map[int]Step{}}
	for i, step := range slices.Backward(steps) {
		if needed[inputs+i] {
			refutation.Steps[inputs+i] = step
			for _, premise := range step.Premises {
				needed[premise] = true
			}
		}
	}
	for position, isNeeded := range needed[:inputs] {
		if isNeeded {
			refutation.Core = append(refutation.Core, position)
		}
	}
	return refutation
}

const noClause = -1

// checker propagates units with two watched literals, which are the first two of each clause.
type checker struct {
	clauses  [][]Lit
	watches  [][]int // by literal
	holds    []bool  // by literal
	reasons  []int   // by variable
	trail    []Lit
	conflict int // a clause that is false under no assumption
	seen     []int
	stamp    int
}

func (c *checker) assign(l Lit, reason int) {
	c.holds[l], c.reasons[l.Var()] = true, reason
	c.trail = append(c.trail, l)
}

func (c *checker) add(lits []Lit) {
	clause, position := slices.Clone(lits), len(c.clauses)
	c.clauses = append(c.clauses, clause)
	open := 0
	for i, l := range clause {
		if !c.holds[l.Not()] {
			clause[open], clause[i] = l, clause[open]
			open++
		}
	}
	switch {
	case c.conflict != noClause:
	case open == 0:
		c.conflict = position
	case open > 1:
		c.watches[clause[0]] = append(c.watches[clause[0]], position)
		c.watches[clause[1]] = append(c.watches[clause[1]], position)
	case !c.holds[clause[0]]:
		c.assign(clause[0], position)
		c.conflict = c.propagate(len(c.trail) - 1)
	}
}

// propagate returns a clause that has become false, or noClause.
func (c *checker) propagate(from int) int {
	for ; from < len(c.trail); from++ {
		falsified := c.trail[from].Not()
		watching, kept := c.watches[falsified], c.watches[falsified][:0]
		for i, position := range watching {
			if c.rewatch(position, falsified) {
				continue
			}
			kept = append(kept, position)
			if other := c.clauses[position][0]; c.holds[other.Not()] {
				c.watches[falsified] = append(kept, watching[i+1:]...)
				return position
			} else if !c.holds[other] {
				c.assign(other, position)
			}
		}
		c.watches[falsified] = kept
	}
	return noClause
}

// rewatch moves a clause's watch off a false literal, if it must and can. The other watched literal ends up first.
func (c *checker) rewatch(position int, falsified Lit) bool {
	clause := c.clauses[position]
	if clause[0] == falsified {
		clause[0], clause[1] = clause[1], clause[0]
	}
	for i := 2; i < len(clause) && !c.holds[clause[0]]; i++ {
		if !c.holds[clause[i].Not()] {
			clause[1], clause[i] = clause[i], clause[1]
			c.watches[clause[1]] = append(c.watches[clause[1]], position)
			return true
		}
	}
	return false
}

func (c *checker) derive(lemma []Lit) (premises []int, follows bool) {
	if c.conflict != noClause {
		return c.explain(c.conflict), true
	}
	if at := slices.IndexFunc(lemma, func(l Lit) bool { return c.holds[l] }); at >= 0 {
		return c.explain(c.reasons[lemma[at].Var()]), true
	}
	start := len(c.trail)
	for _, l := range lemma {
		if !c.holds[l.Not()] {
			c.assign(l.Not(), noClause)
		}
	}
	if conflict := c.propagate(start); conflict != noClause {
		premises, follows = c.explain(conflict), true
	}
	for _, l := range c.trail[start:] {
		c.holds[l] = false
	}
	c.trail = c.trail[:start]
	return premises, follows
}

// explain returns a clause with all those that gave its variables their values.
func (c *checker) explain(position int) []int {
	c.stamp++
	premises := []int{position}
	for i := 0; i < len(premises); i++ {
		for _, l := range c.clauses[premises[i]] {
			if reason := c.reasons[l.Var()]; c.seen[l.Var()] != c.stamp && reason != noClause && reason != premises[i] {
				premises = append(premises, reason)
			}
			c.seen[l.Var()] = c.stamp
		}
	}
	slices.Sort(premises)
	return premises
}
