package herbrand

import "slices"

// table maps a symbol with its arguments to a node. The zero value is empty.
// Lookups are most of the prover's work, and a map would need each key as a string.
type table struct {
	slots []int32 // open addressing: one more than an offset in data, or 0
	data  []ref   // for each entry its value, its symbol, the number of its arguments, and those
	count int
}

const entryHeader = 3

func (t *table) get(s *symbol, args []ref) ref {
	if t.count == 0 {
		return missing
	}
	if offset := t.slots[t.slot(ref(s.id), args)]; offset != 0 {
		return t.data[offset-1]
	}
	return missing
}

// put adds an entry that the table lacks.
func (t *table) put(s *symbol, args []ref, value ref) {
	if t.count++; 2*t.count > len(t.slots) {
		t.grow()
	}
	t.slots[t.slot(ref(s.id), args)] = int32(len(t.data) + 1)
	t.data = append(append(t.data, value, ref(s.id), ref(len(args))), args...)
}

func (t *table) clear() {
	clear(t.slots)
	t.data, t.count = t.data[:0], 0
}

func (t *table) key(offset int32) (symbol ref, args []ref) {
	return t.data[offset+1], t.data[offset+entryHeader:][:t.data[offset+2]]
}

func (t *table) slot(symbol ref, args []ref) int {
	const multiplier = 0x9e3779b97f4a7c15
	hash := uint64(symbol) * multiplier
	for _, arg := range args {
		hash = (hash ^ hash>>32 ^ uint64(arg)) * multiplier
	}
	mask := len(t.slots) - 1
	slot := int(hash>>33) & mask
	for ; t.slots[slot] != 0; slot = (slot + 1) & mask {
		if other, others := t.key(t.slots[slot] - 1); other == symbol && slices.Equal(others, args) {
			break
		}
	}
	return slot
}

func (t *table) grow() {
	old := t.slots
	t.slots = make([]int32, max(64, 4*len(old)))
	for _, offset := range old {
		if offset != 0 {
			t.slots[t.slot(t.key(offset-1))] = offset
		}
	}
}
