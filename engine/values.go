package engine

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"rwx/term"
)

// valueType is the type of a value in an expression.
type valueType uint8

const (
	unknownValue valueType = iota
	boolValue
	intValue
	stringValue
	termValue
	listValue
	termsValue // a parameter that takes a term or a list
	anyValue   // a parameter that takes a term, a list, a number or a text
)

func (v valueType) String() string {
	return [...]string{"a value of no single type", "true or false", "a number", "a text", "a term", "a list", "a term or a list",
		"a term, a list, a number or a text"}[v]
}

// opaque carries a term through expr-lang, which would follow a bare pointer and offer its methods.
type opaque struct{ t *term.Term }

var plainTypeNames = strings.NewReplacer("[]engine.opaque", "list", "engine.opaque", "term")

func (v valueType) goType() reflect.Type {
	switch v {
	case boolValue:
		return reflect.TypeFor[bool]()
	case intValue:
		return reflect.TypeFor[int]()
	case stringValue:
		return reflect.TypeFor[string]()
	case termValue:
		return reflect.TypeFor[opaque]()
	}
	return reflect.TypeFor[[]opaque]()
}

func typeOf(t reflect.Type) valueType {
	for v := boolValue; v <= listValue; v++ {
		if t == v.goType() {
			return v
		}
	}
	if t == reflect.TypeFor[[]any]() {
		return listValue
	}
	return unknownValue
}

func (v valueType) accepts(given valueType) bool {
	return v == given || given == unknownValue || v == termsValue && given >= termValue || v == anyValue && given != boolValue
}

func inputType(sort term.Sort, list bool) valueType {
	switch {
	case list:
		return listValue
	case sort == term.NumberSort:
		return intValue
	case sort == term.TextSort:
		return stringValue
	}
	return termValue
}

// inputReaders fetch the value of a variable by its index.
var inputReaders = map[valueType]primitive{
	termValue:   reader(termValue, func(a *activation, i int) any { return opaque{a.term(i)} }),
	intValue:    reader(intValue, func(a *activation, i int) any { return a.term(i).Value() }),
	stringValue: reader(stringValue, func(a *activation, i int) any { return a.term(i).Name() }),
	listValue:   reader(listValue, func(a *activation, i int) any { return wrap(a.list(i)) }),
}

func reader(kind valueType, read func(*activation, int) any) primitive {
	return primitive{params: takes(intValue), result: kind, call: func(a *activation, args []any) any { return read(a, args[0].(int)) }}
}

func wrap(terms []*term.Term) []opaque {
	values := make([]opaque, len(terms))
	for i, t := range terms {
		values[i] = opaque{t}
	}
	return values
}

func termOf(value any) *term.Term {
	wrapped, ok := value.(opaque)
	if !ok {
		panic(fmt.Errorf("expected a term, found %v", value))
	}
	return wrapped.t
}

// terms flattens terms, lists, numbers and texts to one list of terms.
func (a *activation) terms(values ...any) []*term.Term {
	var terms []*term.Term
	for _, value := range values {
		switch v := value.(type) {
		case []opaque:
			terms = slices.Grow(terms, len(v))
			for _, item := range v {
				terms = append(terms, item.t)
			}
		case []any:
			terms = append(terms, a.terms(v...)...)
		default:
			terms = append(terms, a.single(v))
		}
	}
	return terms
}

func (a *activation) single(value any) *term.Term {
	switch v := value.(type) {
	case int:
		return a.run.store.Number(v)
	case string:
		return a.run.store.Text(v)
	}
	return termOf(value)
}
