// Package model is what an input file says, as terms: its signatures, fields, declarations, facts and checks.
package model

import (
	"rwx/internal/source"
	"rwx/term"
)

// Model is one input file with all that it opens. A file of bare formulas has no signatures or fields.
type Model struct {
	File  string
	Paths []string    // of the Alloy files that were read
	Store *term.Store // built all its terms

	Signatures []*Signature // parents before their children
	Fields     []*Field
	Strings    []string // the string literals, sorted
	Temporal   bool     // something is var, or a temporal operator is used

	Declarations []Statement // all that the signatures and fields say, as formulas
	Facts        []Statement
	Checks       []Check // each check, then each assert that no check names
	Commands     int     // checks and runs

	// Positions holds where a subterm, or the variable of a binder, is first written.
	// For one from a library module, it is the place in the user's file that leads there.
	Positions map[*term.Term]source.Pos
}

// Signature is a set of atoms.
type Signature struct {
	Name   string     // as the user would write it; also the name of Symbol
	Symbol *term.Term // of rank 1; nil for the built-in signatures
	Pos    source.Pos

	Parent   *Signature   // the one that it extends; nil at the top level and for a subset
	Children []*Signature // those that extend it
	SubsetOf []*Signature // after `in` or `=`

	Abstract, One, Lone, Some, Var, Private, Enum bool
}

// The built-in signatures. They occur in types and in SubsetOf, never in Model.Signatures.
var (
	Univ   = &Signature{Name: "univ"}
	Int    = &Signature{Name: "Int"}
	String = &Signature{Name: "String"}
)

// Field is a relation whose first column is its owner.
type Field struct {
	Name   string     // as declared
	Symbol *term.Term // its name is unique in the model, and its rank is the arity
	Pos    source.Pos
	Owner  *Signature
	// Type is a union of products, each with one signature for each column. No subset signature occurs in it.
	Type [][]*Signature

	Var, Private, Defined bool
}

// Statement is a labelled formula.
type Statement struct {
	Label   string
	Formula *term.Term
	Pos     source.Pos
}

// NoIndex is the Index of an assert that no check names.
const NoIndex = -1

// Check is an assertion to prove.
type Check struct {
	Statement
	Index int // among the file's commands, from 0, or NoIndex
	Scope Scope
	// ExpectsCounterexample is set by `expect 1`.
	ExpectsCounterexample bool
}

// Scope is the size up to which the Analyzer would look. It plays no part in a verdict.
type Scope struct {
	Default    int // for a top-level signature that is not listed
	Signatures map[*Signature]SignatureScope
	Bitwidth   int
	Steps      int // the longest trace, or 0 for any length
}

// SignatureScope bounds one signature.
type SignatureScope struct {
	Size  int
	Exact bool
}

// VarSymbols returns the symbols of the var signatures and fields.
func (m *Model) VarSymbols() []*term.Term {
	var symbols []*term.Term
	for _, signature := range m.Signatures {
		if signature.Var {
			symbols = append(symbols, signature.Symbol)
		}
	}
	for _, field := range m.Fields {
		if field.Var {
			symbols = append(symbols, field.Symbol)
		}
	}
	return symbols
}
