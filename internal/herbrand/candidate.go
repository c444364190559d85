package herbrand

import (
	"slices"

	"rwx/internal/sat"
)

// candidate is a model of the ground clauses, read as an interpretation: its elements are the classes of
// the terms, a predicate holds only of its true atoms, and a function has no value where it has no term.
type candidate struct {
	*congruence
	truth   sat.Model
	facts   table   // the true atoms, by their classes
	rows    [][]ref // by symbol: its true atoms or its terms, one for each tuple of classes
	domain  []ref
	columns map[column]map[ref][]ref
}

// column is an argument of a symbol, or after those the value of a function.
type column struct {
	symbol   *symbol
	position int
}

func newCandidate(g *grounding, symbols int) *candidate {
	truth, atoms := g.supported()
	m := &candidate{congruence: newCongruence(g, atoms), truth: truth, rows: make([][]ref, symbols), columns: map[column]map[ref][]ref{}}
	var classes []ref
	for _, atom := range atoms {
		n := g.nodes[atom]
		if classes = m.classes(classes[:0], n.args); n.symbol != equals && m.facts.get(n.symbol, classes) == missing {
			m.facts.put(n.symbol, classes, atom)
			m.rows[n.symbol.id] = append(m.rows[n.symbol.id], atom)
		}
	}
	for _, term := range g.terms {
		n := g.nodes[term]
		if classes = m.classes(classes[:0], n.args); m.overlay.count == 0 && slices.Equal(classes, n.args) || m.lookup(n.symbol, classes) == term {
			m.rows[n.symbol.id] = append(m.rows[n.symbol.id], term)
		}
		if m.class(term) == term {
			m.domain = append(m.domain, term)
		}
	}
	return m
}

// cell returns the class in one column of a row.
func (m *candidate) cell(row ref, position int) ref {
	if args := m.nodes[row].args; position < len(args) {
		return m.class(args[position])
	}
	return m.class(row)
}

func (m *candidate) rowsWith(c column, class ref) []ref {
	index := m.columns[c]
	if index == nil {
		index = map[ref][]ref{}
		for _, row := range m.rows[c.symbol.id] {
			cell := m.cell(row, c.position)
			index[cell] = append(index[cell], row)
		}
		m.columns[c] = index
	}
	return index[class]
}

// violatedEqualities returns the laws of equality that the model breaks: an atom is false, though it is equal to a true one.
func (m *candidate) violatedEqualities() (lemmas [][]sat.Lit) {
	if len(m.domain) == len(m.terms) {
		return nil
	}
	var classes []ref
	for variable, atom := range m.atoms {
		if m.truth[variable] || len(m.negativeIn[variable]) == 0 {
			continue
		}
		n := m.nodes[atom]
		classes = m.classes(classes[:0], n.args)
		if n.symbol == equals && classes[0] == classes[1] {
			e := explanation{lits: []sat.Lit{m.literalOf(atom)}}
			m.explain(&e, n.args[0], n.args[1])
			lemmas = append(lemmas, e.lits)
		} else if twin := m.facts.get(n.symbol, classes); twin != missing {
			e := explanation{lits: []sat.Lit{m.literalOf(atom), m.literalOf(twin).Not()}}
			m.explainArguments(&e, atom, twin)
			lemmas = append(lemmas, e.lits)
		}
	}
	return lemmas
}
