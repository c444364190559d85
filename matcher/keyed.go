package matcher

import "rwx/term"

// longBag is the most arguments that are searched one by one for a pattern with known parts.
const longBag = 32

// keyedPattern is a pattern in a bag, some of whose arguments have their values before it is matched, as in
// `R <= S and S <= R`. Looking those up spares a search through all pairs.
type keyedPattern struct {
	op                   *term.Operator
	positions, registers []int
	table                int // of Frame.tables
}

// keyTable lists the places of a bag's arguments by their key. It serves as long as the pattern meets the same bag.
type keyTable struct {
	pattern *keyedPattern
	items   []*term.Term
	places  map[uint64][]int
}

// keyed returns nil if the pattern has no known argument in a fixed place.
func (b *Builder) keyed(pattern *term.Term) *keyedPattern {
	k := &keyedPattern{op: pattern.Op()}
	if k.op == nil || k.op.Binder || k.op.Commutative || k.op.Variadic() {
		return nil
	}
	for i, arg := range pattern.Args() {
		if slot, bound := b.Slot(variableOf(arg)); bound && !slot.List && !isSegment(arg) {
			k.positions, k.registers = append(k.positions, i), append(k.registers, slot.Index)
		}
	}
	if k.positions == nil {
		return nil
	}
	k.table = next(&b.program.registers.tables)
	return k
}

func keyAt(terms []*term.Term, places []int) (key uint64) {
	for _, at := range places {
		key = key*31 + terms[at].Hash()
	}
	return key
}

// places returns, in order, the places of the items that could match.
func (k *keyedPattern) places(f *Frame, items []*term.Term) []int {
	table := &f.tables[k.table]
	if table.pattern != k || len(table.items) != len(items) || &table.items[0] != &items[0] {
		*table = keyTable{k, items, map[uint64][]int{}}
		for i, item := range items {
			if item.Op() == k.op {
				key := keyAt(item.Args(), k.positions)
				table.places[key] = append(table.places[key], i)
			}
		}
	}
	return table.places[keyAt(f.terms, k.registers)]
}
