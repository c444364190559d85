package ground

import (
	"slices"

	"rwx/internal/model"
	"rwx/internal/sat"
	"rwx/term"
)

// spares is how many points stand for the infinitely many that no relation mentions: once for
// the integers, and once, in a bare layout, for the points that are not atoms.
const spares = 3

// maxPoints bounds the universe.
const maxPoints = 1 << 13

// universe holds the points and the relations over them.
type universe struct {
	layout    *Layout
	circuit   *sat.Circuit
	required  []sat.Lit
	overflown bool

	points   int
	pools    [][]point // as in the layout
	present  []sat.Lit // by atom of a pool
	strings  []point   // as in the model
	supplies map[*model.Signature]supply
	integers pointSet // those that relations may mention
	halves   map[point][2]point
	lasso
	numbering

	relations map[Symbol]*relation
	symbols   []Symbol // of the relations that are not built in, in the order of their making
}

func symbolOf(t *term.Term) Symbol { return Symbol{t.Name(), t.Rank()} }

// literalSymbol names the built-in set that holds one string.
func literalSymbol(text string) Symbol { return Symbol{Name: `"` + text} }

func (u *universe) newPoints(count int) []point {
	points := make([]point, count)
	for i := range points {
		points[i] = u.points + i
	}
	u.points += count
	return points
}

func (u *universe) populate(sizes Sizes) {
	var owned []point
	u.integers = setOf()
	for i, pool := range u.layout.Pools {
		if pool.Signature == Time {
			u.pools = append(u.pools, nil)
			defer u.addInstants(sizes.Atoms[i], sizes.Laps) // after the atoms, which are numbered from 0
			continue
		}
		var atoms []point
		if pool.Signature == model.Int {
			atoms = u.integerAtoms(sizes.Atoms[i], sizes.Far)
			u.integers = setOf(atoms...)
		} else {
			atoms = u.newPoints(sizes.Atoms[i])
		}
		u.pools, owned = append(u.pools, atoms), append(owned, atoms...)
		for j, atom := range atoms {
			if s := pool.Signature; s == nil || s == model.Int || s.One && !s.Var || pool.Ordered() && sizes.Full {
				u.present = append(u.present, sat.True)
				continue
			}
			if u.present = append(u.present, u.circuit.Input()); pool.Ordered() && j > 0 {
				u.required = append(u.required, u.circuit.Implies(u.present[atom], u.present[atom-1]))
			}
		}
	}
	u.strings = u.newPoints(len(u.layout.Model.Strings))
	for i, text := range u.layout.Model.Strings {
		u.define(literalSymbol(text), u.presence, setOf(u.strings[i]))
	}
	integers := u.integers.union(setOf(u.spareIntegers()...))
	u.define(integerSymbol, u.presence, integers)
	u.define(stringSymbol, u.presence, setOf(u.strings...))
	u.define(univSymbol, u.presence, setOf(owned...).union(integers).union(setOf(u.strings...)))
}

func (u *universe) presence(atom []point) sat.Lit {
	if atom[0] < len(u.present) {
		return u.present[atom[0]]
	} else if absent, isSpare := u.shadowed[atom[0]]; isSpare {
		return absent.Not()
	}
	return sat.True
}

// addTuples adds, as points, the tuples of up to so many of the points that there are.
func (u *universe) addTuples(width int) {
	u.halves = map[point][2]point{}
	singles := u.points
	for from, to := 0, singles; width > 1 && u.points+singles*(to-from) <= maxPoints; width-- {
		for head := range singles {
			for rest := from; rest < to; rest++ {
				u.halves[u.newPoints(1)[0]] = [2]point{head, rest}
			}
		}
		from, to = to, u.points
	}
}

func (u *universe) define(symbol Symbol, literal func([]point) sat.Lit, columns ...pointSet) {
	r := newRelation(columns...)
	if r == nil || u.circuit.Size() > maxCircuit {
		u.overflown, r = true, newRelation(slices.Repeat([]pointSet{setOf()}, len(columns))...)
	}
	r.fill(literal)
	if u.relations[symbol] = r; symbol.Arity > 0 {
		u.symbols = append(u.symbols, symbol)
	}
}

