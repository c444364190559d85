// Package term holds immutable, shared terms over operators that are declared at run time,
// and reads and prints them in the operators' own notation.
package term

import (
	"math"
	"slices"
	"strings"
)

// Kind tells the leaves of a term from its inner nodes.
type Kind uint8

// The kinds of term.
const (
	Application Kind = iota // an operator and its arguments
	Variable                // a name that a binder can bind
	Symbol                  // a constant name
	Number                  // an integer
	Text                    // a string
)

// Term is an immutable node. Two terms of one Store are written alike exactly when they are the same pointer.
type Term struct {
	op    *Operator
	args  []*Term
	extra *extra
	class uint64 // alike for terms that are equal modulo commutativity and renaming
	shape uint64 // like class, but blind to the names of all variables
	id    uint32
	size  uint32
}

// extra holds what most inner nodes lack or can share with a child.
type extra struct {
	free  []*Term // in the order of compareNames
	name  string
	value int
	kind  Kind
}

var closed = &extra{}

// Kind returns what sort of node t is.
func (t *Term) Kind() Kind {
	if t.op != nil {
		return Application
	}
	return t.extra.kind
}

// Op returns the operator of an application, or nil for a leaf.
func (t *Term) Op() *Operator { return t.op }

// Is reports whether t applies the operator with that name.
func (t *Term) Is(operator string) bool { return t.op != nil && t.op.Name == operator }

// Args returns the arguments, which the caller must not change. An associative operator has two or more,
// and an operator whose only parameter is a list has the list's items. Any other list is one argument, a List.
func (t *Term) Args() []*Term { return t.args }

// Arg returns the argument at index i.
func (t *Term) Arg(i int) *Term { return t.args[i] }

// Name returns the name of a variable, symbol or operator, or the content of a text.
func (t *Term) Name() string {
	if t.op != nil {
		return t.op.Name
	}
	return t.extra.name
}

// Value returns the value of a number.
func (t *Term) Value() int { return t.extra.value }

// Rank returns the number that a variable or symbol carries beside its name, such as an arity.
func (t *Term) Rank() int { return t.extra.value }

// IsName reports whether t is a variable or a symbol.
func (t *Term) IsName() bool { return t.Kind() == Variable || t.Kind() == Symbol }

// Sort returns the sort of t. A name has NameSort, and may stand wherever a declared sort is expected.
func (t *Term) Sort() Sort {
	switch t.Kind() {
	case Application:
		return t.op.Result
	case Number:
		return NumberSort
	case Text:
		return TextSort
	default:
		return NameSort
	}
}

// ID numbers the terms of one Store densely, from 0.
func (t *Term) ID() int { return int(t.id) }

// Hash is the same for terms that are Equal, in any Store.
func (t *Term) Hash() uint64 { return t.class }

// Size counts the nodes of t written out as a tree, up to math.MaxInt32.
func (t *Term) Size() int { return int(t.size) }

// Free returns the free variables of t, sorted by name. The caller must not change them.
func (t *Term) Free() []*Term { return t.extra.free }

// HasFree reports whether the variable is free in t.
func (t *Term) HasFree(variable *Term) bool {
	return slices.ContainsFunc(t.extra.free, func(v *Term) bool { return sameName(v, variable) })
}

// Bound returns the variables that t's own operator binds.
func (t *Term) Bound() []*Term {
	if t.op == nil || !t.op.Binder {
		return nil
	}
	return t.args[0].args
}

// Walk calls visit once for each distinct subterm, parents first. It skips the inside of a term for which visit returns false.
func Walk(visit func(*Term) bool, roots ...*Term) {
	seen := visited{slots: make([]*Term, 32)}
	var walk func(*Term)
	walk = func(t *Term) {
		if seen.add(t) && visit(t) {
			for _, arg := range t.args {
				walk(arg)
			}
		}
	}
	for _, root := range roots {
		walk(root)
	}
}

// visited is a set of terms by open addressing, which a walk fills several times faster than a map.
type visited struct {
	slots []*Term // the length is a power of two
	count int
}

// add reports whether the term is new.
func (v *visited) add(t *Term) bool {
	mask := uint64(len(v.slots) - 1)
	at := uint64(t.id) * 0x9e3779b97f4a7c15 >> 32 & mask
	for ; v.slots[at] != nil; at = (at + 1) & mask {
		if v.slots[at] == t {
			return false
		}
	}
	v.slots[at] = t
	if v.count++; 2*v.count > len(v.slots) {
		old := v.slots
		*v = visited{slots: make([]*Term, 4*len(old))}
		for _, kept := range old {
			if kept != nil {
				v.add(kept)
			}
		}
	}
	return true
}

// Weight counts the operators of t written out as a tree, each by its Operator.Weight, up to math.MaxInt32.
func (t *Term) Weight() int {
	known := map[*Term]int64{}
	var weigh func(*Term) int64
	weigh = func(t *Term) int64 {
		if t.op == nil {
			return 0
		}
		total, ok := known[t]
		if ok {
			return total
		}
		total = int64(t.op.Weight)
		if t.op.Associative {
			total *= int64(len(t.args) - 1)
		}
		for _, arg := range t.args {
			total += weigh(arg)
		}
		known[t] = min(total, math.MaxInt32)
		return known[t]
	}
	return int(weigh(t))
}

// String prints t in text notation on one line. A huge term is cut short.
func (t *Term) String() string {
	const most = 2000
	p := Printer{budget: most}
	return p.Print(t)
}

func sameName(a, b *Term) bool {
	return a == b || a.class == b.class && compareNames(a, b) == 0
}

func compareNames(a, b *Term) int {
	if a == b {
		return 0
	}
	if order := strings.Compare(a.extra.name, b.extra.name); order != 0 {
		return order
	}
	return a.extra.value - b.extra.value
}
