package generate

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"rwx/internal/eval"
	"rwx/internal/instance"
	"rwx/internal/model"
	"rwx/term"
)

const (
	instanceTries = 12
	valueTries    = 24
	maxStates     = 4
	budget        = 200_000
)

// Instance returns a random instance with up to about size atoms in each top-level signature, and whether it meets the
// declarations. It tries to, and to order what util/ordering orders; it ignores other facts. It builds terms in the model's store.
func Instance(ctx context.Context, m *model.Model, random *rand.Rand, size int) (in *instance.Instance, conforms bool) {
	for try := 0; try < instanceTries && !conforms && ctx.Err() == nil; try++ {
		f := &filler{ctx: ctx, m: m, Rand: random, in: instance.For(m)}
		in = f.fill(size)
		conforms = Conforms(ctx, m, in)
	}
	return in, conforms
}

// Conforms reports whether an instance is known to meet all the declarations.
func Conforms(ctx context.Context, m *model.Model, in *instance.Instance) bool {
	e := eval.NewAlloy(in, eval.Options{Budget: budget})
	return !slices.ContainsFunc(m.Declarations, func(s model.Statement) bool {
		holds, _ := e.Holds(ctx, s.Formula)
		return !holds
	})
}

// Perturbed returns a copy of an instance in which a few symbols have lost a tuple or gained one of any atoms,
// so that it is likely to break a declaration.
func Perturbed(m *model.Model, in *instance.Instance, random *rand.Rand) *instance.Instance {
	changed := in.Clone()
	changed.Integer(0)
	var symbols []*term.Term
	for _, signature := range m.Signatures {
		symbols = append(symbols, signature.Symbol)
	}
	for _, field := range m.Fields {
		symbols = append(symbols, field.Symbol)
	}
	for count := 1 + len(symbols)/4; count > 0 && len(symbols) > 0; count-- {
		symbol, relations := symbols[random.IntN(len(symbols))], changed.Relations
		if changed.Varies(symbol.Name()) {
			relations = changed.States[random.IntN(len(changed.States))]
		}
		relations[symbol.Name()] = perturb(relations[symbol.Name()], symbol.Rank(), len(changed.Atoms), random)
	}
	return changed
}

func perturb(relation instance.Relation, arity, atoms int, random *rand.Rand) instance.Relation {
	tuple := make(instance.Tuple, arity)
	for column := range tuple {
		tuple[column] = random.IntN(atoms)
	}
	if len(relation) > 0 {
		at := random.IntN(len(relation))
		if random.IntN(2) == 0 {
			return slices.Delete(slices.Clone(relation), at, at+1)
		}
		copy(tuple, relation[at][:random.IntN(arity)])
	}
	return append(slices.Clone(relation), tuple).Sorted()
}

// filler builds one state at a time, as an instance without states.
type filler struct {
	*rand.Rand
	ctx     context.Context
	m       *model.Model
	in      *instance.Instance
	members map[*model.Signature][]int // in any state
}

func (f *filler) fill(size int) *instance.Instance {
	f.members = map[*model.Signature][]int{}
	for _, s := range f.m.Signatures {
		if s.Parent == nil && len(s.SubsetOf) == 0 {
			f.populate(s, min(size, f.IntN(size+2)))
		}
	}
	f.fillState(false)
	if !f.m.Temporal {
		return f.in
	}
	states := []instance.Relations{f.takeVarying()}
	for range f.IntN(maxStates) {
		f.fillState(true)
		states = append(states, f.takeVarying())
	}
	f.in.States, f.in.Loop = states, f.IntN(len(states))
	return f.in
}

// populate makes so many atoms for a signature, or what its multiplicities need.
func (f *filler) populate(s *model.Signature, count int) {
	if s.One || s.Some {
		count = max(count, 1)
	}
	if s.One || s.Lone {
		count = min(count, 1)
	}
	isAbstract := s.Abstract && len(s.Children) > 0
	for i, child := range s.Children {
		share := f.IntN(max(count-len(f.members[s]), 0) + 1)
		if isAbstract && i == len(s.Children)-1 {
			share = count - len(f.members[s])
		}
		f.populate(child, share)
		f.members[s] = append(f.members[s], f.members[child]...)
	}
	for i := 0; !isAbstract && len(f.members[s]) < count; i++ {
		f.members[s] = append(f.members[s], f.in.Named(fmt.Sprintf("%s$%d", s.Name, i)))
	}
}

