package engine

import (
	"maps"
	"slices"
	"sync"

	"rwx/internal/source"
	"rwx/term"
)

// attribute is a number or truth value that rule files define for every term, operator by operator.
type attribute struct {
	name      string
	kind      valueType
	ofName    lazyExpression
	otherwise lazyExpression
	byOp      map[*term.Operator]lazyExpression
}

type lazyExpression func() *expression

// wholeTerm is the index of `it`, the term whose attribute is computed.
const wholeTerm = -1

func (l *loader) compileAttributes() {
	set := l.set
	for _, d := range l.attributes.all {
		kind, known := map[string]valueType{"number": intValue, "boolean": boolValue}[d.value.Type]
		switch {
		case !known:
			l.refuse(d.origin.pos("type"), `attribute %s: its type is "number" or "boolean"`, d.name)
		case primitives[d.name].call != nil || set.language.config.Builtins[d.name] != nil:
			l.refuse(d.origin.pos(), "duplicate name %s: that function is built in", d.name)
		case d.value.Otherwise == "":
			l.refuse(d.origin.pos(), `attribute %s: the key "otherwise" is missing`, d.name)
		default:
			attr := &attribute{name: d.name, kind: kind, byOp: map[*term.Operator]lazyExpression{}}
			set.attributes[d.name] = attr
			set.language.define(d.name, primitive{params: takes(termValue), result: kind, call: func(a *activation, args []any) any {
				return a.run.attribute(attr, termOf(args[0]))
			}})
		}
	}
	for _, d := range l.attributes.all {
		if attr := set.attributes[d.name]; attr != nil {
			l.compileAttribute(attr, d)
		}
	}
	for _, d := range l.operators.all {
		op := set.signature.Operator(d.name)
		for _, name := range sortedKeys(d.value.Attributes) {
			if attr := set.attributes[name]; attr != nil {
				attr.byOp[op] = l.compileCase(attr, d.value.Attributes[name], op, d.origin, "attributes", name)
			} else if l.attributes.byName[name] == nil {
				l.refuse(d.origin.pos("attributes", name), "unknown attribute %q%s", name, source.Suggest(name, sortedKeys(set.attributes)))
			}
		}
	}
}

func (l *loader) compileAttribute(attr *attribute, d *declaration[attributeSpec]) {
	attr.otherwise = l.compileCase(attr, d.value.Otherwise, nil, d.origin, "otherwise")
	if d.value.Name != "" {
		attr.ofName = l.compileCase(attr, d.value.Name, nil, d.origin, "name")
	}
	for _, name := range sortedKeys(d.value.Of) {
		if op := l.set.signature.Operator(name); op != nil {
			attr.byOp[op] = l.compileCase(attr, d.value.Of[name], op, d.origin, "of", name)
		} else {
			known := operatorNames(l.set)
			l.refuse(d.origin.pos("of", name), "unknown operator %q%s", name, source.Suggest(name, known))
		}
	}
}

// compileCase compiles the attribute for one operator, whose parameters it can read, or for no operator in particular.
func (l *loader) compileCase(attr *attribute, text string, op *term.Operator, at origin, key ...string) lazyExpression {
	if !l.set.lazy {
		compiled := l.compileNow(attr, text, op, at, key...)
		return func() *expression { return compiled }
	}
	return sync.OnceValue(func() *expression { return l.compileNow(attr, text, op, at, key...) })
}

func (l *loader) compileNow(attr *attribute, text string, op *term.Operator, at origin, key ...string) *expression {
	inputs := map[string]input{"it": {wholeTerm, termValue}}
	if op != nil {
		for i, param := range op.Params {
			inputs[param.Name] = input{i, inputType(param.Sort, param.List)}
		}
	}
	compiled, fault := l.set.language.compile(text, inputs, l.set.lazy)
	switch {
	case fault != nil:
		l.refuse(at.inside(text, fault.Offset, key...), "attribute %s: %s", attr.name, fault.Message)
	case !attr.kind.accepts(compiled.result):
		l.refuse(at.inside(text, 0, key...), "attribute %s: this yields %s, not %s", attr.name, compiled.result, attr.kind)
	}
	return compiled
}

type attributeKey struct {
	attribute *attribute
	t         *term.Term
}

func (r *Run) attribute(attr *attribute, t *term.Term) any {
	key := attributeKey{attr, t}
	if value, known := r.attributes[key]; known {
		return value
	}
	compiled := attr.byOp[t.Op()]
	if t.IsName() {
		compiled = attr.ofName
	}
	if compiled == nil {
		compiled = attr.otherwise
	}
	a := r.activate(nil)
	a.subject = t
	value := a.evaluate(compiled())
	r.deactivate()
	r.attributes[key] = value
	return value
}

// operand returns what a parameter of the subject's operator stands for.
// The second parameter of an associative operator stands for all but the first argument.
func (a *activation) operand(index int) *term.Term {
	t := a.subject
	switch {
	case index == wholeTerm:
		return t
	case index == 1 && t.Op().Associative:
		return a.run.store.Make(t.Op(), t.Args()[1:]...)
	}
	return t.Arg(index)
}

type usesKey struct {
	name string
	t    *term.Term
}

// uses reports whether an operator with that name or tag occurs in t.
func (r *Run) uses(name string, t *term.Term) bool {
	if t.Op() == nil {
		return false
	}
	key := usesKey{name, t}
	found, known := r.usage[key]
	if !known {
		found = t.Is(name) || hasTag(t.Op(), name)
		for i := 0; !found && i < len(t.Args()); i++ {
			found = r.uses(name, t.Arg(i))
		}
		r.usage[key] = found
	}
	return found
}

// strategiesOfAttributes returns the strategies that are called by the attributes which an expression names.
func (s *Set) strategiesOfAttributes(text string) []string {
	var names []string
	for _, used := range wordsOf(text) {
		if attr := s.attributes[used]; attr != nil {
			for _, compiled := range append(slices.Collect(maps.Values(attr.byOp)), attr.ofName, attr.otherwise) {
				if compiled != nil {
					names = append(names, compiled().strategies...)
				}
			}
		}
	}
	return names
}
