package eval

import (
	"cmp"
	"context"
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"strconv"

	"rwx/internal/instance"
	"rwx/term"
)

// Program is a compiled formula. It is safe for concurrent use.
type Program struct {
	root         *node
	embedded     map[*term.Term]*embedding
	symbols      []Symbol
	tests        []*test
	leaves       int
	usesIntegers bool // something in it may tell an unlisted integer from an outsider
}

// Symbols returns the names that need values, in the order of their first use.
func (p *Program) Symbols() []Symbol { return p.symbols }

// Table tells whether a symbol holds of some leaves. A leaf is the place of an atom, or a greater number for an outsider
// or an unlisted integer. The answer may depend on which of those are equal, but not on their numbers. It must not keep the slice.
type Table func(leaves []int) bool

// Structure gives values to symbols, which unlike those of an instance may hold of outsiders.
type Structure struct {
	// Instance lists the atoms, and gives values to the symbols that have no table. If it is nil, there are Size atoms.
	Instance *instance.Instance
	Size     int
	Tables   map[*term.Term]Table
	Options  Options
	// Steps grows by the work of each HoldsIn, in the unit of Options.Budget.
	Steps int
}

// Holds returns the truth of the formula in the first state. Its error is a *NoAnswer or the context's.
// The relation of a function or a constant point is its graph; for any other arguments its value is the first atom.
func (p *Program) Holds(ctx context.Context, in *instance.Instance, options Options) (bool, error) {
	return p.HoldsIn(ctx, &Structure{Instance: in, Options: options})
}

// HoldsIn is Holds for a structure. It asks a table only for what it needs.
func (p *Program) HoldsIn(ctx context.Context, s *Structure) (bool, error) {
	in := s.Instance
	if in == nil {
		in = withAtoms(s.Size)
	}
	e := NewAlloy(in, s.Options)
	shared := &interpretation{Alloy: e, Program: p, tables: make([]Table, len(p.tests))}
	for _, t := range p.tests {
		e.laps = max(e.laps, e.traitsOf(t.term).pastDepth)
		if shared.tables[t.id] = s.Tables[t.term]; shared.tables[t.id] == nil {
			shared.tables[t.id] = p.listedTable(t.term, in)
		}
	}
	e.foreign = shared.embeddedFormula
	var value truth
	err := e.answer(ctx, nil, func() bool {
		value = shared.newRun(place{}).holds(p.root)
		return value != unknown
	})
	s.Steps += cmp.Or(s.Options.Budget, DefaultBudget) - e.left
	return value == yes, err
}

// listedTable returns the table of a predicate or function that the instance lists, or nil.
func (p *Program) listedTable(name *term.Term, in *instance.Instance) Table {
	i := slices.IndexFunc(p.symbols, func(s Symbol) bool { return s.Term == name && !s.Alloy })
	if i < 0 {
		return nil
	}
	symbol := p.symbols[i]
	listed, found := in.Relations[name.Name()]
	if !found || len(listed) > 0 && symbol.Columns > 0 && len(listed[0]) != symbol.Columns || symbol.Results > 0 && len(in.Atoms) == 0 {
		return nil
	}
	return func(leaves []int) bool {
		arguments := len(leaves) - symbol.Results
		row := slices.IndexFunc(listed, func(t instance.Tuple) bool { return slices.Equal(t[:arguments], leaves[:arguments]) })
		if row < 0 {
			return symbol.Results > 0 && slices.Max(leaves[arguments:]) == 0
		}
		return slices.Equal(listed[row][arguments:len(leaves)], leaves[arguments:])
	}
}

func withAtoms(size int) *instance.Instance {
	in := instance.New()
	for i := range size {
		in.Named("a" + strconv.Itoa(i))
	}
	return in
}

// RandomStructure gives random values, over so many atoms, to the symbols of a program. A function needs one atom at least.
func RandomStructure(p *Program, random *rand.Rand, size int) *Structure {
	s := &Structure{Instance: withAtoms(size), Size: size, Tables: map[*term.Term]Table{}}
	for _, symbol := range p.symbols {
		table := randomTable(symbol, random, size)
		if symbol.Alloy {
			s.Instance.Relations[symbol.Term.Name()] = tabulate(table, nil, symbol.Columns, size)
		} else {
			s.Tables[symbol.Term] = table
		}
	}
	return s
}

func randomTable(symbol Symbol, random *rand.Rand, size int) Table {
	seed, density, finite := random.Uint64(), random.Float64(), random.IntN(3) == 0
	return func(leaves []int) bool {
		arguments := leaves[:len(leaves)-symbol.Results]
		pattern := fnv.New64a()
		for _, element := range arguments {
			if element >= size {
				element = size + slices.Index(arguments, element)
			}
			_, _ = pattern.Write([]byte{byte(element), byte(element >> 8)})
		}
		draw := rand.New(rand.NewPCG(seed, pattern.Sum64()))
		if symbol.Results > 0 {
			return !slices.ContainsFunc(leaves[len(arguments):], func(element int) bool { return element != draw.IntN(max(size, 1)) })
		}
		return draw.Float64() < density && (!finite || len(leaves) == 0 || slices.Max(leaves) < size)
	}
}

func tabulate(table Table, prefix instance.Tuple, columns, size int) instance.Relation {
	if len(prefix) == columns {
		if table(prefix) {
			return instance.Relation{slices.Clone(prefix)}
		}
		return nil
	}
	var relation instance.Relation
	for element := range size {
		relation = append(relation, tabulate(table, append(prefix, element), columns, size)...)
	}
	return relation
}
