package verify

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"rwx/term"
)

// maxArity is the greatest arity, list length and number that a variable takes, but for the rare long list.
const maxArity = 4

// variety says how far a draw strays from giving each variable a symbol of its own.
type variety int

const (
	plain    variety = iota // distinct symbols and points; a formula depends on all that is in scope
	related                 // equal symbols and points, tuples, and any dependence on what is in scope
	compound                // small terms too
)

// local is a variable that a drawn term may mention.
type local struct {
	*term.Term
	sort term.Sort
}

// draw gives values to the variables of a schema.
type draw struct {
	*bench
	random  *rand.Rand
	variety variety
	tight   bool // every point is one of those in scope
	common  int  // the arity, length or number that most choices share, so that they fit together
	values  map[*hole][]*term.Term
	scope   []*term.Term
	points  []*term.Term // the free point variables
	symbols []local
	names   map[string]bool
}

func (b *bench) newDraw(random *rand.Rand, v variety, common int) *draw {
	return &draw{bench: b, random: random, variety: v, tight: v > plain && random.IntN(3) == 0, common: common, values: map[*hole][]*term.Term{}, names: map[string]bool{}}
}

func (d *draw) oneIn(n int) bool { return d.random.IntN(n) == 0 }

// strays reports whether to leave the plain choice this time.
func (d *draw) strays() bool { return d.variety > plain && d.oneIn(2) }

func pick[T any](random *rand.Rand, items []T) T { return items[random.IntN(len(items))] }

func (d *draw) count() int {
	if d.oneIn(2) {
		return d.common
	}
	return pick(d.random, []int{1, 1, 1, 2, 2, 2, 3, 4})
}

func (d *draw) length() int {
	switch {
	case d.oneIn(4):
		return 0
	case d.oneIn(4):
		return d.common - 1
	}
	return d.count()
}

func (d *draw) name(hint string) string {
	name := hint
	for i := 1; d.names[name]; i++ {
		name = hint + strconv.Itoa(i)
	}
	d.names[name] = true
	return name
}

// fill draws all variables: those that others may depend on come first.
func (d *draw) fill() {
	if d.rule.Contextual {
		for range d.length() {
			d.scope = append(d.scope, d.store.Variable(d.name("s"), 1))
		}
		d.points = slices.Clone(d.scope)
	}
	for _, next := range []func(*hole) bool{
		func(h *hole) bool { return h.bound },
		func(h *hole) bool { return h.sort == pointSort },
		func(*hole) bool { return true },
	} {
		for _, h := range d.holes {
			if _, done := d.values[h]; !done && next(h) {
				d.values[h] = d.valuesOf(h)
			}
		}
	}
}

func (d *draw) valuesOf(h *hole) []*term.Term {
	if len(h.declares) > 0 {
		declarations := d.declarations(h.declares, h.under)
		if h.list {
			return declarations
		}
		return []*term.Term{d.apply("and", declarations...)}
	}
	n, hint := 1, h.name
	if h.list {
		if n = d.length(); h.sort != pointSort && n > 2 && d.oneIn(2) {
			n -= 2
		}
		hint = h.name[:max(1, len(strings.TrimSuffix(h.name, "s")))]
	}
	values := make([]*term.Term, n)
	for i := range values {
		values[i] = d.valueOf(h, hint)
	}
	return values
}

func (d *draw) valueOf(h *hole, hint string) *term.Term {
	switch {
	case h.bound:
		return d.variable(hint, h.sort, h.atomic).Term
	case h.nameOnly:
		return d.bareName(hint, h.sort, d.locals(h.under))
	case h.isBound && d.strays():
		return d.bound(d.count(), d.locals(h.under))
	case h.sort == pointSort && !h.list && d.uses("member") && d.oneIn(2):
		return d.tuple(hint, d.count(), d.locals(h.under))
	}
	depth := 0
	if d.variety == compound && !d.oneIn(3) {
		depth = 1 + d.random.IntN(3)/2
	}
	return d.value(hint, h.sort, d.count(), d.locals(h.under), depth)
}

// isAlloy reports whether only Alloy has the operator. Membership belongs to both sides of the translation.
func isAlloy(op *term.Operator) bool {
	return slices.Contains(op.Tags, "alloy") && !slices.Contains(op.Tags, "rl") && op.Name != "member"
}

