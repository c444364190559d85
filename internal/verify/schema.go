package verify

import (
	"slices"
	"strings"

	"rwx/engine"
	"rwx/internal/lazy"
	"rwx/term"
)

// The sorts that have values.
const (
	formulaSort      term.Sort = "formula"
	pointSort        term.Sort = "point"
	relationSort     term.Sort = "relation"
	exprSort         term.Sort = "expr"
	integerSort      term.Sort = "integer"
	multiplicitySort term.Sort = "multiplicity"
)

// schema is what a rule's patterns say about the terms that they match.
type schema struct {
	rule  *engine.Rule
	holes []*hole // in the order of their first occurrence
	// operators are those of the patterns and the result; named are those that the guard, a let or the example names.
	operators, named []*term.Operator
	flags            []string
	temporal         bool
	timed            bool     // it translates time, from the leaves up: its operands depend on the state only through `now`
	suffixes         []string // those that the guard looks for in names
	// inspects is set if the result depends on more than the pattern: on a guard, a let or a substitution.
	inspects bool
}

// hole is a pattern variable.
type hole struct {
	name     string
	sort     term.Sort
	list     bool
	nameOnly bool
	bound    bool    // a binder's variable
	under    []*hole // the bound variables that are in scope at each of its occurrences
	declares []*hole // the variables of an Alloy quantifier whose declarations it holds
	isBound  bool    // it stands where the multiplicities of an arrow count
	atomic   bool    // a bound variable that stands for one atom
}

var (
	quoted     = lazy.Regexp(`['"]([\pL\pN_]+)['"]`)
	flagCall   = lazy.Regexp(`flag\(\s*['"]([^'"]*)['"]`)
	suffixCall = lazy.Regexp(`hasSuffix\([^'"]*['"]([^'"]*)['"]`)
	wordLike   = lazy.Regexp(`[\pL_][\pL\pN_]*`)
)

func newSchema(signature *term.Signature, rule *engine.Rule) *schema {
	s := &schema{rule: rule, inspects: rule.Spec.When != "" || len(rule.Spec.Let) > 0}
	patterns := slices.Concat(s.subjects(), rule.Given)
	for _, pattern := range patterns {
		s.scan(pattern, s.rootSort(pattern), nil)
	}
	for _, op := range operatorsOf(append(patterns, rule.To)...) {
		s.inspects = s.inspects || op == term.Substitution
		s.temporal = s.temporal || slices.Contains(temporalOperators, op.Name)
		if signature.Operator(op.Name) == op {
			s.operators = append(s.operators, op)
		}
	}
	code := s.code()
	for _, match := range quoted().FindAllStringSubmatch(code, -1) {
		for _, op := range signature.Operators() {
			if op.Name == match[1] || slices.Contains(op.Tags, match[1]) {
				s.named = append(s.named, op)
			}
		}
	}
	s.timed = s.uses("now") || slices.ContainsFunc(s.named, func(op *term.Operator) bool { return op.Name == "now" })
	for _, match := range suffixCall().FindAllStringSubmatch(code, -1) {
		s.suffixes = append(s.suffixes, match[1])
	}
	for _, match := range flagCall().FindAllStringSubmatch(code, -1) {
		s.flags = append(s.flags, match[1])
	}
	return s
}

var temporalOperators = []string{"mutable", "prime", "always", "eventually", "after", "historically", "once", "before",
	"until", "releases", "since", "triggered"}

// subjects returns the patterns for what the rule is applied to.
func (s *schema) subjects() []*term.Term {
	if s.rule.From != nil {
		return []*term.Term{s.rule.From}
	}
	return s.rule.For
}

// code returns the guard and the computed values.
func (s *schema) code() string { return s.rule.Spec.When + "\n" + strings.Join(s.rule.Spec.Let, "\n") }

func (s *schema) uses(operator string) bool {
	return slices.ContainsFunc(s.operators, func(op *term.Operator) bool { return op.Name == operator })
}

// computesFrom reports whether a let reads the variable.
func (s *schema) computesFrom(h *hole) bool {
	return slices.Contains(wordLike().FindAllString(strings.Join(s.rule.Spec.Let, "\n"), -1), h.name)
}

