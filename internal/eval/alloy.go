package eval

import (
	"context"
	"fmt"
	"slices"

	"rwx/internal/instance"
	"rwx/term"
)

// Alloy evaluates Alloy terms in one instance, and remembers their values. It is not safe for concurrent use.
type Alloy struct {
	meter
	memory
	options Options
	fault   error // of the instance

	in       *instance.Instance // a copy, which also lists each integer that the evaluation meets
	atoms    []atom             // for each of in.Atoms
	integers map[atom]int       // the places of the integers
	symbols  map[symbolInState]*relation
	hints    map[int][]*relation // by arity

	laps      int    // how often the loop of the lasso is unrolled
	hintsOnly bool   // quantifiers over relations try nothing but the hints
	withheld  bool   // and one of them stopped there
	live      []atom // the samples and outsiders that variables now hold

	// foreign evaluates a formula that is not Alloy's, inside a mixed term.
	foreign func(*term.Term, place) truth
}

type symbolInState struct {
	name         string
	arity, state int
}

// NewAlloy returns an evaluator. It does not change the instance.
func NewAlloy(in *instance.Instance, options Options) *Alloy {
	e := &Alloy{options: options, integers: map[atom]int{}, symbols: map[symbolInState]*relation{}}
	e.arities = arities{}
	copied := *in
	copied.Atoms = slices.Clip(in.Atoms)
	e.in, e.fault = &copied, in.Validate()
	for at, listed := range in.Atoms {
		a := firstNamed + atom(at)
		if listed.Kind == instance.Integer {
			a = atom(listed.Value)
			e.integers[a] = at
			if a < -maxInteger || a > maxInteger {
				e.fault = fmt.Errorf("the integer %d is too large", listed.Value)
			}
		}
		e.atoms = append(e.atoms, a)
	}
	return e
}

// Instance returns the instance with the integers that evaluation has added. Values and witnesses refer to its atoms.
func (e *Alloy) Instance() *instance.Instance { return e.in.Clone() }

// Holds returns the truth of a closed formula in the first state. Its error is a *NoAnswer or the context's.
func (e *Alloy) Holds(ctx context.Context, formula *term.Term) (bool, error) {
	var value truth
	err := e.answer(ctx, formula, func() bool {
		value = e.holds(formula, place{})
		return value != unknown
	})
	return value == yes, err
}

// Value returns the tuples of a closed expression, or an integer as a set, in a state. An infinite relation has no answer.
func (e *Alloy) Value(ctx context.Context, expr *term.Term, state int) (instance.Relation, error) {
	var value *relation
	err := e.answer(ctx, expr, func() bool {
		at := place{}
		for range state {
			at = e.next(at)
		}
		if expr.Sort() == "integer" {
			value = e.integerAtom(expr, at)
		} else if value = e.relation(expr, at); value != nil && value.isInfinite() {
			value = e.noRelation("the relation is infinite")
		}
		return value != nil
	})
	if err != nil {
		return nil, err
	}
	return e.export(value), nil
}

// answer runs work first with the hints alone, so that a wrong hint for one variable does not start a long search for the next.
func (e *Alloy) answer(ctx context.Context, root *term.Term, work func() bool) error {
	if e.fault != nil {
		return &NoAnswer{"the instance is malformed: " + e.fault.Error()}
	}
	e.live = nil
	if root != nil {
		e.laps = max(e.laps, e.traitsOf(root).pastDepth)
	}
	return e.metered(ctx, e.options.Budget, func() bool {
		e.hintsOnly, e.withheld = len(e.options.Hints) > 0, false
		e.forgetUnknowns()
		if answered := work(); answered || !e.withheld {
			return answered
		}
		e.hintsOnly = false
		e.forgetUnknowns()
		return work()
	})
}

// meet lists the integers among the atoms, and reports whether all are small enough.
func (e *Alloy) meet(atoms ...atom) bool {
	for _, a := range atoms {
		if _, listed := e.integers[a]; listed || !a.isInteger() || slices.Contains(e.live, a) {
			continue
		}
		if magnitude(int64(a)) > maxInteger {
			return false
		}
		e.integers[a] = len(e.atoms)
		e.atoms = append(e.atoms, a)
		e.in.Atoms = append(e.in.Atoms, instance.Atom{Kind: instance.Integer, Value: int(a)})
	}
	return true
}

func (e *Alloy) placeOf(a atom) int {
	if a.isInteger() {
		return e.integers[a]
	}
	return int(a - firstNamed)
}

func (e *Alloy) export(r *relation) instance.Relation {
	exported := make(instance.Relation, len(r.tuples))
	for i, t := range r.tuples {
		for _, a := range t {
			exported[i] = append(exported[i], e.placeOf(a))
		}
	}
	return exported
}

// load converts a relation of the instance. It returns nil if a tuple does not fit.
func (e *Alloy) load(listed instance.Relation, arity int) *relation {
	tuples := make([]tuple, len(listed))
	for i, places := range listed {
		if len(places) != arity || slices.Min(places) < 0 || slices.Max(places) >= len(e.atoms) {
			return nil
		}
		tuples[i] = make(tuple, arity)
		for column, at := range places {
			tuples[i][column] = e.atoms[at]
		}
	}
	return finite(arity, tuples)
}

func (e *Alloy) symbol(name *term.Term, at place) *relation {
	key := symbolInState{name.Name(), name.Rank(), e.state(at)}
	if value := e.symbols[key]; value != nil {
		return value
	}
	listed, found := e.in.Lookup(key.name, key.state)
	if !found {
		return e.noRelation("the instance gives no value to %s", key.name)
	}
	if e.symbols[key] = e.load(listed, key.arity); e.symbols[key] == nil {
		return e.noRelation("the value of %s does not have %d columns", key.name, key.arity)
	}
	return e.symbols[key]
}

// listed returns the set of the listed atoms of one kind that are in univ.
func (e *Alloy) listed(kind instance.Kind, at place) *relation {
	var tuples []tuple
	for _, i := range e.in.Univ(e.state(at)) {
		if e.in.Atoms[i].Kind == kind {
			tuples = append(tuples, tuple{e.atoms[i]})
		}
	}
	return finite(1, tuples)
}
