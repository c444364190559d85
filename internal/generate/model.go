// Package generate makes random Alloy models, and random instances of any model, for tests. The same seed gives the same result.
package generate

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Options adds features to the static, first-order, relational language.
type Options struct {
	HigherOrder bool // quantifiers over sets and relations, some of which cannot be skolemised
	Integers    bool // Int columns, #, sum, arithmetic and comparisons
	Temporal    bool // var signatures and fields, and the temporal operators
}

const maxArity = 4

// definedStem starts the name of a defined field, which no bound may mention.
const definedStem = "d"

// columns is a type: a top-level signature, or Int, for each column.
type columns []string

// name is a signature, field or variable that an expression can use.
type name struct {
	text    string
	columns columns
}

// callable is a predicate, or a function if it has a result.
type callable struct {
	text   string
	params []columns
	result columns
}

type generator struct {
	*rand.Rand
	Options
	text strings.Builder

	kinds     []string // what a column can be
	names     []name
	variables []name
	callables []callable
	serial    int
}

// Model returns the text of a well-typed model with a few facts and checks.
func Model(random *rand.Rand, options Options) string {
	g := &generator{Rand: random, Options: options}
	signatures := g.hierarchy()
	if g.oneIn(3) {
		g.order(signatures[g.IntN(len(g.kinds))].name)
	}
	if g.Integers {
		g.kinds = append(g.kinds, "Int")
	}
	g.declare(signatures)
	for range g.IntN(3) {
		g.callable()
	}
	for range g.IntN(3) {
		g.line("fact { %s }", g.formula(2))
	}
	for range 3 {
		g.line("check %s { %s }", g.fresh("Claim"), g.formula(2+g.IntN(2)))
	}
	return g.text.String()
}

func (g *generator) line(format string, args ...any) { fmt.Fprintf(&g.text, format+"\n", args...) }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g *generator) fresh(stem string) string {
	g.serial++
	return fmt.Sprint(stem, g.serial)
}

// signature is a declaration up to its fields.
type signature struct {
	name
	head   string
	varies bool
}

// hierarchy returns the top-level signatures, and then the others.
func (g *generator) hierarchy() []signature {
	var all []signature
	add := func(text, kind, qualifier, parent string, varies bool) {
		if varies {
			qualifier = "var " + qualifier
		}
		all = append(all, signature{name{text, columns{kind}}, qualifier + "sig " + text + parent, varies})
		g.names = append(g.names, name{text, columns{kind}})
	}
	g.kinds = []string{"A", "B", "C"}[:pick(g, 1, 1, 2, 2, 3)]
	for _, kind := range g.kinds {
		add(kind, kind, pick(g, "", "", "", "abstract ", "some "), "", false)
	}
	for range g.IntN(4) {
		parent := pick(g, all...)
		add(g.fresh(parent.columns[0]), parent.columns[0], pick(g, "", "", "", "abstract ", "one ", "lone ", "some "),
			" extends "+parent.text, parent.varies || g.Temporal && g.oneIn(3))
	}
	for range g.IntN(3) {
		parent := pick(g, all...)
		union := parent.text + pick(g, "", "", " + "+pick(g, all...).text)
		add(g.fresh("S"), parent.columns[0], pick(g, "", "", "", "lone ", "some "), " in "+union, g.Temporal)
	}
	return all
}

func (g *generator) order(ordered name) {
	g.line("open util/ordering[%s] as o", ordered.text)
	set, steps := ordered.columns, slices.Repeat(ordered.columns, 2)
	g.names = append(g.names, name{"o/first", set}, name{"o/last", set}, name{"o/next", steps}, name{"o/prev", steps})
	g.callables = append(g.callables, callable{"o/lt", []columns{set, set}, nil}, callable{"o/gte", []columns{set, set}, nil},
		callable{"o/nexts", []columns{set}, set}, callable{"o/max", []columns{set}, set})
}

func (g *generator) declare(signatures []signature) {
	sets := slices.DeleteFunc(slices.Clone(g.names), func(n name) bool { return strings.HasPrefix(n.text, "o/") })
	if g.Integers {
		sets = append(sets, name{"Int", columns{"Int"}})
	}
	for i, s := range signatures {
		var fields []string
		var own []name
		for count := pick(g, 0, 0, 1) + max(0, 2-i); count > 0; count-- {
			declaration, declared := g.field(s, sets, own)
			fields, own = append(fields, declaration), append(own, declared...)
		}
		g.line("%s { %s }%s", s.head, strings.Join(fields, ", "), g.signatureFact(s, sets, own))
		for _, field := range own {
			g.names = append(g.names, name{field.text, slices.Concat(s.columns, field.columns)})
		}
	}
}

