package engine

import (
	"fmt"
	"reflect"

	"rwx/term"
)

// maxFresh bounds the variables that one call of fresh makes, and the rank of a new name.
const maxFresh = 1000

// primitive is a function that expressions can call. It panics with an error when its arguments make no sense.
type primitive struct {
	params   []valueType
	variadic bool // the last parameter may be repeated or left out
	result   valueType
	call     func(a *activation, args []any) any
	names    *nameKind // what the first argument names, if anything
}

type nameKind struct {
	what string
	all  func(*Set) []string
}

var (
	operatorName  = nameKind{"operator", operatorNames}
	operatorOrTag = nameKind{"operator or tag", func(s *Set) []string { return append(operatorNames(s), s.tags()...) }}
	strategyName  = nameKind{"strategy", strategyNames}
	tableName     = nameKind{"table", func(s *Set) []string { return sortedKeys(s.tables) }}
)

func takes(params ...valueType) []valueType { return params }

func (p primitive) check(name string, args []reflect.Type) error {
	if len(args) != len(p.params) && (!p.variadic || len(args) < len(p.params)-1) {
		return fmt.Errorf("%s takes %d arguments, not %d", name, len(p.params), len(args))
	}
	for i, arg := range args {
		if param := p.params[min(i, len(p.params)-1)]; !param.accepts(typeOf(arg)) {
			return fmt.Errorf("argument %d of %s must be %s, not %s", i+1, name, param, typeOf(arg))
		}
	}
	return nil
}

func property[T any](result valueType, get func(*term.Term) T) primitive {
	return primitive{params: takes(termValue), result: result, call: func(_ *activation, args []any) any { return get(termOf(args[0])) }}
}

func isKind(kind term.Kind) primitive {
	return property(boolValue, func(t *term.Term) bool { return t.Kind() == kind })
}

// primitives is filled by init, because rewrite leads back to it.
var primitives map[string]primitive

func init() {
	terms := takes(termsValue, termsValue)
	primitives = map[string]primitive{
		"isVariable": isKind(term.Variable),
		"isSymbol":   isKind(term.Symbol),
		"isNumber":   isKind(term.Number),
		"isName":     property(boolValue, (*term.Term).IsName),
		"name":       property(stringValue, (*term.Term).Name),
		"rank":       property(intValue, (*term.Term).Rank),
		"value":      property(intValue, (*term.Term).Value),
		"size":       property(intValue, (*term.Term).Size),
		"weight":     property(intValue, (*term.Term).Weight),
		"args":       property(listValue, func(t *term.Term) []opaque { return wrap(t.Args()) }),

		"is":       {params: takes(stringValue, termValue), result: boolValue, call: isOperator, names: &operatorName},
		"uses":     {params: takes(stringValue, termsValue), variadic: true, result: boolValue, call: uses, names: &operatorOrTag},
		"occurs":   {params: terms, variadic: true, result: boolValue, call: occurs},
		"free":     {params: terms[:1], variadic: true, result: listValue, call: free},
		"equal":    {params: takes(termValue, termValue), result: boolValue, call: equal},
		"ordered":  {params: takes(termValue, termValue), result: boolValue, call: ordered},
		"place":    {params: takes(termValue, listValue), result: intValue, call: place},
		"without":  {params: terms, variadic: true, result: listValue, call: without},
		"distinct": {params: takes(listValue), result: listValue, call: distinct},
		"list":     {params: takes(anyValue), variadic: true, result: listValue, call: list},

		"scope": {result: listValue, call: func(a *activation, _ []any) any { return wrap(a.run.scope.Args()) }},
		"flag":  {params: takes(stringValue), result: boolValue, call: flag},

		"fresh":         {params: takes(stringValue, intValue), result: listValue, call: fresh},
		"freshVariable": {params: takes(stringValue, intValue), result: termValue, call: freshVariable},
		"freshSymbol":   {params: takes(stringValue, intValue), result: termValue, call: freshSymbol},
		"symbol":        {params: takes(stringValue, intValue), result: termValue, call: symbol},
		"build":         {params: takes(stringValue, anyValue), variadic: true, result: termValue, call: build, names: &operatorName},
		"replace":       {params: takes(termValue, termValue, termValue), result: termValue, call: replace},

		"parameters": {params: takes(termValue), result: listValue, call: parameters},
		"generalise": {params: takes(stringValue, termValue), result: termValue, call: generalise},
		"symbolFor":  {params: takes(stringValue, termValue), result: termValue, call: symbolFor},

		"rewrite":  {params: takes(stringValue, termValue), result: termValue, call: rewrite, names: &strategyName},
		"succeeds": {params: takes(stringValue, termValue), result: boolValue, call: succeeds, names: &strategyName},
		"every":    {params: takes(stringValue, termValue), result: listValue, call: every, names: &tableName},
		"collect":  {params: takes(stringValue, termsValue), variadic: true, result: listValue, call: collect, names: &strategyName},
	}
}

func operatorNames(s *Set) []string {
	var names []string
	for _, op := range s.signature.Operators() {
		names = append(names, op.Name)
	}
	return names
}

func (s *Set) tags() []string {
	var tags []string
	for _, op := range s.signature.Operators() {
		tags = append(tags, op.Tags...)
	}
	return tags
}

func strategyNames(s *Set) []string {
	names := make([]string, 0, len(s.named)+len(s.tables)+len(s.byName))
	for name, d := range s.named {
		if len(d.params) == 0 {
			names = append(names, name)
		}
	}
	for name := range s.tables {
		names = append(names, name)
	}
	for _, rule := range s.rules {
		names = append(names, rule.Name)
	}
	return names
}
