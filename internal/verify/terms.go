package verify

import (
	"cmp"
	"slices"

	"rwx/term"
)

// maxDependence bounds the free points that a drawn formula mentions: each one multiplies the cost of a test.
const maxDependence = 4

// value draws a term of a sort. Only an Alloy relation heeds the arity, and a compound one may miss it.
func (d *draw) value(hint string, sort term.Sort, arity int, locals []local, depth int) *term.Term {
	if depth > 0 && sort != pointSort {
		if t := d.application(sort, arity, locals, depth); t != nil {
			return t
		}
	}
	switch sort {
	case formulaSort:
		return d.formula(hint, locals)
	case pointSort:
		return d.point(hint, locals)
	case relationSort:
		return d.relation(hint, locals)
	case exprSort:
		return d.expression(hint, arity, locals)
	case integerSort:
		return d.integer(hint, locals)
	case multiplicitySort:
		return d.multiplicity()
	case term.NumberSort:
		return d.number()
	case term.TextSort:
		return d.store.Text(pick(d.random, []string{"a", "b"}))
	}
	return d.bareName(hint, sort, locals)
}

func (d *draw) number() *term.Term {
	if d.variety > plain && d.oneIn(5) {
		return d.store.Number(pick(d.random, []int{0, 0, -1, maxArity + 1}))
	}
	return d.store.Number(d.count())
}

func (d *draw) multiplicity() *term.Term {
	return d.apply(pick(d.random, []string{"anyNumber", "atLeastOne", "atMostOne", "exactlyOne"}))
}

func (d *draw) bareName(hint string, sort term.Sort, locals []local) *term.Term {
	switch sort {
	case pointSort:
		return d.pointVariable(hint, locals)
	case exprSort:
		return d.symbol(hint, sort, d.count())
	}
	if d.inspects {
		return d.symbol(hint, sort, max(2, d.count()))
	}
	return d.symbol(hint, sort, 2)
}

// symbol returns a new symbol, or now and then an earlier one.
func (d *draw) symbol(hint string, sort term.Sort, rank int) *term.Term {
	if d.variety > plain && len(d.symbols) > 0 && d.oneIn(3) {
		if earlier := pick(d.random, d.symbols); earlier.sort == sort && earlier.Rank() == rank {
			return earlier.Term
		}
	}
	if len(d.suffixes) > 0 && d.oneIn(2) {
		hint += pick(d.random, d.suffixes)
	}
	d.symbols = append(d.symbols, local{d.store.Symbol(d.name(hint), rank), sort})
	return d.symbols[len(d.symbols)-1].Term
}

func ofSort(sort term.Sort, locals []local) []*term.Term {
	var variables []*term.Term
	for _, l := range locals {
		if l.sort == sort {
			variables = append(variables, l.Term)
		}
	}
	return variables
}

func (d *draw) pointVariable(hint string, locals []local) *term.Term {
	known := slices.Concat(ofSort(pointSort, locals), d.points)
	if len(known) > 0 && (d.tight || d.strays() || d.rule.Contextual && !d.oneIn(8)) {
		return pick(d.random, known)
	}
	d.points = append(d.points, d.store.Variable(d.name(hint), 1))
	return d.points[len(d.points)-1]
}

func (d *draw) tuple(hint string, width int, locals []local) *term.Term {
	points := make([]*term.Term, width)
	for i := range points {
		points[i] = d.pointVariable(hint, locals)
	}
	return d.apply("tuple", points...)
}

func (d *draw) point(hint string, locals []local) *term.Term {
	inScope := slices.Concat(d.scope, ofSort(pointSort, locals))
	switch {
	case len(inScope) > 0 && (d.rule.Contextual || d.strays()) && d.oneIn(2):
		return d.apply("tuple", inScope...)
	case d.variety == compound && d.inspects && d.oneIn(8):
		return d.apply("function", d.store.Symbol(d.name("c"), 0), d.store.List())
	case d.strays() && d.oneIn(3):
		return d.tuple(hint, 2+d.random.IntN(4)/3, locals)
	}
	return d.pointVariable(hint, locals)
}

func (d *draw) someOf(terms []*term.Term) []*term.Term {
	if !d.strays() {
		return terms
	}
	return slices.DeleteFunc(slices.Clone(terms), func(*term.Term) bool { return d.oneIn(2) })
}

func (d *draw) formula(hint string, locals []local) *term.Term {
	points := ofSort(pointSort, locals)
	if d.inspects {
		points = append(points, d.points[:min(len(d.points), max(0, maxDependence-len(points)))]...)
	}
	points = d.someOf(points)
	relations := d.someOf(ofSort(exprSort, locals))
	if len(relations) == 0 && !d.temporal && !d.timed {
		if len(points) > 0 && len(points) <= 2 && d.variety == compound && d.oneIn(3) {
			return d.apply("member", d.apply("tuple", points...), d.symbol("E", exprSort, len(points)))
		}
		return d.predicate(d.name(hint), points)
	}
	var atoms []*term.Term
	for _, x := range relations {
		atoms = append(atoms, d.apply(pick(d.random, []string{"in", "equals"}), x, d.expression("C", x.Rank(), nil)))
	}
	for _, u := range points {
		atoms = append(atoms, d.apply("member", u, d.expression("C", 1, locals)))
	}
	if len(atoms) == 0 {
		return d.apply("some", d.expression("C", 1, nil))
	}
	formula := atoms[0]
	for _, atom := range atoms[1:] {
		formula = d.apply(pick(d.random, []string{"iff", "iff", "and", "implies"}), formula, atom)
	}
	return formula
}

func (d *draw) relation(hint string, locals []local) *term.Term {
	if points := ofSort(pointSort, locals); len(points) > 0 && d.strays() && d.oneIn(3) {
		return d.relationOver(hint, []*term.Term{pick(d.random, points)})
	}
	return d.bareName(hint, relationSort, nil)
}

