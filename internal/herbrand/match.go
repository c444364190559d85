package herbrand

import (
	"context"
	"slices"

	"rwx/internal/process"
)

// maxViolations is how many instances of one clause a round may add.
const maxViolations = 256

// maxSpeculation is the last generation of terms that are made though no candidate calls for them.
const maxSpeculation = 2

// violation is an instance that a candidate makes false.
type violation struct {
	clause *clause
	values []ref
	// generation is that of the terms which it would make, or 0 if it makes none.
	generation int
}

// matcher finds the violations of the lowest generation.
type matcher struct {
	*candidate
	ctx  context.Context
	err  error
	work int

	found  []violation
	lowest int

	plan      *plan
	registers []ref
	quota     int

	inner *matcher      // answers witness queries
	query *witnessQuery // that it is answering
}

func newMatcher(ctx context.Context, c *candidate) *matcher {
	return &matcher{candidate: c, ctx: ctx, inner: &matcher{candidate: c, ctx: ctx}}
}

func (m *matcher) search(p *plan) {
	if slices.ContainsFunc(p.steps, func(s step) bool { return s.scan != nil && len(m.rows[s.scan.id]) == 0 }) {
		return
	}
	m.plan, m.quota, m.registers = p, maxViolations, slices.Grow(m.registers[:0], p.registers)[:p.registers]
	m.run(p.steps)
}

// run reports whether to go on.
func (m *matcher) run(steps []step) bool {
	if m.work++; m.work%(1<<14) == 0 && m.err == nil {
		m.err = process.Yield(m.ctx)
	}
	if m.err != nil {
		return false
	} else if len(steps) == 0 {
		return m.record()
	}
	s := &steps[0]
	if s.refute != nil {
		return m.holds(s.refute) || m.run(steps[1:])
	}
	var single [1]ref
	for _, row := range m.choices(s, single[:0]) {
		if m.bind(s, row) && !m.run(steps[1:]) {
			return false
		}
	}
	return true
}

func (m *matcher) choices(s *step, single []ref) []ref {
	switch {
	case s.scan == nil:
		return m.domain
	case s.lookup:
		classes := make([]ref, 0, 8)
		for _, register := range s.arguments() {
			classes = append(classes, m.registers[register])
		}
		if row := m.row(s.scan, classes); row != missing {
			return append(single, row)
		}
		return nil
	case s.key >= 0:
		return m.rowsWith(column{s.scan, s.key}, m.registers[s.columns[s.key]])
	}
	return m.rows[s.scan.id]
}

func (m *matcher) row(s *symbol, classes []ref) ref {
	if s.predicate {
		return m.facts.get(s, classes)
	}
	return m.lookup(s, classes)
}

func (m *matcher) bind(s *step, row ref) bool {
	if s.scan == nil {
		m.registers[s.columns[0]] = row
		return true
	}
	for i, register := range s.columns {
		if cell := m.cell(row, i); s.binds[i] {
			m.registers[register] = cell
		} else if m.registers[register] != cell {
			return false
		}
	}
	return true
}

// value returns the class of a term or the row of an atom, if it has one.
func (m *matcher) value(p *pattern) ref {
	if p.symbol == nil {
		return m.registers[p.variable]
	}
	classes := make([]ref, 0, 8)
	for _, arg := range p.args {
		if classes = append(classes, m.value(arg)); classes[len(classes)-1] == missing {
			return missing
		}
	}
	row := m.row(p.symbol, classes)
	if row == missing {
		return missing
	}
	return m.class(row)
}

func (m *matcher) holds(atom *pattern) bool {
	if atom.symbol != equals {
		return m.value(atom) != missing
	}
	left, right := m.value(atom.args[0]), m.value(atom.args[1])
	return left == right && (left != missing || m.sameTerm(atom.args[0], atom.args[1]))
}

// sameTerm compares terms that may have no class yet.
func (m *matcher) sameTerm(p, q *pattern) bool {
	if left, right := m.value(p), m.value(q); left != missing || right != missing {
		return left == right
	}
	return p.symbol == q.symbol && slices.EqualFunc(p.args, q.args, m.sameTerm)
}

// generation returns that of the terms which the instance in the registers would make.
func (m *matcher) generation() int {
	generation := 0
	for _, t := range m.plan.open {
		if m.value(t) == missing {
			generation = max(generation, m.depth(t))
		}
	}
	return generation
}

func (m *matcher) depth(p *pattern) int {
	if class := m.value(p); class != missing {
		return m.nodes[class].generation
	}
	deepest := 0
	for _, arg := range p.args {
		deepest = max(deepest, m.depth(arg))
	}
	return deepest + 1
}

func (m *matcher) record() bool {
	if m.query != nil {
		return !m.satisfies(m.query.rest)
	}
	generation := m.generation()
	switch {
	case len(m.found) > 0 && (generation > m.lowest || generation == m.lowest && m.quota == 0):
		return true
	case m.plan.reach == speculative && (generation == 0 || generation > maxSpeculation), slices.ContainsFunc(m.plan.open, m.isWitnessed):
		return true
	}
	if len(m.found) == 0 || generation < m.lowest {
		m.found, m.lowest, m.quota = m.found[:0], generation, maxViolations
	}
	m.quota--
	m.found = append(m.found, violation{m.plan.clause, slices.Clone(m.registers[:m.plan.variables]), generation})
	return m.quota > 0 || m.lowest > 0
}
