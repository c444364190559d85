// Package instancexml writes a counterexample in the form that the Alloy Analyzer's visualiser and evaluator read.
package instancexml

import (
	"encoding/xml"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"rwx/internal/finder"
	"rwx/internal/instance"
	"rwx/internal/model"
)

// widestInteger is the Analyzer's greatest bit width.
const widestInteger = 30

// The IDs of the built-in signatures. Those of the model follow.
const (
	indicesID = iota
	integersID
	univID
	stringsID
	firstFreeID
)

// Marshal returns one <instance> for each state. The path is where the Analyzer will look for the model.
func Marshal(m *model.Model, check model.Check, found *finder.Counterexample, path string) ([]byte, error) {
	w := writer{model: m, in: found.Instance, ids: map[*model.Signature]int{model.Int: integersID, model.Univ: univID, model.String: stringsID}}
	for i, signature := range m.Signatures {
		w.ids[signature] = firstFreeID + i
	}
	states := max(len(w.in.States), 1)
	header := state{Command: "Check " + check.Label, Filename: path, MinTrace: -1, MaxTrace: -1, TraceLength: states, LoopLength: states - w.in.Loop}
	if header.Bitwidth, header.MaxSeq = w.integerBounds(check.Scope); header.Bitwidth > widestInteger {
		return nil, fmt.Errorf("its integers need %d bits, and the Analyzer has %d", header.Bitwidth, widestInteger)
	}
	if m.Temporal {
		header.MinTrace, header.MaxTrace = 1, states
	}
	var doc document
	for at := range states {
		header.Signatures, header.Fields, header.Skolems = w.signatures(at), w.fields(at), w.skolems(check.Label, found.Witnesses)
		doc.States = append(doc.States, header)
	}
	text, err := xml.MarshalIndent(doc, "", "  ")
	return append(text, '\n'), err
}

type writer struct {
	model *model.Model
	in    *instance.Instance
	ids   map[*model.Signature]int
}

// integerBounds leaves room for each integer of the instance, and for the size of each of its relations.
func (w writer) integerBounds(scope model.Scope) (bitwidth, longestSequence int) {
	largest := len(w.in.Atoms)
	for _, relations := range append([]instance.Relations{w.in.Relations}, w.in.States...) {
		for _, relation := range relations {
			largest = max(largest, len(relation))
		}
	}
	for _, atom := range w.in.Atoms {
		largest = max(largest, atom.Value+1, -atom.Value)
	}
	bitwidth = max(scope.Bitwidth, bits.Len(uint(largest))+1)
	return bitwidth, largest
}

func (w writer) signatures(at int) []signature {
	var texts []atom
	for _, a := range w.in.Atoms {
		if a.Kind == instance.String {
			texts = append(texts, atomOf(a))
		}
	}
	all := []signature{
		{Label: "seq/Int", ID: indicesID, Parent: new(integersID), Builtin: true},
		{Label: "Int", ID: integersID, Parent: new(univID), Builtin: true},
		{Label: "univ", ID: univID, Builtin: true},
		{Label: "String", ID: stringsID, Parent: new(univID), Builtin: true, Atoms: texts},
	}
	for _, s := range w.model.Signatures {
		all = append(all, w.signature(s, at))
	}
	return all
}

func (w writer) signature(s *model.Signature, at int) signature {
	written := signature{
		Label: s.Name, ID: w.ids[s], Types: w.references(s.SubsetOf), Atoms: w.ownAtoms(s, at),
		Abstract: flag(s.Abstract), One: flag(s.One), Lone: flag(s.Lone), Some: flag(s.Some),
		Private: flag(s.Private), Enum: flag(s.Enum), Var: flag(s.Var),
	}
	if !strings.Contains(s.Name, "/") {
		written.Label = "this/" + s.Name
	}
	if s.Parent != nil {
		written.Parent = new(w.ids[s.Parent])
	} else if len(s.SubsetOf) == 0 {
		written.Parent = new(univID)
	}
	return written
}

// ownAtoms leaves out the atoms of extensions, which the Analyzer adds to their parent.
func (w writer) ownAtoms(s *model.Signature, at int) []atom {
	var atoms []atom
	members, _ := w.in.Lookup(s.Symbol.Name(), at)
	for _, member := range members.Sorted() {
		if !slices.ContainsFunc(s.Children, func(child *model.Signature) bool {
			part, _ := w.in.Lookup(child.Symbol.Name(), at)
			return slices.ContainsFunc(part, func(other instance.Tuple) bool { return other[0] == member[0] })
		}) {
			atoms = append(atoms, atomOf(w.in.Atoms[member[0]]))
		}
	}
	return atoms
}

func (w writer) references(signatures []*model.Signature) []reference {
	references := make([]reference, len(signatures))
	for i, s := range signatures {
		references[i] = reference{w.ids[s]}
	}
	return references
}

func (w writer) fields(at int) []relation {
	var fields []relation
	for i, f := range w.model.Fields {
		field := relation{Label: f.Name, ID: firstFreeID + len(w.model.Signatures) + i, Parent: new(w.ids[f.Owner]), Private: flag(f.Private), Var: flag(f.Var)}
		for _, product := range f.Type {
			field.Types = append(field.Types, types{w.references(product)})
		}
		value, _ := w.in.Lookup(f.Symbol.Name(), at)
		for _, places := range value.Sorted() {
			var row tuple
			for _, place := range places {
				row.Atoms = append(row.Atoms, atomOf(w.in.Atoms[place]))
			}
			field.Tuples = append(field.Tuples, row)
		}
		// The Analyzer refuses a field without a type, and takes one that is left out for empty.
		if len(field.Types) > 0 {
			fields = append(fields, field)
		}
	}
	return fields
}

// skolems names the witnesses as the Analyzer would. It leaves out one that is empty or has an atom that no relation has.
func (w writer) skolems(check string, witnesses []finder.Value) []relation {
	atoms := map[string]atom{}
	for _, a := range w.in.Atoms {
		atoms[a.String()] = atomOf(a)
	}
	var skolems []relation
	for i, witness := range witnesses {
		skolem := relation{Label: "$" + check + "_" + witness.Name, ID: firstFreeID + len(w.model.Signatures) + len(w.model.Fields) + i}
		known := len(witness.Tuples) > 0
		for _, names := range witness.Tuples {
			var row tuple
			for _, name := range names {
				row.Atoms, known = append(row.Atoms, atoms[name]), known && atoms[name].Label != ""
			}
			skolem.Tuples, skolem.Types = append(skolem.Tuples, row), []types{{slices.Repeat([]reference{{univID}}, len(names))}}
		}
		if known {
			skolems = append(skolems, skolem)
		}
	}
	return skolems
}

func atomOf(a instance.Atom) atom {
	switch {
	case a.Kind == instance.String:
		return atom{`"` + a.Name + `"`}
	case a.Kind == instance.Named && !strings.Contains(a.Name, "$"):
		return atom{a.Name + "$0"}
	}
	return atom{a.String()}
}
