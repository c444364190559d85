package engine

import (
	"slices"

	"rwx/term"
)

// Two results that are no terms.
var (
	underWay = new(term.Term)
	failed   = new(term.Term)
)

const (
	pageSize   = 64
	sieveWords = 1 << 12
)

// memory holds the results of recursive strategies. It makes a second visit to a normal form,
// or to any shared subterm, cost one look.
type memory struct {
	pages   [][]*[pageSize]*term.Term // by Strategy.id, then by term.Term.ID
	inScope map[scopedKey]*term.Term  // for contextual strategies

	costly map[costlyKey]*term.Term // the calls of plain rules whose results are kept
	sieve  *[sieveWords]uint64      // three bits for each key of costly, which spares most looks in the map
	loose  int                      // the steps of such calls that no entry covers

	subjects *term.Term
	subterms *termsByHead
}

type scopedKey struct {
	strategy *Strategy
	t, scope *term.Term
}

func (m *memory) get(s *Strategy, t, scope *term.Term) *term.Term {
	if s.contextual {
		return m.inScope[scopedKey{s, t, scope}]
	}
	page := t.ID() / pageSize
	if s.id >= len(m.pages) || page >= len(m.pages[s.id]) || m.pages[s.id][page] == nil {
		return nil
	}
	return m.pages[s.id][page][t.ID()%pageSize]
}

func (m *memory) set(s *Strategy, t, scope, result *term.Term) {
	if s.contextual {
		if m.inScope == nil {
			m.inScope = map[scopedKey]*term.Term{}
		}
		m.inScope[scopedKey{s, t, scope}] = result
		return
	}
	for s.id >= len(m.pages) {
		m.pages = append(m.pages, nil)
	}
	page := t.ID() / pageSize
	for page >= len(m.pages[s.id]) {
		m.pages[s.id] = append(m.pages[s.id], nil)
	}
	if m.pages[s.id][page] == nil {
		m.pages[s.id][page] = new([pageSize]*term.Term)
	}
	m.pages[s.id][page][t.ID()%pageSize] = result
}

func (m *memory) keepCostly(key costlyKey, s *Strategy, call, result *term.Term) {
	if m.costly == nil {
		m.costly, m.sieve = map[costlyKey]*term.Term{}, new([sieveWords]uint64)
	}
	word, bits := key.inSieve()
	m.costly[key], m.sieve[word] = call, m.sieve[word]|bits
	m.set(s, call, nil, result)
}

func (m *memory) mayBeCostly(key costlyKey) bool {
	word, bits := key.inSieve()
	return m.sieve != nil && m.sieve[word]&bits == bits
}

func (m *memory) costlyResult(key costlyKey, s *Strategy, op *term.Operator, args []*term.Term) *term.Term {
	if call := m.costly[key]; call != nil && call.Op() == op && slices.Equal(call.Args(), args) {
		if result := m.get(s, call, nil); result != underWay {
			return result
		}
	}
	return nil
}

// costlyKey is a hash of a strategy, an operator and its arguments.
type costlyKey uint64

func keyOfCall(s *Strategy, op *term.Operator, args []*term.Term) costlyKey {
	key := costlyKey(op.Index())<<32 + costlyKey(s.id)
	for _, arg := range args {
		key = (key + costlyKey(arg.ID())) * 0x9e3779b97f4a7c15
	}
	return key
}

func (k costlyKey) inSieve() (word int, bits uint64) {
	return int(k>>34) % sieveWords, 1<<(k>>58) | 1<<(k>>52%64) | 1<<(k>>46%64)
}