// relationOver returns any relation that depends on the points.
func (d *draw) relationOver(hint string, points []*term.Term) *term.Term {
	if len(points) == 0 {
		return d.store.Symbol(d.name(hint), 2)
	}
	ends := []*term.Term{d.store.Variable(d.name("a"), 1), d.store.Variable(d.name("b"), 1)}
	return d.apply("abstraction", d.store.List(ends...), d.predicate(d.name(hint), slices.Concat(points, ends)))
}

func (d *draw) expression(hint string, arity int, locals []local) *term.Term {
	if len(locals) == 0 || !d.strays() {
		return d.varying(d.symbol(hint, exprSort, arity))
	}
	switch x := pick(d.random, locals); {
	case x.sort == pointSort:
		return d.apply("following", d.store.List(x.Term), d.expression(hint, arity+1, nil))
	case x.Rank() == arity && d.oneIn(2):
		return x.Term
	case x.Rank() <= arity+1:
		return d.apply("dot", x.Term, d.expression(hint, arity+2-x.Rank(), nil))
	}
	return d.expression(hint, arity, nil)
}

// varying lets a symbol change with time, if the rule speaks of time.
func (d *draw) varying(symbol *term.Term) *term.Term {
	switch {
	case !d.temporal && !d.timed || d.oneIn(6):
		return symbol
	case d.timed:
		return d.apply("dot", d.apply("now"), d.store.Symbol(d.name(symbol.Name()+"T"), symbol.Rank()+1))
	}
	return d.apply("mutable", symbol)
}

// bound draws a relation whose arrows have multiplicities.
func (d *draw) bound(arity int, locals []local) *term.Term {
	if arity == 1 || d.oneIn(4) {
		return d.expression("B", arity, locals)
	}
	left := 1 + d.random.IntN(arity-1)
	return d.apply("arrow", d.bound(left, locals), d.multiplicity(), d.multiplicity(), d.bound(arity-left, locals))
}

func (d *draw) integer(hint string, locals []local) *term.Term {
	switch d.random.IntN(3) {
	case 0:
		return d.apply("literal", d.store.Number(d.random.IntN(7)-3))
	case 1:
		return d.apply("cardinality", d.expression(hint, 1, locals))
	}
	return d.apply("integerValue", d.expression(hint, 1, locals))
}

// application draws an operator of the sort and its arguments. It returns nil if there is none.
func (d *draw) application(sort term.Sort, arity int, locals []local, depth int) *term.Term {
	candidates := d.vocabulary(sort)
	if named := slices.DeleteFunc(slices.Clone(d.named), func(op *term.Operator) bool { return op.Result != sort }); len(named) > 0 && d.oneIn(2) {
		candidates = named
	}
	if len(candidates) == 0 {
		return nil
	}
	op := pick(d.random, candidates)
	var args []*term.Term
	var own []local
	for i, param := range op.Params {
		inside := locals
		if op.Binds(i) {
			inside = slices.Concat(locals, own)
		}
		switch {
		case op.Binder && i == 0:
			own = d.variablesFor(op)
			args = append(args, d.store.List(ofSort(param.Sort, own)...))
		case hasDeclarations(op) && i == 1:
			args = append(args, d.apply("and", d.declare(own, locals, bindsAtoms(op))...))
		case param.List && !op.Variadic():
			args = append(args, d.store.List(d.arguments(param, 1+d.random.IntN(2), arity, inside, depth)...))
		case param.List:
			args = d.arguments(param, 2, arity, inside, depth)
		default:
			args = append(args, d.arguments(param, 1, arity, inside, depth)...)
		}
	}
	return d.store.Make(op, args...)
}

func (d *draw) variablesFor(op *term.Operator) []local {
	variables := []local{d.variable("z", op.Params[0].Sort, bindsAtoms(op))}
	if op.Result == relationSort || d.oneIn(4) {
		variables = append(variables, d.variable("z", op.Params[0].Sort, bindsAtoms(op)))
	}
	return variables
}

func hintFor(sort term.Sort) string {
	return cmp.Or(map[term.Sort]string{formulaSort: "P", pointSort: "e", relationSort: "Q", exprSort: "E"}[sort], "N")
}

func (d *draw) arguments(param term.Param, n, arity int, locals []local, depth int) []*term.Term {
	args := make([]*term.Term, n)
	for i := range args {
		if d.oneIn(3) {
			arity = 1 + d.random.IntN(2)
		}
		args[i] = d.value(hintFor(param.Sort), param.Sort, arity, locals, depth-1)
	}
	return args
}

// hasValue reports whether the evaluator knows the operator, directly or by its meaning, in any structure.
func (b *bench) hasValue(op *term.Operator) bool {
	known := slices.ContainsFunc(op.Tags, func(tag string) bool { return slices.Contains([]string{"alloy", "rl", "fa", "fol"}, tag) })
	return known && op.Name != "timeline" || b.set.Rule("meaning."+op.Name) != nil && !slices.Contains(op.Tags, "arithmetic")
}

// vocabulary returns the operators of a sort that belong to a language of the rule.
func (b *bench) vocabulary(sort term.Sort) []*term.Operator {
	operators, known := b.bySort[sort]
	if !known {
		alloy := slices.ContainsFunc(b.operators, isAlloy)
		for _, op := range b.store.Signature().Operators() {
			timely := b.temporal && !b.timed || !slices.Contains(temporalOperators, op.Name)
			if op.Result == sort && timely && (alloy || !isAlloy(op)) && b.hasValue(op) {
				operators = append(operators, op)
			}
		}
		b.bySort[sort] = operators
	}
	return operators
}