func (f *filler) takeVarying() instance.Relations {
	state := instance.Relations{}
	take := func(symbol *term.Term, varies bool) {
		if varies {
			state[symbol.Name()] = f.in.Relations[symbol.Name()]
		}
	}
	for _, s := range f.m.Signatures {
		take(s.Symbol, s.Var)
	}
	for _, field := range f.m.Fields {
		take(field.Symbol, field.Var)
	}
	maps.DeleteFunc(f.in.Relations, func(name string, _ instance.Relation) bool {
		_, taken := state[name]
		return taken
	})
	return state
}

func (f *filler) fillState(onlyVarying bool) {
	for _, subsets := range []bool{false, true} {
		for _, s := range f.m.Signatures {
			if (len(s.SubsetOf) > 0) == subsets && (s.Var || !onlyVarying) {
				f.fillSignature(s)
			}
		}
	}
	for _, field := range f.m.Fields {
		if field.Var || !onlyVarying {
			f.fillField(field)
		}
	}
	if !onlyVarying {
		for _, fact := range f.m.Facts {
			f.order(fact.Formula)
		}
	}
}

func (f *filler) fillSignature(s *model.Signature) {
	var pool instance.Relation
	for _, parent := range s.SubsetOf {
		pool = append(pool, f.atomsOf(parent)...)
	}
	for _, at := range f.members[s] {
		pool = append(pool, instance.Tuple{at})
	}
	if s.Parent != nil {
		pool = slices.DeleteFunc(pool, func(t instance.Tuple) bool {
			return !slices.ContainsFunc(f.atomsOf(s.Parent), func(other instance.Tuple) bool { return other[0] == t[0] })
		})
	}
	f.in.Relations[s.Symbol.Name()] = pool.Sorted()
	if s.Var || len(s.SubsetOf) > 0 {
		f.retry(s.Symbol, valueTries, func() instance.Relation { return f.part(pool.Sorted()) })
	}
}

// retry draws values for a symbol until none of the declarations that mention it is false.
func (f *filler) retry(symbol *term.Term, tries int, draw func() instance.Relation) {
	var relevant []*term.Term
	for _, declaration := range f.m.Declarations {
		if mentions(declaration.Formula, symbol) {
			relevant = append(relevant, declaration.Formula)
		}
	}
	for range tries {
		f.in.Relations[symbol.Name()] = draw()
		if !f.denies(relevant...) {
			return
		}
	}
}

func (f *filler) denies(formulas ...*term.Term) bool {
	e := eval.NewAlloy(f.in, eval.Options{Budget: budget})
	return slices.ContainsFunc(formulas, func(formula *term.Term) bool {
		holds, err := e.Holds(f.ctx, formula)
		return err == nil && !holds
	})
}

func mentions(formula, symbol *term.Term) (found bool) {
	term.Walk(func(t *term.Term) bool {
		found = found || t == symbol
		return !found
	}, formula)
	return found
}

// atomsOf returns the members of a signature, with a few integers for Int.
func (f *filler) atomsOf(s *model.Signature) instance.Relation {
	if s.Symbol != nil {
		return f.in.Relations[s.Symbol.Name()]
	}
	if s != model.String {
		for value := range 3 {
			f.in.Integer(value)
		}
	}
	var members instance.Relation
	for _, at := range f.in.Univ(0) {
		if kind := f.in.Atoms[at].Kind; s == model.Univ || kind != instance.Named && (kind == instance.String) == (s == model.String) {
			members = append(members, instance.Tuple{at})
		}
	}
	return members
}

// order meets a fact totalOrder(A, Ord.First, Ord.Next), by the order in which the atoms were made.
func (f *filler) order(fact *term.Term) {
	if !fact.Is("totalOrder") || !fact.Arg(1).Is("dot") || !fact.Arg(2).Is("dot") {
		return
	}
	ordered, owners := f.in.Relations[fact.Arg(0).Name()], f.in.Relations[fact.Arg(1).Arg(0).Name()]
	if len(ordered) == 0 || len(owners) != 1 || fact.Arg(1).Arg(1).Kind() != term.Symbol || fact.Arg(2).Arg(1).Kind() != term.Symbol {
		return
	}
	var steps instance.Relation
	for i, later := range ordered[1:] {
		steps = append(steps, slices.Concat(owners[0], ordered[i], later))
	}
	f.in.Relations[fact.Arg(1).Arg(1).Name()] = instance.Relation{slices.Concat(owners[0], ordered[0])}
	f.in.Relations[fact.Arg(2).Arg(1).Name()] = steps
}
