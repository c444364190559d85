package engine

import (
	"fmt"
	"reflect"
	"slices"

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

func isOperator(_ *activation, args []any) any { return termOf(args[1]).Is(args[0].(string)) }

func uses(a *activation, args []any) any {
	name := args[0].(string)
	return slices.ContainsFunc(a.terms(args[1:]...), func(t *term.Term) bool { return a.run.uses(name, t) })
}

// occurs reports whether any of the first terms occurs in the others, with its variables free.
func occurs(a *activation, args []any) any {
	places := a.terms(args[1:]...)
	for _, part := range a.terms(args[0]) {
		search := occurrence{store: a.run.store, part: part}
		if slices.ContainsFunc(places, search.within) {
			return true
		}
	}
	return false
}

type occurrence struct {
	store *term.Store
	part  *term.Term
	seen  map[*term.Term]bool
}

// smallTree is the size up to which a second visit to a subterm costs less than remembering the first.
const smallTree = 64

func (o *occurrence) within(t *term.Term) bool {
	switch {
	case t.Size() < o.part.Size() || !hasAllFree(t, o.part) || o.seen[t]:
		return false
	case o.part.Kind() == term.Variable || o.store.Equal(t, o.part):
		return true
	case t.Size() > smallTree:
		if o.seen == nil {
			o.seen = map[*term.Term]bool{}
		}
		o.seen[t] = true
	}
	return slices.ContainsFunc(t.Args(), o.within)
}

func hasAllFree(t, part *term.Term) bool {
	return !slices.ContainsFunc(part.Free(), func(v *term.Term) bool { return !slices.Contains(t.Free(), v) })
}

func free(a *activation, args []any) any { return wrap(a.run.store.List(a.terms(args...)...).Free()) }

func equal(a *activation, args []any) any { return a.run.store.Equal(termOf(args[0]), termOf(args[1])) }

// ordered is a strict order on terms that does not depend on how they were made: by size, then name, then content.
func ordered(_ *activation, args []any) any {
	s, t := termOf(args[0]), termOf(args[1])
	switch {
	case s.Size() != t.Size():
		return s.Size() < t.Size()
	case s.Name() != t.Name():
		return s.Name() < t.Name()
	case s.Value() != t.Value():
		return s.Value() < t.Value()
	}
	return s.Hash() < t.Hash()
}

func place(a *activation, args []any) any {
	wanted := termOf(args[0])
	return slices.IndexFunc(a.terms(args[1]), func(t *term.Term) bool { return a.run.store.Equal(t, wanted) })
}

func without(a *activation, args []any) any {
	dropped := a.terms(args[1:]...)
	return wrap(slices.DeleteFunc(a.terms(args[0]), func(t *term.Term) bool {
		return slices.ContainsFunc(dropped, func(d *term.Term) bool { return a.run.store.Equal(t, d) })
	}))
}

func distinct(a *activation, args []any) any {
	seen := termSet{}
	return wrap(slices.DeleteFunc(a.terms(args[0]), func(t *term.Term) bool { return !seen.add(a.run.store, t) }))
}

// termSet holds terms modulo term.Store.Equal.
type termSet map[uint64][]*term.Term

// add reports whether the term is new.
func (s termSet) add(store *term.Store, t *term.Term) bool {
	if slices.ContainsFunc(s[t.Hash()], func(other *term.Term) bool { return store.Equal(t, other) }) {
		return false
	}
	s[t.Hash()] = append(s[t.Hash()], t)
	return true
}

func list(a *activation, args []any) any { return wrap(a.terms(args...)) }

func flag(a *activation, args []any) any {
	return slices.Contains(a.run.options.Flags, args[0].(string))
}

func count(value any) int {
	n := value.(int)
	if n < 0 || n > maxFresh {
		panic(fmt.Errorf("the count or rank %d is outside the limit of 0 to %d", n, maxFresh))
	}
	return n
}

func fresh(a *activation, args []any) any {
	variables := make([]opaque, count(args[1]))
	for i := range variables {
		variables[i] = opaque{a.frame.Fresh(args[0].(string), 1)}
	}
	return variables
}

func freshVariable(a *activation, args []any) any {
	return opaque{a.frame.Fresh(args[0].(string), count(args[1]))}
}

func freshSymbol(a *activation, args []any) any {
	return opaque{a.run.store.FreshSymbol(args[0].(string), count(args[1]))}
}

func symbol(a *activation, args []any) any {
	return opaque{a.run.store.Symbol(args[0].(string), count(args[1]))}
}

func build(a *activation, args []any) any {
	store := a.run.store
	op, values := store.Signature().Operator(args[0].(string)), args[1:]
	operands := a.terms(values...)
	if !op.Variadic() && len(values) == len(op.Params) {
		operands = make([]*term.Term, len(values))
		for i, value := range values {
			if op.Params[i].List {
				operands[i] = store.List(a.terms(value)...)
			} else {
				operands[i] = a.single(value)
			}
		}
	}
	if err := op.Check(operands); err != nil {
		panic(err)
	}
	return opaque{store.Make(op, operands...)}
}

// replace puts the third term wherever the second occurs in the first, with its variables free.
func replace(a *activation, args []any) any {
	store, whole, old, replacement := a.run.store, termOf(args[0]), termOf(args[1]), termOf(args[2])
	hole := store.Variable("", 0)
	done := map[*term.Term]*term.Term{}
	var cut func(*term.Term) *term.Term
	cut = func(t *term.Term) *term.Term {
		switch {
		case store.Equal(t, old):
			return hole
		case t.Size() <= old.Size() || !hasAllFree(t, old):
			return t
		case done[t] == nil:
			inner := slices.Clone(store.RenameApart(t, old.Free()).Args())
			for i := range inner {
				inner[i] = cut(inner[i])
			}
			done[t] = store.Make(t.Op(), inner...)
		}
		return done[t]
	}
	return opaque{store.Substitute(cut(whole), []*term.Term{hole}, []*term.Term{replacement})}
}

// rewrite makes the whole condition fail if the strategy does.
func rewrite(a *activation, args []any) any {
	t := termOf(args[1])
	result := a.run.aside(args[0].(string), t)
	if result == nil {
		a.failed, result = true, t
	}
	return opaque{result}
}

func succeeds(a *activation, args []any) any {
	return a.run.aside(args[0].(string), termOf(args[1])) != nil
}

// every lists the results of all the rules of a table that apply at the root, where a strategy would take the first.
func every(a *activation, args []any) any {
	var results []*term.Term
	for _, rule := range a.run.set.Table(args[0].(string)) {
		if rule.Disabled || rule.Spec.Kind.IsLaw() {
			continue
		}
		if result := a.run.aside(rule.Name, termOf(args[1])); result != nil {
			results = append(results, result)
		}
	}
	return wrap(results)
}

// collect lists, once each, the results of a strategy on all the subterms where it succeeds.
// A bound variable in them is never one of the terms' free variables.
func collect(a *activation, args []any) any {
	var results []*term.Term
	subjects := a.terms(args[1:]...)
	free := a.run.store.List(subjects...).Free()
	var visit func(*term.Term) bool
	visit = func(t *term.Term) bool {
		if t.Op() == term.List {
			return true
		}
		if t.Size() > smallTree && !a.run.succeedsInside(args[0].(string), t) {
			return false
		}
		if apart := a.run.store.RenameApart(t, free); apart != t {
			term.Walk(visit, apart)
			return false
		}
		if result := a.run.aside(args[0].(string), t); result != nil && !slices.Contains(results, result) {
			results = append(results, result)
		}
		return true
	}
	term.Walk(visit, subjects...)
	return wrap(results)
}

// succeedsInside keeps collect from searching, again and again, a large term where there is nothing to find.
func (r *Run) succeedsInside(strategy string, t *term.Term) bool {
	key := usesKey{strategy, t}
	found, known := r.fruitful[key]
	if !known {
		found = t.Op() != term.List && r.aside(strategy, t) != nil ||
			slices.ContainsFunc(t.Args(), func(arg *term.Term) bool { return r.succeedsInside(strategy, arg) })
		r.fruitful[key] = found
	}
	return found
}
