// Package engine rewrites terms with rules and strategies that it reads from TOML files.
// It knows no operator of its own: docs/rules.md describes the files.
//
// Load compiles files to a Set. A Run applies the set's strategies to the terms of one Store.
package engine

import (
	"slices"
	"sync"

	"rwx/internal/source"
	"rwx/internal/tomlfile"
	"rwx/term"
)

// Set is the compiled content of some rule files. It is safe for concurrent use.
type Set struct {
	signature  *term.Signature
	attributes map[string]*attribute
	rules      []*Rule
	byName     map[string]*Rule
	tables     map[string][]*Rule
	named      map[string]*definition
	order      []*definition
	language   *language

	lazy bool // rules and attributes are compiled, and strategies linked, at their first use

	patterns sync.Pool // of stores, one for each goroutine that is compiling a rule

	linking sync.Mutex
	linker  *linker
}

// Signature returns the sorts and operators.
func (s *Set) Signature() *term.Signature { return s.signature }

// Rules returns the meanings, rules, axioms and lemmas in the order in which they are tried, disabled ones too.
func (s *Set) Rules() []*Rule { return s.allWhole(slices.Clone(s.rules)) }

// Rule returns the rule, axiom or lemma with that name, or nil. The meaning of an operator is named "meaning.NAME".
func (s *Set) Rule(name string) *Rule { return s.whole(s.byName[name]) }

// Table returns the enabled members of a table, in order. The table "meaning" holds the operators' meanings.
func (s *Set) Table(name string) []*Rule { return s.allWhole(slices.Clone(s.tables[name])) }

// Defines reports whether a strategy has that name.
func (s *Set) Defines(name string) bool { return s.named[name] != nil }

// Definition describes a named strategy.
type Definition struct {
	Name   string
	Params []string
	Body   string
	Place  Place
}

// Definitions returns the named strategies in the order of their files.
func (s *Set) Definitions() []Definition {
	definitions := make([]Definition, len(s.order))
	for i, d := range s.order {
		definitions[i] = Definition{d.name, slices.Clone(d.params), d.text, placeOf(d.origin.pos())}
	}
	return definitions
}

// Place is a position in a rule file.
type Place struct {
	File         string
	Line, Column int
}

func placeOf(pos source.Pos) Place {
	if pos.File == nil {
		return Place{}
	}
	return Place{pos.File.Name, pos.Line, pos.Column}
}

// origin is the key under which something is declared. Its position is found only when it is asked for.
type origin struct {
	file    *tomlfile.File // nil for what was not read from a file
	key     []string
	layer   int
	section *tomlfile.Section // what is still to be decoded
}

func (o origin) pos(field ...string) source.Pos {
	if o.file == nil {
		return source.Pos{}
	}
	return o.file.Key(slices.Concat(o.key, field)...)
}

// inside returns the position of an offset in the text of a field.
func (o origin) inside(text string, offset int, field ...string) source.Pos {
	if o.file == nil {
		return source.Pos{}
	}
	return o.file.Value(offset, text, slices.Concat(o.key, field)...)
}
