package ground

import (
	"slices"
	"strings"

	"rwx/internal/model"
	"rwx/term"
)

// Pool is a supply of atoms that are alike. They belong to its signature or to none.
type Pool struct {
	// Signature is model.Int for the integers that relations may mention, and nil in a bare layout.
	Signature *model.Signature
	// Single is set for the one atom of a `one` or `lone` signature.
	Single bool
	// First and Next, if set, are fields that order the atoms. They are given the order of the pool.
	First, Next *model.Field

	reserved int // atoms for the `one` signatures that have no pool of their own
}

// Ordered reports whether the atoms have a fixed order.
func (p *Pool) Ordered() bool { return p.Next != nil }

// Least returns the smallest size that the pool can be given.
func (p *Pool) Least() int {
	if p.Single || p.Signature == Time {
		return 1
	}
	return 0
}

// Layout divides the atoms of a model into pools.
type Layout struct {
	Model *model.Model
	Pools []*Pool
	// Bare is set for formulas that come with no signatures. Their symbols range over one pool, all of it present.
	Bare  bool
	apart map[*model.Signature]bool // it takes no atom from the pool of an ancestor
	// written maps the fields that order an enum to it. Its members have consecutive pools, in that order.
	written map[*model.Field]*model.Signature
}

// Sizes bounds an instance.
type Sizes struct {
	Atoms []int // the most that each pool supplies
	Full  bool  // ordered pools supply just so many, which makes a far smaller circuit
	Laps  int   // how often the loop of a trace is repeated
	Far   int   // how many integers the solver may choose freely
	// Closed asks that each computed integer atom that matters is in the universe. A quantifier misses any other.
	Closed bool
}

// Within reports whether each instance of these sizes is one of the others.
func (s Sizes) Within(other Sizes) bool {
	for i, atoms := range s.Atoms {
		if atoms > other.Atoms[i] {
			return false
		}
	}
	return s.Far <= other.Far && (!other.Full || s.Full && slices.Equal(s.Atoms, other.Atoms))
}

// NewLayout gives a pool to each top-level signature, and to each extension that is single or ordered.
func NewLayout(m *model.Model) *Layout {
	l := &Layout{Model: m, apart: map[*model.Signature]bool{}, written: map[*model.Field]*model.Signature{}}
	if m.Temporal {
		l.Pools = append(l.Pools, &Pool{Signature: Time})
	}
	orders := map[*model.Signature]*Pool{}
	for _, fact := range m.Facts {
		l.findOrders(fact.Formula, orders)
	}
	for _, signature := range m.Signatures {
		if signature.Parent == nil && len(signature.SubsetOf) == 0 {
			l.divide(signature, orders)
		}
		if order := orders[signature]; signature.Enum && order != nil && order.Next.Owner.Private && strings.HasSuffix(order.Next.Owner.Name, "/Ord") {
			l.written[order.First], l.written[order.Next] = signature, signature
		}
	}
	l.Bare = len(m.Signatures) == 0 && !slices.ContainsFunc(m.Declarations, func(d model.Statement) bool {
		return d.Formula.Is("topLevel") && len(d.Formula.Args()) == 0
	})
	if l.Bare {
		l.Pools = append(l.Pools, &Pool{})
	} else {
		l.Pools = append(l.Pools, &Pool{Signature: model.Int})
	}
	return l
}

// Sizes returns the bounds that a function gives the pools which are not single.
func (l *Layout) Sizes(atoms func(*Pool) int) Sizes {
	sizes := Sizes{Atoms: make([]int, len(l.Pools))}
	for i, pool := range l.Pools {
		if sizes.Atoms[i] = 1; !pool.Single {
			sizes.Atoms[i] = atoms(pool)
		}
	}
	return sizes
}

// Uniform returns the bounds that allow each signature so many atoms, beside those of its `one` extensions.
func (l *Layout) Uniform(size int) Sizes {
	return l.Sizes(func(pool *Pool) int {
		if pool.Signature == Time {
			return StatesPerAtom * size
		}
		return size + pool.reserved
	})
}

// divide adds the pools of a signature and its extensions. It reports whether the signature has atoms of no other pool.
func (l *Layout) divide(signature *model.Signature, orders map[*model.Signature]*Pool) (apart bool) {
	if (signature.One || signature.Lone) && !signature.Var {
		l.Pools = append(l.Pools, &Pool{Signature: signature, Single: true})
		return true
	}
	if pool := orders[signature]; pool != nil && !isEnumerated(signature) {
		pool.reserved = singles(signature)
		l.Pools = append(l.Pools, pool)
		return true
	}
	apart = signature.Abstract && len(signature.Children) > 0
	for _, child := range signature.Children {
		l.apart[child] = l.divide(child, orders)
		apart = apart && l.apart[child]
	}
	if !apart && signature.Parent == nil {
		l.Pools = append(l.Pools, &Pool{Signature: signature})
	}
	return apart
}

func isEnumerated(signature *model.Signature) bool {
	open := slices.ContainsFunc(signature.Children, func(child *model.Signature) bool { return !isEnumerated(child) })
	return signature.One || signature.Lone || signature.Abstract && len(signature.Children) > 0 && !open
}

// singles counts the atoms that `one` declarations put in a signature.
func singles(signature *model.Signature) int {
	if signature.One {
		return 1
	}
	count := 0
	for _, child := range signature.Children {
		count += singles(child)
	}
	return count
}

// findOrders looks for facts totalOrder(A, Ord.First, Ord.Next) whose fields can hold nothing but the order.
func (l *Layout) findOrders(fact *term.Term, orders map[*model.Signature]*Pool) {
	if fact.Is("and") {
		for _, conjunct := range fact.Args() {
			l.findOrders(conjunct, orders)
		}
	}
	if !fact.Is("totalOrder") {
		return
	}
	for _, signature := range l.Model.Signatures {
		if !isSymbol(fact.Arg(0), signature.Symbol) || orders[signature] != nil {
			continue
		}
		if first, next := l.storedIn(fact.Arg(1), signature), l.storedIn(fact.Arg(2), signature); first != nil && next != nil {
			orders[signature] = &Pool{Signature: signature, First: first, Next: next}
		}
	}
}

// storedIn returns the field f, if the expression is S.f for a top-level `one sig S` and its columns have just that type.
func (l *Layout) storedIn(expression *term.Term, column *model.Signature) *model.Field {
	if !expression.Is("dot") {
		return nil
	}
	for _, field := range l.Model.Fields {
		if isSymbol(expression.Arg(1), field.Symbol) && isSymbol(expression.Arg(0), field.Owner.Symbol) && field.Owner.One && field.Owner.Parent == nil &&
			len(field.Owner.SubsetOf) == 0 && len(field.Type) == 1 &&
			!slices.ContainsFunc(field.Type[0][1:], func(other *model.Signature) bool { return other != column }) {
			return field
		}
	}
	return nil
}

// isSymbol compares by name, since the facts may have been copied to another store.
func isSymbol(t, symbol *term.Term) bool { return t.Kind() == term.Symbol && t.Name() == symbol.Name() }
