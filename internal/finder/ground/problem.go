package ground

import (
	"context"
	"slices"
	"strconv"

	"rwx/internal/instance"
	"rwx/internal/model"
	"rwx/internal/sat"
)

// Problem is a circuit whose solutions are the instances, within some sizes, in which some formulas hold.
type Problem struct {
	universe
	symmetry []sat.Lit
	// Work is in rough proportion to the time that grounding took.
	Work int
}

// Ground builds the problem for some closed formulas.
func (l *Layout) Ground(ctx context.Context, sizes Sizes, formulas []Formula) (*Problem, error) {
	if total := len(l.Model.Strings); slices.ContainsFunc(sizes.Atoms, func(atoms int) bool {
		total += min(atoms, maxPoints)
		return total >= maxPoints
	}) || l.Model.Temporal && sizes.Atoms[0]*(sizes.Laps+1) >= maxPoints {
		return nil, ErrTooLarge
	}
	g := &grounder{
		universe: universe{layout: l, circuit: sat.NewCircuit(), relations: map[Symbol]*relation{}},
		ctx:      ctx, supports: map[supportKey]pointSet{}, assumed: map[assumption]sat.Lit{},
	}
	var requirements []Formula
	for _, formula := range formulas {
		requirements = append(requirements, formula.conjuncts()...)
	}
	g.prepare(sizes, requirements)
	all := g.all(len(requirements), func(i int) sat.Lit { return g.assume(requirements[i], nil) })
	if g.required = append(g.required, all); g.err != nil {
		return nil, g.err
	}
	if all == sat.False {
		g.required = []sat.Lit{sat.False}
		return &Problem{universe: g.universe, Work: g.work}, nil
	}
	return &Problem{g.universe, g.breakSymmetries(), g.work + g.circuit.Size()}, nil
}

// Exact reports whether the problem misses no instance. It may where a variable ranges over pairs, or the values of integers matter.
func (p *Problem) Exact() bool { return p.halves == nil && !p.valued }

// Encode returns the clauses, with or without those that break symmetries.
func (p *Problem) Encode(breakSymmetries bool) *sat.Encoding {
	if breakSymmetries {
		return p.circuit.Encode(slices.Concat(p.required, p.symmetry)...)
	}
	return p.circuit.Encode(p.required...)
}

// Unknowns returns the inputs that make up an instance, each once.
func (p *Problem) Unknowns() []sat.Lit {
	var unknowns []sat.Lit
	for _, symbol := range p.symbols {
		for _, cell := range p.relations[symbol].cells {
			if cell != sat.True && cell != sat.False {
				unknowns = append(unknowns, cell)
			}
		}
	}
	for _, chosen := range p.far {
		unknowns = append(unknowns, chosen.Bits()...)
	}
	slices.Sort(unknowns)
	return slices.Compact(unknowns)
}

// Solution is an instance with what else the solver chose.
type Solution struct {
	Instance *instance.Instance
	// Untyped lists the relations of the instance that the model does not declare.
	Untyped []Symbol
	// Sizes counts the atoms that it takes from each pool.
	Sizes Sizes
}

// Decode reads the solution that the values of the inputs describe.
func (p *Problem) Decode(holds func(input sat.Lit) bool) Solution {
	m := p.layout.Model
	s := Solution{Instance: instance.For(m), Untyped: p.symbols[len(m.Signatures)+len(m.Fields):]}
	places := map[point]int{}
	for i, atom := range p.strings {
		places[atom] = s.Instance.Text(m.Strings[i])
	}
	counts := map[string]int{}
	for i, pool := range p.layout.Pools {
		used := 0
		if pool.Signature == Time {
			used = len(p.inLoop)
		}
		for _, atom := range p.pools[i] {
			if holds(p.present[atom]) && p.isUsed(pool, atom, holds) {
				places[atom] = p.name(s.Instance, pool, atom, counts, holds)
				used++
			}
		}
		if pool.Signature == model.Int && p.valued {
			used, s.Sizes.Far, s.Sizes.Closed = p.radius, len(p.far), p.closed
		}
		s.Sizes.Atoms = append(s.Sizes.Atoms, used)
	}
	for _, symbol := range p.symbols {
		s.Instance.Relations[symbol.Name] = p.relations[symbol].decode(places, holds)
	}
	p.decodeStates(s.Instance, places, holds)
	return s
}

func (r *relation) decode(places map[point]int, holds func(sat.Lit) bool) instance.Relation {
	value := instance.Relation{}
	for at, tuple := range r.tuples() {
		if !holds(r.cells[at]) {
			continue
		}
		var atoms instance.Tuple
		for _, atom := range tuple {
			if place, present := places[atom]; present {
				atoms = append(atoms, place)
			}
		}
		// Nothing keeps a Skolem relation off absent atoms where its value plays no part.
		if len(atoms) == len(tuple) {
			value = append(value, atoms)
		}
	}
	return value
}

// isUsed leaves out the integers that no relation mentions, and the atoms that a var signature never has.
func (p *Problem) isUsed(pool *Pool, atom point, holds func(sat.Lit) bool) bool {
	if pool.Signature == model.Int {
		return p.mentioned(atom, holds)
	}
	return pool.Signature == nil || p.everHas(pool.Signature, atom, holds)
}

func (p *Problem) mentioned(atom point, holds func(sat.Lit) bool) bool {
	for _, symbol := range p.symbols {
		r := p.relations[symbol]
		if !slices.ContainsFunc(r.columns, func(column pointSet) bool { return column.has(atom) }) {
			continue
		}
		for at, tuple := range r.tuples() {
			if slices.Contains(tuple, atom) && holds(r.cells[at]) {
				return true
			}
		}
	}
	return false
}

// name adds an atom to the instance. As in the Analyzer it is called after the smallest signature that has it.
func (p *Problem) name(in *instance.Instance, pool *Pool, atom point, counts map[string]int, holds func(sat.Lit) bool) int {
	stem, signature := "atom", pool.Signature
	for signature != nil {
		stem = signature.Name
		if signature.One && !signature.Var {
			return in.Named(stem)
		}
		children := signature.Children
		signature = nil
		for _, child := range children {
			if p.everHas(child, atom, holds) {
				signature = child
			}
		}
	}
	counts[stem]++
	if value, has := p.values[atom]; has {
		return in.Integer(value.Value(holds))
	} else if pool.Signature == model.Int {
		return in.Integer(counts[stem] - 1)
	}
	return in.Named(stem + "$" + strconv.Itoa(counts[stem]-1))
}
