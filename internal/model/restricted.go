package model

import (
	"slices"

	"rwx/term"
)

// Restricted returns a model with no statements, and with only the signatures and fields whose symbols are kept,
// and the signatures that those are declared with.
func (m *Model) Restricted(keep func(symbol *term.Term) bool) *Model {
	part := &Model{File: m.File, Store: m.Store, Strings: m.Strings, Temporal: m.Temporal, Positions: m.Positions}
	c := copies{}
	for _, field := range m.Fields {
		if keep(field.Symbol) {
			copied := *field
			copied.Owner, copied.Type = c.of(field.Owner), nil
			for _, product := range field.Type {
				copied.Type = append(copied.Type, c.ofEach(product))
			}
			part.Fields = append(part.Fields, &copied)
		}
	}
	for _, signature := range m.Signatures {
		if keep(signature.Symbol) {
			c.of(signature)
		}
	}
	for _, signature := range m.Signatures {
		if copied := c[signature]; copied != nil {
			part.Signatures = append(part.Signatures, copied)
			copied.Children = c.ofEach(slices.DeleteFunc(slices.Clone(signature.Children), func(child *Signature) bool { return c[child] == nil }))
			if len(copied.Children) < len(signature.Children) {
				copied.Abstract, copied.Enum = false, false
			}
		}
	}
	return part
}

type copies map[*Signature]*Signature

func (c copies) of(signature *Signature) *Signature {
	if signature == nil || signature.Symbol == nil {
		return signature
	}
	if c[signature] == nil {
		copied := *signature
		c[signature] = &copied
		copied.Parent, copied.SubsetOf = c.of(signature.Parent), c.ofEach(signature.SubsetOf)
	}
	return c[signature]
}

func (c copies) ofEach(signatures []*Signature) (copied []*Signature) {
	for _, signature := range signatures {
		copied = append(copied, c.of(signature))
	}
	return copied
}
