package invariant

import (
	"slices"
	"strings"

	"rwx/internal/model"
	"rwx/term"
)

// distinct stands for the feature of a literal that says that two variables differ.
const distinct = -1

// literal says that a feature has, or lacks, a row of variables. A variable is named by an atom of the state that it came from.
type literal struct {
	feature int
	row     row
	width   int
	holds   bool
}

func (l literal) variables() []int {
	return slices.DeleteFunc(slices.Clone(l.row[:l.width]), func(v int) bool { return v == open })
}

func (l literal) mentions(variable int) bool { return slices.Contains(l.row[:l.width], variable) }

// trueIn evaluates the literal under an assignment, which is indexed by variable.
func (l literal) trueIn(s *snapshot, assignment []int) bool {
	r := l.row
	for i, v := range r[:l.width] {
		if v != open {
			r[i] = assignment[v]
		}
	}
	if l.feature == distinct {
		return r[0] != r[1]
	}
	return s.rows[l.feature][r] == l.holds
}

// cube is a pattern of states: those in which some values of the variables make all its literals true.
// An invariant says that no state fits a cube.
type cube struct {
	literals []literal
	sorts    []*model.Signature // by variable
	reason   *snapshot          // the state that it was made to rule out
}

func (c cube) variables() []int {
	var variables []int
	for _, l := range c.literals {
		for _, v := range l.variables() {
			if !slices.Contains(variables, v) {
				variables = append(variables, v)
			}
		}
	}
	return variables
}

// fitter finds values for a cube's variables. It tests each literal as soon as its variables have theirs.
type fitter struct {
	sorts      []*model.Signature
	variables  []int
	ready      [][]literal // by the number of variables that have a value
	assignment []int
}

func (c cube) fitter() *fitter {
	f := &fitter{sorts: c.sorts, variables: c.variables(), assignment: make([]int, len(c.sorts))}
	f.ready = make([][]literal, len(f.variables)+1)
	for _, l := range c.literals {
		needed := 0
		for _, v := range l.variables() {
			needed = max(needed, slices.Index(f.variables, v)+1)
		}
		f.ready[needed] = append(f.ready[needed], l)
	}
	return f
}

func (f *fitter) fits(s *snapshot) bool { return f.extend(s, 0) }

func (f *fitter) extend(s *snapshot, assigned int) bool {
	for _, l := range f.ready[assigned] {
		if !l.trueIn(s, f.assignment) {
			return false
		}
	}
	if assigned == len(f.variables) {
		return true
	}
	v := f.variables[assigned]
	for _, f.assignment[v] = range s.atoms[f.sorts[v]] {
		if f.extend(s, assigned+1) {
			return true
		}
	}
	return false
}

// diagram returns all that the vocabulary can say of a state, the literals that make the best invariants first.
func (v *vocabulary) diagram(s *snapshot) cube {
	var d cube
	for _, sort := range v.sorts {
		for i, atom := range s.atoms[sort] {
			d.sorts = append(d.sorts, make([]*model.Signature, max(0, atom+1-len(d.sorts)))...)
			d.sorts[atom] = sort
			for _, other := range s.atoms[sort][:i] {
				d.literals = append(d.literals, literal{distinct, row{other, atom}, 2, true})
			}
		}
	}
	for index, f := range v.features {
		for _, r := range f.candidateRows(s) {
			// That an atom takes no part in a fixed relation is mostly an accident of small traces.
			if l := (literal{index, r, len(f.columns), s.rows[index][r]}); l.holds || f.state != noColumn || len(l.variables()) == l.width {
				d.literals = append(d.literals, l)
			}
		}
	}
	slices.SortStableFunc(d.literals, func(a, b literal) int { return v.cost(a) - v.cost(b) })
	return d
}

// candidateRows lists the rows over a state's atoms. One that says no more than that an atom exists is left out,
// since it would hold or fail only for want of larger samples.
func (f *feature) candidateRows(s *snapshot) []row {
	rows := []row{{}}
	for i, sort := range f.columns {
		choices := s.atoms[sort]
		if sort.One {
			choices = []int{open}
		} else if !f.order {
			choices = append([]int{open}, choices...)
		}
		var longer []row
		for _, r := range rows {
			for _, r[i] = range choices {
				longer = append(longer, r)
			}
		}
		rows = longer
	}
	if f.state == noColumn && !f.order {
		return rows[1:]
	}
	return rows
}

func (v *vocabulary) cost(l literal) int {
	cost := len(l.variables())
	switch {
	case l.feature == distinct:
		cost += 12
	case v.features[l.feature].offered:
		cost-- // small traces cannot tell it from the fields that it generalises
	case v.features[l.feature].state == noColumn:
		cost += 8
	}
	if !l.holds {
		cost += 4
	}
	return cost
}

// excluded returns the Alloy formula which says that the state does not fit the cube. With no state it speaks of the present one.
func (v *vocabulary) excluded(c cube, state *term.Term) *term.Term {
	store := v.store
	bound, named := []*term.Term{}, map[int]*term.Term{}
	var declarations, literals, outer []*term.Term
	if state != nil {
		outer = state.Free()
	}
	for _, variable := range c.variables() {
		sort := c.sorts[variable]
		named[variable] = store.Fresh(initial(sort), 1, bound, outer)
		bound, declarations = append(bound, named[variable]), append(declarations, oneOf(store, named[variable], v.set(sort)))
	}
	for _, l := range c.literals {
		literals = append(literals, v.formula(l, named, state))
	}
	return store.Apply("noneOf", store.List(bound...), store.Apply("and", declarations...), store.Apply("and", literals...))
}

func initial(sort *model.Signature) string {
	name := []rune(sort.Name[strings.LastIndex(sort.Name, "/")+1:])
	return strings.ToLower(string(name[:1]))
}

func oneOf(store *term.Store, variable, set *term.Term) *term.Term {
	return store.Apply("bounded", variable, store.Apply("exactlyOne"), set)
}

func (v *vocabulary) formula(l literal, named map[int]*term.Term, state *term.Term) *term.Term {
	store := v.store
	if l.feature == distinct {
		return store.Apply("not", store.Apply("equals", named[l.row[0]], named[l.row[1]]))
	}
	f := v.features[l.feature]
	var columns []*term.Term
	for i, variable := range l.row[:l.width] {
		if variable == open {
			columns = append(columns, v.set(f.columns[i]))
		} else {
			columns = append(columns, named[variable])
		}
	}
	if f.state != noColumn && state != nil {
		columns = slices.Insert(columns, f.state, state)
	}
	product := columns[len(columns)-1]
	for _, column := range slices.Backward(columns[:len(columns)-1]) {
		product = store.Apply("product", column, product)
	}
	test := map[bool]string{true: "some", false: "no"}[l.holds]
	return store.Apply(test, store.Apply("intersection", product, f.expr))
}