func (d *draw) variable(hint string, sort term.Sort, atomic bool) local {
	rank := max(1, d.store.Signature().Options(sort).Rank)
	if sort == exprSort && !atomic && d.oneIn(4) {
		rank = 2
	}
	return local{d.store.Variable(d.name(hint), rank), sort}
}

func (d *draw) locals(holes []*hole) []local {
	var locals []local
	for _, h := range holes {
		for _, variable := range d.values[h] {
			locals = append(locals, local{variable, h.sort})
		}
	}
	return locals
}

// declarations bounds each variable of the holes, by what is in scope before it.
func (d *draw) declarations(holes, under []*hole) []*term.Term {
	outer := slices.DeleteFunc(slices.Clone(under), func(h *hole) bool { return slices.Contains(holes, h) })
	return d.declare(d.locals(holes), d.locals(outer), holes[0].atomic)
}

func (d *draw) declare(variables, outer []local, atomic bool) []*term.Term {
	var declarations []*term.Term
	for i, x := range variables {
		multiplicity, earlier := d.apply("exactlyOne"), slices.Concat(outer, variables[:i])
		if !atomic && (x.Rank() > 1 || d.oneIn(3)) {
			multiplicity = d.multiplicity()
		}
		declarations = append(declarations, d.apply("bounded", x.Term, multiplicity, d.expression("B", x.Rank(), earlier)))
	}
	if len(variables) > 1 && d.strays() {
		declarations = append(declarations, d.apply("disjoint", variables[0].Term, variables[1].Term))
	}
	return declarations
}

// maxMends bounds the attempts to make the arities of a draw fit.
const maxMends = 24

// mend changes the arities of symbols, one at a time, until the setting is well typed. It returns nil if it is not.
func (d *draw) mend() *setting {
	var symbols []*hole
	for _, h := range d.holes {
		if values := d.values[h]; h.sort == exprSort && len(values) == 1 && values[0].Kind() == term.Symbol {
			symbols = append(symbols, h)
		}
	}
	best := d.setting()
	if best == nil || len(symbols) == 0 {
		return best
	}
	for i, faults := 0, d.misfits(best); i < maxMends && faults > 0; i++ {
		h := pick(d.random, symbols)
		old := d.values[h]
		d.values[h] = []*term.Term{d.store.Symbol(old[0].Name(), 1+d.random.IntN(maxArity))}
		if next := d.setting(); d.misfits(next) <= faults {
			best, faults = next, d.misfits(next)
		} else {
			d.values[h] = old
		}
	}
	return best
}

func (d *draw) misfits(s *setting) (count int) {
	term.Walk(func(t *term.Term) bool {
		fits := d.typing.fits(t)
		if !fits {
			count++
		}
		return !fits
	}, slices.Concat(s.subjects, s.given)...)
	return count
}

// build puts the values into a pattern. It returns nil if they make no term.
func (d *draw) build(pattern *term.Term) *term.Term {
	switch {
	case pattern.Kind() == term.Variable:
		return d.values[d.hole(pattern.Name())][0]
	case pattern.Op() == nil:
		return d.store.Import(pattern)
	}
	var args []*term.Term
	for _, arg := range pattern.Args() {
		if arg.Op() == term.Repeat && arg.Arg(0).Kind() == term.Variable {
			args = append(args, d.values[d.hole(arg.Arg(0).Name())]...)
		} else if args = append(args, d.build(arg)); args[len(args)-1] == nil {
			return nil
		}
	}
	return d.store.Make(pattern.Op(), args...)
}

// setting builds what the rule is applied to, or returns nil.
func (d *draw) setting() *setting {
	s := &setting{scope: d.scope}
	for _, pattern := range d.subjects() {
		s.subjects = append(s.subjects, d.build(pattern))
	}
	for _, pattern := range d.rule.Given {
		s.given = append(s.given, d.build(pattern))
	}
	if slices.Contains(s.subjects, nil) || slices.Contains(s.given, nil) {
		return nil
	}
	for _, flag := range d.flags {
		if d.oneIn(2) {
			s.flags = append(s.flags, flag)
		}
	}
	return s
}
