package ground

import (
	"slices"

	"rwx/internal/instance"
	"rwx/internal/model"
	"rwx/internal/sat"
)

// Time is the Signature of the pool whose size is the number of states. A shorter lasso can be unrolled to that length.
var Time = &model.Signature{Name: "Time"}

// StatesPerAtom is how many states a trace of uniform size has for each atom of a signature.
const StatesPerAtom = 2

// The symbols of rules/time.toml and rules/lasso.toml.
var (
	firstSymbol = Symbol{"Time$$first", 1}
	nextSymbol  = Symbol{"Time$$next", 2}
	uptoSymbol  = Symbol{"Time$$upto", 2}
	backSymbol  = Symbol{"Time$$back", 2}
	loopSymbol  = Symbol{"Time$$loop", 1}
)

// timed returns the symbol that has the value of a var symbol at each instant.
func timed(s Symbol) Symbol { return Symbol{s.Name + "$$", s.Arity + 1} }

// lasso is a row of instants: each state once, and then once more for each further lap.
// An instant of a further lap exists only if its state is in the loop.
type lasso struct {
	instants []point
	inLoop   []sat.Lit // by state
}

func (l *lasso) state(instant point) int { return (instant - l.instants[0]) % len(l.inLoop) }

func (l *lasso) lap(instant point) int { return (instant - l.instants[0]) / len(l.inLoop) }

func (l *lasso) exists(instant point) sat.Lit {
	if l.lap(instant) == 0 {
		return sat.True
	}
	return l.inLoop[l.state(instant)]
}

func (u *universe) startsLoop(instant point) sat.Lit {
	if state := u.state(instant); state > 0 {
		return u.circuit.And(u.inLoop[state], u.inLoop[state-1].Not())
	}
	return u.inLoop[0]
}

func (u *universe) addInstants(states, laps int) {
	u.instants, u.inLoop = u.newPoints(states*(laps+1)), make([]sat.Lit, states)
	u.inLoop[states-1] = sat.True
	for state := states - 2; state >= 0; state-- {
		u.inLoop[state] = u.circuit.Input()
		u.required = append(u.required, u.circuit.Implies(u.inLoop[state], u.inLoop[state+1]))
	}
	all, lastLap := setOf(u.instants...), setOf(u.instants[laps*states:]...)
	declared := u.symbols
	u.define(firstSymbol, u.presence, setOf(u.instants[0]))
	u.define(nextSymbol, u.follows, all, all)
	u.define(uptoSymbol, func(pair []point) sat.Lit {
		return u.circuit.And(sat.Constant(pair[0] <= pair[1]), u.exists(pair[0]), u.exists(pair[1]))
	}, all, all)
	u.define(backSymbol, func(pair []point) sat.Lit { return u.startsLoop(pair[1]) }, setOf(u.instants[len(u.instants)-1]), lastLap)
	u.define(loopSymbol, func(instant []point) sat.Lit { return u.inLoop[u.state(instant[0])] }, lastLap)
	u.symbols = declared // the order is no part of an instance
}

func (u *universe) follows(pair []point) sat.Lit {
	switch from, to := pair[0], pair[1]; {
	case u.lap(from) == u.lap(to) && to == from+1:
		return u.exists(from)
	case u.lap(from)+1 == u.lap(to) && u.state(from) == len(u.inLoop)-1:
		return u.startsLoop(to)
	}
	return sat.False
}

// declare defines a signature or field. One that is var has the same literals for a state in every lap.
func (u *universe) declare(symbol Symbol, isVar bool, literal func([]point) sat.Lit, columns ...pointSet) {
	if !isVar {
		u.define(symbol, literal, columns...)
		return
	}
	var cells []sat.Lit
	repeated := 0
	u.define(timed(symbol), func(tuple []point) sat.Lit {
		if u.lap(tuple[0]) == 0 {
			cells = append(cells, literal(tuple[1:]))
			return cells[len(cells)-1]
		}
		repeated++
		return cells[(repeated-1)%len(cells)]
	}, slices.Insert(columns, 0, setOf(u.instants...))...)
}

// everHas reports whether the signature has the atom in some state.
func (p *Problem) everHas(signature *model.Signature, atom point, holds func(sat.Lit) bool) bool {
	symbol := symbolOf(signature.Symbol)
	if !signature.Var {
		return holds(p.relations[symbol].has(atom))
	}
	return slices.ContainsFunc(p.instants, func(instant point) bool { return holds(p.relations[timed(symbol)].has(instant, atom)) })
}

// decodeStates moves the var symbols from the relations of an instance to its states.
func (p *Problem) decodeStates(in *instance.Instance, places map[point]int, holds func(sat.Lit) bool) {
	for range p.inLoop {
		in.States = append(in.States, instance.Relations{})
	}
	in.Loop = max(slices.IndexFunc(p.inLoop, holds), 0)
	for _, variable := range p.layout.Model.VarSymbols() {
		symbol := timed(symbolOf(variable))
		delete(in.Relations, symbol.Name)
		for i, state := range in.States {
			state[variable.Name()] = p.relations[symbol].after(p.instants[i]).decode(places, holds)
		}
	}
}

// after returns the rest of the tuples that start with the point.
func (r *relation) after(first point) *relation {
	width, at := len(r.cells)/len(r.points[0]), slices.Index(r.points[0], first)
	return &relation{r.columns[1:], r.points[1:], r.places[1:], r.cells[at*width : (at+1)*width]}
}