func (s *schema) rootSort(pattern *term.Term) term.Sort {
	if pattern.Op() != nil {
		return pattern.Sort()
	}
	if sort := s.rule.Sorts[pattern.Name()]; sort != term.AnySort && sort != term.NameSort {
		return sort
	}
	switch {
	case slices.Contains(s.rule.Given, pattern):
		return formulaSort
	case pattern == s.rule.From && s.rule.To.Op() != nil:
		return s.rule.To.Sort()
	}
	return term.NameSort
}

func (s *schema) hole(name string) *hole {
	if at := slices.IndexFunc(s.holes, func(h *hole) bool { return h.name == name }); at >= 0 {
		return s.holes[at]
	}
	return nil
}

// holesAt returns the variables that a pattern is, repeats or lists.
func (s *schema) holesAt(pattern *term.Term) []*hole {
	if pattern.Kind() == term.Variable {
		return []*hole{s.hole(pattern.Name())}
	}
	var holes []*hole
	if pattern.Op() == term.List || pattern.Op() == term.Repeat {
		for _, item := range pattern.Args() {
			holes = append(holes, s.holesAt(item)...)
		}
	}
	return holes
}

func (s *schema) scan(pattern *term.Term, sort term.Sort, under []*hole) {
	op := pattern.Op()
	switch {
	case pattern.Kind() == term.Variable:
		s.meet(pattern.Name(), sort, under)
	case op == term.List || op == term.Repeat:
		for _, item := range pattern.Args() {
			s.scan(item, sort, under)
			if op == term.Repeat && item.Kind() == term.Variable {
				s.hole(item.Name()).list = true
			}
		}
	case op != nil:
		s.scanArguments(pattern, under)
	}
}

func (s *schema) meet(name string, sort term.Sort, under []*hole) {
	h := s.hole(name)
	if h == nil {
		h = &hole{name: name, sort: sort, under: slices.Clone(under), nameOnly: s.rule.Sorts[name] == term.NameSort}
		s.holes = append(s.holes, h)
	}
	// A name that stands at several sorts takes the one with the fewest values.
	if h.sort == term.NameSort || sort == exprSort {
		h.sort = sort
	}
	h.under = slices.DeleteFunc(h.under, func(b *hole) bool { return !slices.Contains(under, b) })
}

func (s *schema) scanArguments(pattern *term.Term, under []*hole) {
	op := pattern.Op()
	var own []*hole
	for i, arg := range pattern.Args() {
		inside := under
		if op.Binds(i) {
			inside = slices.Concat(under, own)
		}
		s.scan(arg, op.Param(i).Sort, inside)
		for _, h := range s.holesAt(arg) {
			h.isBound = h.isBound || takesBound(op, i)
			if op.Binder && i == 0 {
				h.bound, h.atomic, own = true, h.atomic || bindsAtoms(op), append(own, h)
			}
		}
	}
	if hasDeclarations(op) {
		s.scanDeclarations(pattern.Arg(1), own)
	}
}

// scanDeclarations leaves the variables that the pattern does not declare to its last open conjunct.
func (s *schema) scanDeclarations(pattern *term.Term, variables []*hole) {
	conjuncts := []*term.Term{pattern}
	if pattern.Is("and") {
		conjuncts = pattern.Args()
	}
	var open []*hole
	for _, conjunct := range conjuncts {
		if open = append(open, s.holesAt(conjunct)...); conjunct.Is("bounded") {
			declared := s.holesAt(conjunct.Arg(0))
			variables = slices.DeleteFunc(variables, func(h *hole) bool { return slices.Contains(declared, h) })
		}
	}
	if len(open) > 0 {
		open[len(open)-1].declares = variables
	}
}

func operatorsOf(roots ...*term.Term) []*term.Operator {
	var operators []*term.Operator
	for _, root := range roots {
		term.Walk(func(t *term.Term) bool {
			if t.Op() != nil && !slices.Contains(operators, t.Op()) {
				operators = append(operators, t.Op())
			}
			return true
		}, root)
	}
	return operators
}