func (u *universe) unknown([]point) sat.Lit { return u.circuit.Input() }

// atomsOf returns the atoms that a signature may have and a relation may mention.
func (u *universe) atomsOf(signature *model.Signature) pointSet {
	switch signature {
	case model.Int:
		return u.integers
	case model.String:
		return setOf(u.strings...)
	case model.Univ:
		return setOf(slices.Concat(append(slices.Clone(u.pools), u.strings)...)...)
	}
	if len(signature.SubsetOf) > 0 {
		atoms := setOf()
		for _, parent := range signature.SubsetOf {
			atoms = atoms.union(u.atomsOf(parent))
		}
		return atoms
	}
	s := u.supplyOf(signature)
	return s.certain.union(s.shared)
}

// supply is the atoms that are in a signature whenever they are present, and those that it competes for.
type supply struct {
	certain, shared pointSet
}

func (u *universe) supplyOf(signature *model.Signature) supply {
	if u.supplies == nil {
		u.distribute()
	}
	return u.supplies[signature]
}

// distribute passes the atoms of each pool up to its signature's ancestors, and offers them to its extensions.
func (u *universe) distribute() {
	atoms, own := map[*Pool]pointSet{}, map[*model.Signature]*Pool{}
	for i, pool := range u.layout.Pools {
		atoms[pool], own[pool.Signature] = setOf(u.pools[i]...), pool
	}
	u.supplies = map[*model.Signature]supply{}
	var visit func(*model.Signature, *Pool) pointSet
	visit = func(signature *model.Signature, inherited *Pool) pointSet {
		s := supply{setOf(), setOf()}
		if inherited != nil && !u.layout.apart[signature] {
			s.shared = atoms[inherited]
		}
		if pool := own[signature]; pool != nil {
			s.certain, inherited = atoms[pool], pool
		}
		for _, child := range signature.Children {
			s.certain = s.certain.union(visit(child, inherited))
		}
		u.supplies[signature] = s
		return s.certain
	}
	for _, signature := range u.layout.Model.Signatures {
		if signature.Parent == nil {
			visit(signature, nil)
		}
	}
}

func (u *universe) declareSignature(signature *model.Signature) {
	certain := u.supplyOf(signature).certain
	u.declare(symbolOf(signature.Symbol), signature.Var, func(atom []point) sat.Lit {
		if certain.has(atom[0]) && !signature.Var {
			return u.presence(atom)
		}
		return u.circuit.Input()
	}, u.atomsOf(signature))
}

func (u *universe) declareField(field *model.Field) {
	columns := slices.Repeat([]pointSet{setOf()}, field.Symbol.Rank())
	products := make([][]pointSet, len(field.Type))
	for i, product := range field.Type {
		for column, signature := range product {
			products[i] = append(products[i], u.atomsOf(signature))
			columns[column] = columns[column].union(products[i][column])
		}
	}
	literal := func(tuple []point) sat.Lit {
		if slices.ContainsFunc(products, func(product []pointSet) bool { return slices.EqualFunc(product, tuple, pointSet.has) }) {
			return u.circuit.Input()
		}
		return sat.False
	}
	for i, pool := range u.layout.Pools {
		if field == pool.First || field == pool.Next {
			literal = u.orderLiteral(u.pools[i])
		}
	}
	if enum := u.layout.written[field]; enum != nil {
		literal = u.orderLiteral(u.atomsOf(enum).list())
	}
	u.declare(symbolOf(field.Symbol), field.Var, literal, columns...)
}

// orderLiteral gives the tuples owner->first and owner->atom->next.
func (u *universe) orderLiteral(atoms []point) func([]point) sat.Lit {
	return func(tuple []point) sat.Lit {
		last := tuple[len(tuple)-1]
		if len(tuple) == 2 && last == atoms[0] || len(tuple) == 3 && last == tuple[1]+1 {
			return u.present[last]
		}
		return sat.False
	}
}
