package engine

import "rwx/term"

// Two results that are no terms.
var (
	underWay = new(term.Term)
	failed   = new(term.Term)
)

const (
	pageSize   = 256
	sieveWords = 1 << 12
)

// memory holds the results of recursive strategies. It makes a second visit to a normal form,
// or to any shared subterm, cost one look.
type memory struct {
	pages   [][]*[pageSize]*term.Term // by Strategy.id, then by term.Term.ID
	inScope map[scopedKey]*term.Term  // for contextual strategies

	costly map[costlyKey]*term.Term // the calls of plain rules whose results are kept
	sieve  *[sieveWords]uint64      // a bit for each key of costly, which spares most looks in the map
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
	word, bit := key.inSieve()
	m.costly[key], m.sieve[word] = call, m.sieve[word]|bit
	m.set(s, call, nil, result)
}

func (m *memory) costlyCall(key costlyKey) *term.Term {
	if word, bit := key.inSieve(); m.sieve == nil || m.sieve[word]&bit == 0 {
		return nil
	}
	return m.costly[key]
}

func (k costlyKey) inSieve() (word int, bit uint64) { return int(k>>40) % sieveWords, 1 << (k >> 58) }
