package term

import (
	"fmt"
	"maps"
	"slices"
)

// SortOptions says how the reader treats a name that stands at a sort.
type SortOptions struct {
	Rank      int  // the rank of a name that is written without one
	Variables bool // a name that nothing binds is a free variable, not a symbol
}

// Signature is a set of sorts and operators with their grammar. Once they are declared it is safe for concurrent use.
type Signature struct {
	sorts     map[Sort]SortOptions
	operators []*Operator
	byName    map[string]*Operator

	words    map[string]bool        // every token of the notations
	longest  int                    // the length of the longest token
	prefix   map[string][]*Operator // by the token that starts them, longest notation first
	infix    map[string][]*Operator // by the token after the first operand, or "" when another operand follows
	canStart map[[2]Sort]bool       // a term of the second sort can open one of the first
}

// NewSignature returns a signature with only the built-in sorts.
func NewSignature() *Signature {
	s := &Signature{
		sorts:    map[Sort]SortOptions{NameSort: {}, NumberSort: {}, TextSort: {}},
		byName:   map[string]*Operator{},
		words:    map[string]bool{},
		prefix:   map[string][]*Operator{},
		infix:    map[string][]*Operator{},
		canStart: map[[2]Sort]bool{},
	}
	for _, word := range []string{"(", ")", ",", "[", "]", ":=", "..."} {
		s.addWord(word)
	}
	return s
}

// DeclareSort adds a sort.
func (s *Signature) DeclareSort(sort Sort, options SortOptions) error {
	if _, taken := s.sorts[sort]; taken || sort == AnySort {
		return fmt.Errorf("the sort %q exists already", sort)
	}
	s.sorts[sort] = options
	return nil
}

// Sorts returns the names of all sorts, in alphabetical order.
func (s *Signature) Sorts() []Sort { return slices.Sorted(maps.Keys(s.sorts)) }

// Options returns what was declared of a sort.
func (s *Signature) Options(sort Sort) SortOptions { return s.sorts[sort] }

// HasSort reports whether a sort exists.
func (s *Signature) HasSort(sort Sort) bool {
	_, known := s.sorts[sort]
	return known
}

// Declare adds an operator, whose sorts must exist.
func (s *Signature) Declare(op *Operator) error {
	if s.byName[op.Name] != nil {
		return fmt.Errorf("the operator %s exists already", op.Name)
	}
	for _, param := range append([]Param{{Sort: op.Result}}, op.Params...) {
		if _, known := s.sorts[param.Sort]; !known {
			return fmt.Errorf("unknown sort %q", param.Sort)
		}
	}
	if op.Result == NameSort || op.Result == NumberSort || op.Result == TextSort {
		return fmt.Errorf("no operator yields the built-in sort %s", op.Result)
	}
	if err := op.checkLaws(); err != nil {
		return err
	}
	if err := op.compileForms(); err != nil {
		return err
	}
	if err := s.addGrammar(op); err != nil {
		return err
	}
	op.index, op.seed, op.signature = builtinCount+len(s.operators), hashString(op.Name), s
	s.operators = append(s.operators, op)
	s.byName[op.Name] = op
	return nil
}

// Operator returns the operator with that name, or nil.
func (s *Signature) Operator(name string) *Operator { return s.byName[name] }

// Operators returns the declared operators in the order of their declaration.
func (s *Signature) Operators() []*Operator { return slices.Clone(s.operators) }

func (s *Signature) addWord(word string) {
	s.words[word] = true
	s.longest = max(s.longest, len(word))
}

func (s *Signature) addGrammar(op *Operator) error {
	grammar := op.forms[TextStyle].grammar
	table, key := s.prefix, grammar[0].word
	if grammar[0].isSlot() {
		table, key = s.infix, grammar[1].word
	}
	for _, other := range table[key] {
		if sameGrammar(op, other) {
			return fmt.Errorf("the notation %q is that of %s already", op.Notation.Text, other.Name)
		}
	}
	table[key] = append(table[key], op)
	slices.SortStableFunc(table[key], func(a, b *Operator) int {
		return len(b.forms[TextStyle].grammar) - len(a.forms[TextStyle].grammar)
	})
	for _, part := range grammar {
		if !part.isSlot() {
			s.addWord(part.word)
		}
	}
	if grammar[0].isSlot() {
		s.addStart(op.Result, op.Params[grammar[0].param].Sort)
	}
	return nil
}

// sameGrammar reports whether the reader could not tell two operators apart.
// Operators that open with a word may share a notation if they yield different sorts.
func sameGrammar(a, b *Operator) bool {
	first, second := a.forms[TextStyle].grammar, b.forms[TextStyle].grammar
	alike := slices.EqualFunc(first, second, func(x, y part) bool { return x.word == y.word })
	return alike && a.Result == b.Result
}

// addStart keeps canStart transitive.
func (s *Signature) addStart(whole, start Sort) {
	if s.opens(whole, start) {
		return
	}
	for outer := range s.sorts {
		for inner := range s.sorts {
			if s.opens(outer, whole) && s.opens(start, inner) {
				s.canStart[[2]Sort{outer, inner}] = true
			}
		}
	}
}

// opens reports whether a term of sort start can be the leftmost operand, at any depth, of a term of sort whole.
func (s *Signature) opens(whole, start Sort) bool {
	return whole == start || whole == AnySort || s.canStart[[2]Sort{whole, start}]
}
