package herbrand

import (
	"math"
	"slices"
)

// reach says which terms the instances that a plan finds may have.
type reach int

const (
	existing reach = iota // only those that exist
	creative              // new ones in the positive literals
	// New ones in the negative literals too, which are then ignored. Without it,
	// "P holds of everything" would never meet ~P(f(X)).
	speculative
	reaches
)

// plan is a query for the instances of a clause that a candidate makes false. It works on
// registers: the clause's variables, and then one for each term that must exist.
type plan struct {
	*clause
	reach     reach
	registers int
	steps     []step
	open      []*pattern // the terms of an instance that may not exist yet
}

// step does one of three things, by which of its first fields is set.
type step struct {
	scan    *symbol  // runs through the rows of a symbol that agree with the registers so far
	refute  *pattern // goes on only if the atom is false
	columns []int    // the registers of a scan, or else the one that runs through the domain
	binds   []bool   // by column: the step gives the register its value
	key     int      // a column whose register has a value beforehand, or -1
	lookup  bool     // all the arguments have
}

func isApplication(p *pattern) bool { return len(p.args) > 0 }

func hasApplication(l literal) bool { return slices.ContainsFunc(l.atom.args, isApplication) }

// plansFor returns the plans that a clause needs, by their reach.
func plansFor(clauses []*clause) (plans [reaches][]*plan) {
	for _, c := range clauses {
		for r := range reaches {
			needed := r == existing || slices.ContainsFunc(c.literals, func(l literal) bool {
				return hasApplication(l) && l.negated == (r == speculative)
			})
			if needed && c.variables > 0 {
				plans[r] = append(plans[r], newPlan(c, r, 0))
			}
		}
	}
	return plans
}

// newPlan takes the number of variables, from the first, whose values will be given.
func newPlan(c *clause, r reach, given int) *plan {
	p := &plan{clause: c, reach: r, registers: c.variables}
	var scans []step
	var positives []*pattern
	for _, l := range c.literals {
		switch {
		case !l.negated && r == existing:
			atom := &pattern{symbol: l.atom.symbol}
			for _, arg := range l.atom.args {
				atom.args = append(atom.args, &pattern{variable: p.register(&scans, arg)})
			}
			positives = append(positives, atom)
		case !l.negated:
			positives = append(positives, l.atom)
			p.open = append(p.open, l.atom.args...)
		case r == speculative && hasApplication(l):
			p.open = append(p.open, l.atom.args...)
		case l.atom.symbol == equals:
			left, right := l.atom.args[0], l.atom.args[1]
			if right.symbol == nil {
				left, right = right, left
			}
			p.flatten(&scans, right, p.register(&scans, left))
		default:
			p.flatten(&scans, l.atom)
		}
	}
	p.open = slices.DeleteFunc(p.open, func(t *pattern) bool { return !isApplication(t) })
	p.order(scans, positives, given)
	return p
}

// flatten adds the scans that match an atom, or a term whose value is in a register.
func (p *plan) flatten(scans *[]step, t *pattern, value ...int) {
	var columns []int
	for _, arg := range t.args {
		columns = append(columns, p.register(scans, arg))
	}
	*scans = append(*scans, step{scan: t.symbol, columns: append(columns, value...)})
}

func (p *plan) register(scans *[]step, t *pattern) int {
	if t.symbol == nil {
		return t.variable
	}
	register := p.registers
	p.registers++
	p.flatten(scans, t, register)
	return register
}

// order puts first the scans that have the least freedom, and tests each positive literal as soon as it can.
func (p *plan) order(scans []step, positives []*pattern, given int) {
	bound := append(slices.Repeat([]bool{true}, given), make([]bool, p.registers-given)...)
	for {
		positives = slices.DeleteFunc(positives, func(atom *pattern) bool {
			ready := !slices.ContainsFunc(atom.variables(nil), func(variable int) bool { return !bound[variable] })
			if ready {
				p.steps = append(p.steps, step{refute: atom})
			}
			return ready
		})
		if len(scans) > 0 {
			best := 0
			for i, scan := range scans {
				if scan.freedom(bound) < scans[best].freedom(bound) {
					best = i
				}
			}
			p.steps = append(p.steps, scans[best].after(bound))
			scans = slices.Delete(scans, best, best+1)
		} else if free := slices.Index(bound, false); free >= 0 {
			p.steps = append(p.steps, step{columns: []int{free}}.after(bound))
		} else {
			return
		}
	}
}

func (s step) arguments() []int {
	if s.scan == nil || s.scan.predicate {
		return s.columns
	}
	return s.columns[:len(s.columns)-1]
}

// freedom ranks a scan by how many rows it is likely to yield.
func (s step) freedom(bound []bool) int {
	unknown := 0
	for _, register := range s.arguments() {
		if !bound[register] {
			unknown++
		}
	}
	switch {
	case unknown == 0:
		return 0
	case slices.ContainsFunc(s.columns, func(register int) bool { return bound[register] }):
		return unknown
	}
	return math.MaxInt - unknown
}

// after fits a step to the registers that have values, and notes those that it gives one.
func (s step) after(bound []bool) step {
	s.lookup = s.freedom(bound) == 0
	s.key = slices.IndexFunc(s.columns, func(register int) bool { return bound[register] })
	for _, register := range s.columns {
		s.binds, bound[register] = append(s.binds, !bound[register]), true
	}
	return s
}
