package herbrand

import (
	"slices"
	"strconv"
	"strings"
)

// symbol is a function or a predicate.
type symbol struct {
	id        int
	name      string
	predicate bool
	skolem    bool
	witness   *witnessQuery // of some Skolem functions
}

// equals is the first symbol of every problem.
var equals = &symbol{name: "=", predicate: true}

// pattern is a term or an atom. It is a variable if it has no symbol.
type pattern struct {
	symbol   *symbol
	variable int
	args     []*pattern
}

func (p *pattern) equal(q *pattern) bool {
	return p.symbol == q.symbol && p.variable == q.variable && slices.EqualFunc(p.args, q.args, (*pattern).equal)
}

// variables adds those of the pattern that the list lacks.
func (p *pattern) variables(list []int) []int {
	if p.symbol == nil && !slices.Contains(list, p.variable) {
		return append(list, p.variable)
	}
	for _, arg := range p.args {
		list = arg.variables(list)
	}
	return list
}

// substitution returns the value of a variable, or nil to leave it.
type substitution func(variable int) *pattern

func (p *pattern) substitute(value substitution) *pattern {
	if p.symbol == nil {
		if replacement := value(p.variable); replacement != nil {
			return replacement
		}
	}
	if len(p.args) == 0 {
		return p
	}
	args := make([]*pattern, len(p.args))
	for i, arg := range p.args {
		args[i] = arg.substitute(value)
	}
	return &pattern{symbol: p.symbol, args: args}
}

func replacing(variables []int, values []*pattern) substitution {
	return func(variable int) *pattern {
		if at := slices.Index(variables, variable); at >= 0 {
			return values[at]
		}
		return nil
	}
}

func (p *pattern) String() string {
	if p.symbol == nil {
		return "X" + strconv.Itoa(p.variable)
	}
	args := make([]string, len(p.args))
	for i, arg := range p.args {
		args[i] = arg.String()
	}
	return call(p.symbol, args)
}

func call(s *symbol, args []string) string {
	switch {
	case s == equals:
		return args[0] + " = " + args[1]
	case len(args) == 0:
		return s.name
	}
	return s.name + "(" + strings.Join(args, ", ") + ")"
}

type literal struct {
	atom    *pattern
	negated bool
}

// disjunction holds for all values of its variables.
type disjunction []literal

func (d disjunction) variables() []int {
	var list []int
	for _, l := range d {
		list = l.atom.variables(list)
	}
	return list
}

func (d disjunction) substitute(value substitution) disjunction {
	result := make(disjunction, len(d))
	for i, l := range d {
		result[i] = literal{l.atom.substitute(value), l.negated}
	}
	return result
}

// solved removes each literal X != t by putting t for X.
func (d disjunction) solved() disjunction {
	for i, l := range d {
		if !l.negated || l.atom.symbol != equals {
			continue
		}
		for side, arg := range l.atom.args {
			other := l.atom.args[1-side]
			if arg.equal(other) || arg.symbol == nil && !slices.Contains(other.variables(nil), arg.variable) {
				rest := slices.Concat(d[:i], d[i+1:])
				if arg.symbol == nil {
					rest = rest.substitute(replacing([]int{arg.variable}, []*pattern{other}))
				}
				return rest.solved()
			}
		}
	}
	return d
}

// tidy drops repeated literals, and reports whether the disjunction is a tautology.
func (d disjunction) tidy() (kept disjunction, trivial bool) {
	for _, l := range d {
		at := slices.IndexFunc(kept, func(other literal) bool { return other.atom.equal(l.atom) })
		switch {
		case !l.negated && l.atom.symbol == equals && l.atom.args[0].equal(l.atom.args[1]), at >= 0 && kept[at].negated != l.negated:
			return nil, true
		case at < 0:
			kept = append(kept, l)
		}
	}
	return kept, false
}

func (d disjunction) String() string {
	texts := make([]string, len(d))
	for i, l := range d {
		texts[i] = signed(l.atom.String(), l.atom.symbol, l.negated)
	}
	return disjoin(texts)
}

func signed(atom string, s *symbol, negated bool) string {
	switch {
	case !negated:
		return atom
	case s == equals:
		return strings.Replace(atom, " = ", " != ", 1)
	}
	return "~" + atom
}

func disjoin(literals []string) string {
	if len(literals) == 0 {
		return "false"
	}
	return strings.Join(literals, " | ")
}

// The sources of a clause that are no axiom of the theory.
const (
	fromGoal       = -1
	fromDefinition = -2 // of a new name, which assumes nothing
)

// clause is a disjunction whose variables are numbered from 0.
type clause struct {
	literals  disjunction
	variables int
	source    int // an index among the theory's axioms, or one of the constants above
}
