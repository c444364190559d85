package eval

import (
	"slices"

	"rwx/term"
)

// place is where a term is evaluated.
type place struct {
	scope *binding
	time  int // a position on the unrolled lasso
	// sampled is set if the term at hand depends on a sample. It must then not depend on the order of integers.
	sampled bool
}

// binding gives a variable its value, in front of the bindings around it.
type binding struct {
	variable *term.Term
	outer    *binding
	*content
}

// content is what a variable holds: a value, an expression that is read where it is used, or nothing yet.
type content struct {
	value *relation
	expr  *term.Term
	home  *binding // the scope of expr
	// class is set if the value stands for many integers. It returns them.
	class func() *relation

	id int64 // equal for equal contents
	dependence
}

// dependence says what the value of a term rests on.
type dependence struct {
	varies  bool // the time
	sampled bool // a sample
	open    bool // a variable that has no value yet
}

func (d dependence) and(other dependence) dependence {
	return dependence{d.varies || other.varies, d.sampled || other.sampled, d.open || other.open}
}

// contentOf returns nil for a variable that is not bound.
func (at place) contentOf(variable *term.Term) *content {
	for b := at.scope; b != nil; b = b.outer {
		if b.variable == variable {
			return b.content
		}
	}
	return nil
}

func (at place) bind(variable *term.Term, c *content) place {
	return place{&binding{variable, at.scope, c}, at.time, at.sampled || c.sampled}
}

func (at place) bindAtom(variable *term.Term, a atom) place {
	return at.bind(variable, &content{value: singleton(a), id: int64(a), dependence: dependence{sampled: a.isSample()}})
}

func (e *Alloy) bindRelation(variable *term.Term, value *relation, at place) place {
	return at.bind(variable, &content{value: value, id: e.newID(), dependence: dependence{sampled: at.sampled}})
}

// enterLet binds the names of a let, all at once, and returns its body.
func (e *Alloy) enterLet(let *term.Term, at place) (*term.Term, place) {
	inner := at
	for i, expr := range let.Arg(1).Args() {
		c := at.contentOf(expr)
		if c == nil {
			key, depends := e.keyOf(expr, at)
			key.time = 0
			c = &content{expr: expr, home: at.scope, id: e.intern(key), dependence: depends}
		}
		inner.scope = &binding{let.Bound()[i], inner.scope, c}
	}
	return let.Arg(2), inner
}

// memory holds the values of the terms that have been evaluated.
type memory struct {
	results map[key]result
	open    []key // of the results that are unknown
	ids     map[key]int64
	lastID  int64
	traits  map[*term.Term]traits
	plans   map[*term.Term]*plan
	arities arities
}

const maxRemembered = 1 << 18

// key is a term with all that its value depends on.
type key struct {
	term      *term.Term
	time      int
	variables [3]int64
}

type result struct {
	relation *relation
	integer  int64
	truth    truth // yes for a relation or an integer that is known
}

// newID returns an id that is no atom's.
func (m *memory) newID() int64 {
	m.lastID++
	return -unbounded + m.lastID
}

func (m *memory) intern(k key) int64 {
	id, known := m.ids[k]
	if !known {
		if m.ids == nil || len(m.ids) >= maxRemembered {
			m.ids = map[key]int64{}
		}
		id = m.newID()
		m.ids[k] = id
	}
	return id
}

func (e *Alloy) keyOf(t *term.Term, at place) (key, dependence) {
	k, used := key{term: t}, 0
	depends := dependence{varies: (at.time > 0 || e.isTemporal()) && e.traitsOf(t).varies}
	for _, variable := range t.Free() {
		c := at.contentOf(variable)
		if c == nil {
			c = &content{id: -unbounded, dependence: dependence{varies: true}}
		}
		if used == len(k.variables) {
			k.variables, used = [3]int64{e.intern(key{variables: k.variables})}, 1
		}
		k.variables[used], depends = c.id, depends.and(c.dependence)
		used++
	}
	if depends.varies {
		k.time = at.time
	}
	return k, depends
}

func (e *Alloy) remembered(t *term.Term, at place, compute func(*Alloy, *term.Term, place) result) result {
	e.spend(1)
	k, depends := e.keyOf(t, at)
	if known, found := e.results[k]; found {
		return known
	}
	at.sampled = depends.sampled
	value := compute(e, t, at)
	if e.results == nil || len(e.results) >= maxRemembered {
		e.results, e.open = map[key]result{}, nil
	}
	if e.results[k] = value; value.truth == unknown {
		e.open = append(e.open, k)
	}
	return value
}

func (m *memory) forgetUnknowns() {
	for _, k := range m.open {
		delete(m.results, k)
	}
	m.open = m.open[:0]
}

// traits is what can be said of a term without evaluating it.
type traits struct {
	varies    bool
	pastDepth int
}

var pastOperators = []string{"before", "historically", "once", "since", "triggered"}

func (e *Alloy) traitsOf(t *term.Term) traits {
	if found, known := e.traits[t]; known {
		return found
	}
	var found traits
	for _, arg := range t.Args() {
		inner := e.traitsOf(arg)
		found = traits{found.varies || inner.varies, max(found.pastDepth, inner.pastDepth)}
	}
	switch {
	case t.IsName():
		found.varies = e.in.Varies(t.Name())
	case slices.Contains(pastOperators, t.Name()):
		found = traits{true, found.pastDepth + 1}
	case t.Is("let") || t.Is("letRelation"):
		found.pastDepth = e.traitsOf(t.Arg(1)).pastDepth + e.traitsOf(t.Arg(2)).pastDepth
	case t.Is("univ") || t.Is("iden") || t.Is("reflexiveClosure") || t.Is("topLevel") || t.Is("totalOrder"):
		found.varies = found.varies || slices.ContainsFunc(e.in.TopLevel, e.in.Varies)
	}
	if e.traits == nil {
		e.traits = map[*term.Term]traits{}
	}
	e.traits[t] = found
	return found
}