// field returns a declaration, and what its names stand for inside the signature.
func (g *generator) field(owner signature, sets, earlier []name) (string, []name) {
	sets = slices.Clone(sets)
	for _, field := range earlier {
		if len(field.columns) == 1 && !g.Temporal && !strings.HasPrefix(field.text, definedStem) {
			sets = append(sets, field)
		}
	}
	if g.oneIn(4) {
		sets = append(sets, name{"(" + owner.columns[0] + " - this)", owner.columns})
	}
	var bounds []string
	field := name{text: g.fresh("f")}
	for range pick(g, 1, 1, 1, 1, 2, 2, maxArity-1) {
		set := pick(g, sets...)
		bounds, field.columns = append(bounds, set.text), append(field.columns, set.columns...)
	}
	prefix, bound := "", g.bound(bounds)
	if g.Temporal && (owner.varies || !g.oneIn(3)) {
		prefix = "var "
	}
	switch {
	case g.oneIn(12):
		twin := name{g.fresh("f"), field.columns}
		return fmt.Sprintf("%sdisj %s, %s: %s", prefix, field.text, twin.text, bound), []name{field, twin}
	case g.oneIn(12):
		bound = "disj " + bound
	case g.oneIn(12) && !g.Temporal && !slices.Contains(field.columns, "Int"):
		field.text = g.fresh(definedStem)
		return fmt.Sprintf("%s = %s", field.text, strings.Join(bounds, " -> ")), []name{field}
	}
	return fmt.Sprintf("%s%s: %s", prefix, field.text, bound), []name{field}
}

// bound puts multiplicities on a set, or on the arrows between several.
func (g *generator) bound(sets []string) string {
	if len(sets) == 1 {
		return pick(g, "set ", "set ", "lone ", "some ", "one ", "") + sets[0]
	}
	return g.arrows(sets)
}

func (g *generator) arrows(sets []string) string {
	if len(sets) == 1 {
		return sets[0]
	}
	cut := 1 + g.IntN(len(sets)-1)
	multiplicity := func(other []string) string {
		if slices.Contains(other, "Int") {
			return pick(g, "", "lone")
		}
		return pick(g, "", "", "", "", "lone", "lone", "one", "some")
	}
	return fmt.Sprintf("(%s %s->%s %s)", g.arrows(sets[:cut]), multiplicity(sets[cut:]), multiplicity(sets[:cut]), g.arrows(sets[cut:]))
}

// signatureFact sees only the signatures and its own fields, so that it need not know which fields are inherited.
func (g *generator) signatureFact(s signature, sets, own []name) string {
	if !g.oneIn(5) {
		return ""
	}
	inner := &generator{Rand: g.Rand, Options: g.Options, kinds: g.kinds, serial: g.serial}
	inner.names = slices.DeleteFunc(slices.Concat(sets, own), func(n name) bool { return n.text == "Int" })
	inner.variables = []name{{"this", s.columns}}
	for _, field := range own {
		inner.names = append(inner.names, name{"@" + field.text, slices.Concat(s.columns, field.columns)})
	}
	return " { " + inner.formula(1) + " }"
}

func (g *generator) callable() {
	defer g.leave(len(g.variables))
	var c callable
	var params []string
	for range 1 + g.IntN(2) {
		param := g.bind(g.anyColumns(2))
		c.params = append(c.params, param.columns)
		params = append(params, param.text+": "+strings.Join(param.columns, " -> "))
	}
	if g.oneIn(2) {
		c.text = g.fresh("p")
		g.line("pred %s[%s] { %s }", c.text, strings.Join(params, ", "), g.formula(2))
	} else {
		c.text, c.result = g.fresh("g"), g.anyColumns(2)
		g.line("fun %s[%s]: %s { %s }", c.text, strings.Join(params, ", "), strings.Join(c.result, " -> "), g.expression(c.result, 2))
	}
	g.callables = append(g.callables, c)
}

func (g *generator) bind(of columns) name {
	variable := name{g.fresh("x"), of}
	g.variables = append(g.variables, variable)
	return variable
}

func (g *generator) leave(depth int) { g.variables = g.variables[:depth] }
