// Package instance holds a finite instance of a model: its atoms, and a relation for each symbol.
// An Instance is plain data, which encoding/json and encoding/gob carry as it is.
package instance

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"rwx/internal/model"
)

// Kind tells the atoms of signatures from integers and strings.
type Kind uint8

// The kinds of atom.
const (
	Named   Kind = iota // an atom of a signature
	Integer             // the integers that an instance does not list exist all the same, in no relation
	String              // String is exactly the strings that an instance lists
)

// Atom is one element of an instance.
type Atom struct {
	Kind  Kind   `json:"kind,omitempty"`
	Name  string `json:"name,omitempty"`  // of a Named atom; the content of a String
	Value int    `json:"value,omitempty"` // of an Integer
}

func (a Atom) String() string {
	switch a.Kind {
	case Integer:
		return strconv.Itoa(a.Value)
	case String:
		return strconv.Quote(a.Name)
	default:
		return a.Name
	}
}

// Tuple lists atoms by their places in Instance.Atoms.
type Tuple []int

// Relation is a set of tuples of one length, in any order.
type Relation []Tuple

// Sorted returns the tuples in lexicographic order, without repeats.
func (r Relation) Sorted() Relation {
	return slices.CompactFunc(slices.SortedFunc(slices.Values(r), slices.Compare), slices.Equal)
}

// Relations maps the names of symbols to their values. An empty relation needs an entry too.
type Relations map[string]Relation

// Instance gives values to the symbols of a model.
type Instance struct {
	Atoms []Atom `json:"atoms"`
	// TopLevel names the signatures whose atoms, in each state, are in univ. Without any, all Named atoms are.
	TopLevel []string `json:"topLevel,omitempty"`
	// Relations holds the symbols that do not vary.
	Relations Relations `json:"relations"`
	// States holds the var symbols. After the last state comes the one at index Loop, for ever.
	States []Relations `json:"states,omitempty"`
	Loop   int         `json:"loop,omitempty"`
}

// New returns an instance with no atoms and no symbols.
func New() *Instance { return &Instance{Relations: Relations{}} }

// For returns an instance that has the model's strings and knows its top-level signatures. It has no symbols yet.
func For(m *model.Model) *Instance {
	in := New()
	for _, signature := range m.Signatures {
		if signature.Parent == nil && len(signature.SubsetOf) == 0 {
			in.TopLevel = append(in.TopLevel, signature.Symbol.Name())
		}
	}
	for _, text := range m.Strings {
		in.Text(text)
	}
	return in
}

// Named returns the place of the atom with that name, which it adds if need be.
func (in *Instance) Named(name string) int { return in.place(Atom{Kind: Named, Name: name}) }

// Integer returns the place of an integer, which it adds if need be.
func (in *Instance) Integer(value int) int { return in.place(Atom{Kind: Integer, Value: value}) }

// Text returns the place of a string, which it adds if need be.
func (in *Instance) Text(text string) int { return in.place(Atom{Kind: String, Name: text}) }

func (in *Instance) place(atom Atom) int {
	if at := slices.Index(in.Atoms, atom); at >= 0 {
		return at
	}
	in.Atoms = append(in.Atoms, atom)
	return len(in.Atoms) - 1
}

// Lookup returns the value of a symbol in a state. A symbol that does not vary has its value in every state.
func (in *Instance) Lookup(symbol string, state int) (Relation, bool) {
	if state < len(in.States) {
		if value, found := in.States[state][symbol]; found {
			return value, true
		}
	}
	value, found := in.Relations[symbol]
	return value, found
}

// Ever returns the tuples that a symbol has in some state.
func (in *Instance) Ever(symbol string) Relation {
	tuples := slices.Clone(in.Relations[symbol])
	for _, state := range in.States {
		tuples = append(tuples, state[symbol]...)
	}
	return tuples.Sorted()
}

// Varies reports whether the states give the symbol its value.
func (in *Instance) Varies(symbol string) bool {
	return slices.ContainsFunc(in.States, func(state Relations) bool {
		_, found := state[symbol]
		return found
	})
}

// Univ returns, in order, the listed atoms that are in univ in a state.
func (in *Instance) Univ(state int) []int {
	owned := make([]bool, len(in.Atoms))
	for _, signature := range in.TopLevel {
		members, _ := in.Lookup(signature, state)
		for _, tuple := range members {
			owned[tuple[0]] = true
		}
	}
	var atoms []int
	for at, atom := range in.Atoms {
		if owned[at] || atom.Kind != Named || len(in.TopLevel) == 0 {
			atoms = append(atoms, at)
		}
	}
	return atoms
}

// Clone returns a copy in which atoms can be added and symbols replaced. It shares the tuples.
func (in *Instance) Clone() *Instance {
	clone := &Instance{Atoms: slices.Clone(in.Atoms), TopLevel: in.TopLevel, Relations: Relations{}, Loop: in.Loop}
	maps.Copy(clone.Relations, in.Relations)
	for _, state := range in.States {
		clone.States = append(clone.States, maps.Clone(state))
	}
	return clone
}

// Validate reports what makes an instance malformed, such as one that was read from outside.
func (in *Instance) Validate() error {
	if in.Loop < 0 || in.Loop >= max(len(in.States), 1) {
		return fmt.Errorf("the loop goes back to state %d of %d", in.Loop, len(in.States))
	}
	listed := make(map[Atom]bool, len(in.Atoms))
	for _, atom := range in.Atoms {
		if listed[atom] {
			return fmt.Errorf("the atom %s is listed twice", atom)
		}
		listed[atom] = true
	}
	for _, relations := range append([]Relations{in.Relations}, in.States...) {
		for symbol, relation := range relations {
			if err := in.validateRelation(relation); err != nil {
				return fmt.Errorf("%s %w", symbol, err)
			}
		}
	}
	return nil
}

func (in *Instance) validateRelation(relation Relation) error {
	for _, tuple := range relation {
		if len(tuple) == 0 || len(tuple) != len(relation[0]) {
			return fmt.Errorf("has a tuple of %d atoms", len(tuple))
		}
		if slices.Min(tuple) < 0 || slices.Max(tuple) >= len(in.Atoms) {
			return fmt.Errorf("has the tuple %v, but there are %d atoms", tuple, len(in.Atoms))
		}
	}
	return nil
}

// Format writes a relation as Alloy does: {a->b, a->c}.
func (in *Instance) Format(relation Relation) string {
	var tuples []string
	for _, tuple := range relation.Sorted() {
		atoms := make([]string, len(tuple))
		for i, at := range tuple {
			atoms[i] = in.Atoms[at].String()
		}
		tuples = append(tuples, strings.Join(atoms, "->"))
	}
	return "{" + strings.Join(tuples, ", ") + "}"
}

// String lists the symbols by name, one a line, and then the states.
func (in *Instance) String() string {
	var text strings.Builder
	list := func(indent string, relations Relations) {
		for _, symbol := range slices.Sorted(maps.Keys(relations)) {
			fmt.Fprintf(&text, "%s%s = %s\n", indent, symbol, in.Format(relations[symbol]))
		}
	}
	list("", in.Relations)
	for i, state := range in.States {
		fmt.Fprintf(&text, "state %d:\n", i)
		list("  ", state)
	}
	if len(in.States) > 0 {
		fmt.Fprintf(&text, "back to state %d\n", in.Loop)
	}
	return text.String()
}
