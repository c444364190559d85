package invariant

import (
	"slices"

	"rwx/internal/finder/ground"
	"rwx/internal/instance"
	"rwx/internal/model"
	"rwx/term"
)

const (
	maxColumns = 3  // of a feature, beside the state
	noColumn   = -1 // the state column of a feature that does not change
)

// feature is a relation that an invariant may speak of: a signature, a field, or an order.
type feature struct {
	expr    *term.Term
	symbol  string
	columns []*model.Signature // top-level; without the state
	state   int                // where the state stands among the relation's columns
	order   bool               // it is the closure of the symbol's last two columns, or offered; no column is left open
	offered bool               // by a rule file; it has no symbol
	value   *model.Signature   // it is the symbol's tuples that end in this `one` signature, without that column
}

// vocabulary describes the states of a model, which are the atoms of one ordered signature, or those of Alloy 6.
type vocabulary struct {
	store    *term.Store
	states   *ground.Pool
	sorts    []*model.Signature
	features []*feature
}

func topLevel(s *model.Signature) *model.Signature {
	for s.Parent != nil {
		s = s.Parent
	}
	return s
}

func firstOf(store *term.Store, order *ground.Pool) *term.Term {
	return store.Apply("dot", order.First.Owner.Symbol, order.First.Symbol)
}

func nextOf(store *term.Store, order *ground.Pool) *term.Term {
	return store.Apply("dot", order.Next.Owner.Symbol, order.Next.Symbol)
}

func newVocabulary(m *model.Model, states *ground.Pool, orders []*ground.Pool) *vocabulary {
	v := &vocabulary{store: m.Store, states: states}
	for _, field := range m.Fields {
		if values := enumeration(field); values != nil {
			v.addValues(field, values)
		} else if !slices.ContainsFunc(orders, func(o *ground.Pool) bool { return o.Next.Owner == field.Owner }) && !v.ordersEnum(field) {
			v.add(&feature{expr: v.reference(field.Symbol, field.Var), symbol: field.Symbol.Name()}, columnsOf(field))
		}
	}
	for _, s := range m.Signatures {
		if column := soleSort(s); column != nil && column != s && !v.isIdleMember(s) {
			v.add(&feature{expr: v.set(s), symbol: s.Symbol.Name()}, []*model.Signature{column})
		}
	}
	for _, order := range orders {
		if column := topLevel(order.Signature); order != states {
			closure := m.Store.Apply("closure", nextOf(m.Store, order))
			v.add(&feature{expr: closure, symbol: order.Next.Symbol.Name(), order: true}, []*model.Signature{column, column})
		}
	}
	return v
}

// soleSort returns the top-level signature that holds all of a signature, or nil.
func soleSort(s *model.Signature) *model.Signature {
	if len(s.SubsetOf) == 0 {
		return topLevel(s)
	}
	sort := soleSort(s.SubsetOf[0])
	if slices.ContainsFunc(s.SubsetOf, func(other *model.Signature) bool { return soleSort(other) != sort }) {
		return nil
	}
	return sort
}

// columnsOf returns the top-level signature of each column, or nil if a column has several.
func columnsOf(field *model.Field) []*model.Signature {
	var columns []*model.Signature
	for _, product := range field.Type {
		tops := make([]*model.Signature, len(product))
		for i, s := range product {
			tops[i] = topLevel(s)
		}
		if columns != nil && !slices.Equal(columns, tops) {
			return nil
		}
		columns = tops
	}
	return columns
}

// add leaves out a relation over a built-in signature, between several states, or of too many columns.
func (v *vocabulary) add(f *feature, columns []*model.Signature) {
	state := topLevel(v.states.Signature)
	f.state, f.columns = slices.Index(columns, state), slices.Clone(columns)
	if f.state != noColumn {
		f.columns = slices.Delete(f.columns, f.state, f.state+1)
	}
	if uses(f.expr, "mutable") {
		f.state = 0
	}
	unfit := func(s *model.Signature) bool { return s.Symbol == nil || s == state }
	if len(columns) == 0 || len(f.columns) > maxColumns || slices.ContainsFunc(f.columns, unfit) {
		return
	}
	v.features = append(v.features, f)
	for _, sort := range f.columns {
		if !slices.Contains(v.sorts, sort) {
			v.sorts = append(v.sorts, sort)
		}
	}
}

// open stands in a row for any atom at all.
const open = -1

// row is a tuple of atoms, by their places in an instance, in which columns may be open.
type row [maxColumns]int

// snapshot is one state of an instance.
type snapshot struct {
	atoms map[*model.Signature][]int
	rows  []map[row]bool // by feature: its tuples, with each choice of columns left open
}

// snapshots returns the states of an instance, in their order.
func (v *vocabulary) snapshots(in *instance.Instance) []*snapshot {
	if v.isTemporal() {
		return v.temporalSnapshots(in)
	}
	atoms := v.atomsAt(in, 0)
	var all []*snapshot
	for _, state := range chain(in, v.states.Signature, v.states.Next.Symbol.Name()) {
		s := &snapshot{atoms: atoms}
		for _, f := range v.features {
			s.rows = append(s.rows, f.rowsAt(in, state))
		}
		all = append(all, s)
	}
	return all
}

func (v *vocabulary) atomsAt(in *instance.Instance, state int) map[*model.Signature][]int {
	atoms := map[*model.Signature][]int{}
	for _, sort := range v.sorts {
		members, _ := in.Lookup(sort.Symbol.Name(), state)
		for _, tuple := range members {
			atoms[sort] = append(atoms[sort], tuple[0])
		}
	}
	return atoms
}

// chain lists the atoms of an ordered signature from the first to the last.
func chain(in *instance.Instance, ordered *model.Signature, next string) []int {
	steps := in.Relations[next]
	var atoms []int
	for _, atom := range in.Relations[ordered.Symbol.Name()] {
		if !slices.ContainsFunc(steps, func(step instance.Tuple) bool { return step[2] == atom[0] }) {
			atoms = []int{atom[0]}
		}
	}
	for range steps {
		if at := slices.IndexFunc(steps, func(step instance.Tuple) bool { return step[1] == atoms[len(atoms)-1] }); at >= 0 {
			atoms = append(atoms, steps[at][2])
		}
	}
	return atoms
}

func (f *feature) rowsAt(in *instance.Instance, state int) map[row]bool {
	if f.state == noColumn {
		return rowsOf(f.tuples(in))
	}
	var tuples instance.Relation
	for _, tuple := range f.tuples(in) {
		if tuple[f.state] == state {
			tuples = append(tuples, slices.Delete(slices.Clone(tuple), f.state, f.state+1))
		}
	}
	return rowsOf(tuples)
}

func rowsOf(tuples instance.Relation) map[row]bool {
	rows := map[row]bool{}
	for _, tuple := range tuples {
		for opened := range 1 << len(tuple) {
			var r row
			for i, atom := range tuple {
				if r[i] = atom; opened>>i&1 == 1 {
					r[i] = open
				}
			}
			rows[r] = true
		}
	}
	return rows
}

func (f *feature) tuples(in *instance.Instance) instance.Relation {
	if f.offered {
		return f.evaluated(in, 0)
	} else if !f.order {
		return in.Relations[f.symbol]
	}
	var pairs instance.Relation
	for _, step := range in.Relations[f.symbol] {
		pairs = append(pairs, step[1:])
	}
	for i := 0; i < len(pairs); i++ {
		for _, step := range in.Relations[f.symbol] {
			if step[1] == pairs[i][1] {
				pairs = append(pairs, instance.Tuple{pairs[i][0], step[2]})
			}
		}
	}
	return pairs
}
