package engine

import (
	"errors"
	"slices"
	"strings"
	"sync"

	"rwx/internal/source"
	"rwx/matcher"
	"rwx/term"
)

// Kind tells rules that rewrite from laws that state something.
type Kind uint8

// The kinds of rule.
const (
	Rewrite Kind = iota // replaces a term
	Meaning             // replaces an operator by its definition
	Axiom               // states what is taken for granted
	Lemma               // states what follows from the axioms
)

func (k Kind) String() string { return [...]string{"rule", "meaning", "axiom", "lemma"}[k] }

// IsLaw reports whether the kind states something rather than rewrites.
func (k Kind) IsLaw() bool { return k == Axiom || k == Lemma }

// Spec is a rule as its file has it.
type Spec struct {
	Kind   Kind
	Doc    string
	Tables []string
	Before string
	From   string
	// To is the replacement of a rewrite rule, the statement of a law, or the whole equivalence of a meaning.
	To        string
	For       []string // the subterms that call for a law
	Given     []string
	Let       []string
	When      string
	Sorts     map[string]string
	Preserves string   // what a rewrite keeps, if less than the meaning
	Argument  string   // why it holds, where no program can show that
	Uses      []string // the laws from which a lemma follows
	Example   *Example
}

// Example shows a rule at work. For a law, From holds the subterms and To, if given, is one of the instances.
type Example struct {
	From, To            string
	Given, Flags, Scope []string
}

// Rule is a compiled rule, meaning, axiom or lemma. Its terms are patterns. Do not change it.
type Rule struct {
	Name     string
	Spec     Spec
	Disabled bool

	From, To   *term.Term // a law has no From
	For, Given []*term.Term
	Sorts      map[string]term.Sort // of the pattern variables
	// Contextual is set if the result depends on the binders around the term.
	Contextual bool

	kind                Kind      // as in Spec, which a lazy Set fills in later
	compiled, described sync.Once // the stages of a lazy Set
	terse               bool      // Spec was decoded without its prose
	fault               error
	origin              origin
	index               int // dense within a Set; -1 for a rule from Compile
	program             *matcher.Program
	build               matcher.Template
	slot                func(variable string) (matcher.Slot, bool)
	conditions          []condition
	matched             struct{ terms, lists int } // the slots below these get their values from the patterns, the others from `let`
	mayLeak             bool                       // a bound or fresh variable could end up free
}

func newRule(name string, spec Spec, at origin) *Rule {
	return &Rule{Name: name, Spec: spec, kind: spec.Kind, origin: at, index: -1}
}

// condition is a guard, or else the computation of a variable.
type condition struct {
	*expression
	text    string
	defines string // "" for a guard
	slot    matcher.Slot
	sort    term.Sort
}

// Place returns where the rule is declared.
func (r *Rule) Place() Place { return placeOf(r.origin.pos()) }

// Compile compiles a rule that belongs to no table or strategy, for use with Run.Rewrite or Run.Instances.
func (s *Set) Compile(name string, spec Spec) (*Rule, error) {
	rule := newRule(name, spec, origin{})
	if problem := s.compileRule(rule); problem != nil {
		return nil, problem
	}
	return rule, nil
}

// ruleCompiler stops at the first fault of one rule.
type ruleCompiler struct {
	*Rule
	set       *Set
	store     *term.Store
	variables map[string]term.PatternVariable
	builder   *matcher.Builder
	problem   *source.Error
}

func (s *Set) compileRule(rule *Rule) *source.Error {
	store, reused := s.patterns.Get().(*term.Store)
	if !reused {
		store = term.NewStore(s.signature)
	}
	defer s.patterns.Put(store)
	c := &ruleCompiler{Rule: rule, set: s, store: store, variables: map[string]term.PatternVariable{}}
	c.builder = matcher.NewBuilder(s.signature, c.variables)
	for _, phase := range []func(){c.declareSorts, c.readPatterns, c.compilePatterns, c.compileConditions, c.compileResult} {
		if phase(); c.problem != nil {
			return c.problem
		}
	}
	rule.slot, rule.Sorts = c.builder.Slot, map[string]term.Sort{}
	for name, v := range c.variables {
		rule.Sorts[name] = v.Sort
	}
	rule.program, rule.mayLeak = c.builder.Program(), c.builder.OpensBinders() || len(rule.Spec.Let) > 0
	return nil
}

func (c *ruleCompiler) refuse(pos source.Pos, format string, args ...any) {
	if c.problem == nil {
		c.problem = source.Errorf(pos, "%s %s: "+format, append([]any{c.Spec.Kind, strings.TrimPrefix(c.Name, meaningTable+".")}, args...)...)
	}
}

// resultKey is the key under which the file has Spec.To.
func (c *ruleCompiler) resultKey() string {
	return [...]string{"to", "meaning", "states", "states"}[c.Spec.Kind]
}

func (c *ruleCompiler) declareSorts() {
	for _, name := range sortedKeys(c.Spec.Sorts) {
		sort, err := c.set.sortNamed(c.Spec.Sorts[name])
		if err != nil {
			c.refuse(c.origin.pos("sorts", name), "%v", err)
		}
		c.variables[name] = term.PatternVariable{Sort: sort}
	}
}

func (c *ruleCompiler) read(key, text string, sort term.Sort) *term.Term {
	if text == "" {
		c.refuse(c.origin.pos(), "the key %q is missing", key)
	}
	if c.problem != nil {
		return nil
	}
	pattern, err := c.store.ReadPattern(text, sort, c.variables)
	if syntax, ok := errors.AsType[*term.SyntaxError](err); ok {
		c.refuse(c.origin.inside(text, syntax.Offset, key), "%s%s", syntax.Message, c.set.suggestOperator(text, syntax.Offset))
	}
	return pattern
}

func (c *ruleCompiler) readPatterns() {
	sort := term.AnySort
	if c.Spec.Kind == Rewrite {
		if c.From = c.read("from", c.Spec.From, sort); c.From != nil {
			sort = c.sortOf(c.From)
		}
	}
	for _, text := range c.Spec.For {
		c.For = append(c.For, c.read("for", text, term.AnySort))
	}
	for _, text := range c.Spec.Given {
		c.Given = append(c.Given, c.read("given", text, term.AnySort))
	}
	if c.To = c.read(c.resultKey(), c.Spec.To, sort); c.problem != nil {
		return
	}
	switch {
	case c.Spec.Kind == Meaning && len(c.To.Args()) != 2:
		c.refuse(c.origin.pos("meaning"), "a meaning has two sides, as in `u R~ v <=> v R u`")
	case c.Spec.Kind == Meaning:
		c.From, c.To = c.To.Arg(0), c.To.Arg(1)
	case c.Spec.Kind == Rewrite && c.From.Kind() == term.Variable && c.variables[c.From.Name()].Sort == term.AnySort:
		c.variables[c.From.Name()] = term.PatternVariable{Sort: c.sortOf(c.To)}
	}
}

// sortOf returns the sort of the terms that a pattern stands for, as far as it is known.
func (c *ruleCompiler) sortOf(pattern *term.Term) term.Sort {
	sort := pattern.Sort()
	switch {
	case pattern.Op() == term.Substitution:
		return c.sortOf(pattern.Arg(0))
	case pattern.Kind() == term.Variable:
		sort = c.variables[pattern.Name()].Sort
	}
	if sort == term.NameSort {
		return term.AnySort
	}
	return sort
}

// report turns the matcher's error into one at the culprit's place in a text.
func (c *ruleCompiler) report(err error, key, text string) {
	fault, ok := errors.AsType[*matcher.Error](err)
	if !ok {
		return
	}
	offset, hint := 0, ""
	if fault.Variable != "" {
		offset = wordOffset(text, fault.Variable)
	}
	if _, bound := c.builder.Slot(fault.Variable); !bound && fault.Variable != "" {
		hint = source.Suggest(fault.Variable, slices.Concat(c.builder.Names(), c.set.notationWords()))
	}
	c.refuse(c.origin.inside(text, offset, key), "%s%s", fault.Message, hint)
}

// The searches of a rule's program.
const (
	searchGiven = iota
	searchSubterms
)

func (c *ruleCompiler) compilePatterns() {
	if c.Spec.Kind == Meaning {
		c.report(c.builder.Match(c.From), "meaning", c.Spec.To)
	} else if c.From != nil {
		c.report(c.builder.Match(c.From), "from", c.Spec.From)
	}
	for i, pattern := range c.For {
		c.report(c.builder.Search(pattern, searchSubterms), "for", c.Spec.For[i])
	}
	for i, pattern := range c.Given {
		c.report(c.builder.Search(pattern, searchGiven), "given", c.Spec.Given[i])
	}
	for _, name := range c.builder.Names() {
		if slot, _ := c.builder.Slot(name); slot.List {
			c.matched.lists = max(c.matched.lists, slot.Index+1)
		} else {
			c.matched.terms = max(c.matched.terms, slot.Index+1)
		}
	}
}

// compileConditions puts the guard before the first `let` that it does not need.
func (c *ruleCompiler) compileConditions() {
	guardAt, guardWords := 0, wordsOf(c.Spec.When)
	for i, text := range c.Spec.Let {
		if name, _, _ := splitAssignment(text); slices.Contains(guardWords, name) {
			guardAt = i + 1
		}
	}
	for _, text := range c.Spec.Let[:guardAt] {
		c.compileLet(text)
	}
	if text := c.Spec.When; text != "" {
		guard := c.compileExpression("when", text, 0)
		if guard != nil && guard.result != boolValue {
			c.refuse(c.origin.inside(text, 0, "when"), "bad guard: it yields %s, not true or false", guard.result)
		}
		c.addCondition(condition{expression: guard, text: text})
	}
	for _, text := range c.Spec.Let[guardAt:] {
		c.compileLet(text)
	}
}

func (c *ruleCompiler) addCondition(added condition) {
	c.builder.Condition(len(c.conditions))
	c.conditions = append(c.conditions, added)
}

func (c *ruleCompiler) compileLet(text string) {
	name, nameAt, valueAt := splitAssignment(text)
	if name == "" {
		c.refuse(c.origin.inside(text, 0, "let"), `each item of let reads "name = expression"`)
		return
	}
	value := c.compileExpression("let", text, valueAt)
	if value == nil {
		return
	}
	known := c.variables[name]
	sort := map[valueType]term.Sort{intValue: term.NumberSort, stringValue: term.TextSort}[value.result]
	switch _, bound := c.builder.Slot(name); {
	case bound:
		c.refuse(c.origin.inside(text, nameAt, "let"), "%s has a value already", name)
	case value.result == boolValue || value.result == unknownValue:
		c.refuse(c.origin.inside(text, valueAt, "let"), "let takes a term, a list of terms, a number or a text, not %s", value.result)
	case !known.Sort.Accepts(sort):
		c.refuse(c.origin.inside(text, nameAt, "let"), "wrong sort: %s is %s, but stands where sort %s is expected", name, value.result, known.Sort)
	case sort != term.AnySort:
		c.variables[name] = term.PatternVariable{Sort: sort}
	}
	c.addCondition(condition{expression: value, text: text, defines: name, sort: c.variables[name].Sort})
	c.conditions[len(c.conditions)-1].slot = c.builder.Define(name, value.result == listValue)
}

func (c *ruleCompiler) compileExpression(key, text string, start int) *expression {
	if c.problem != nil {
		return nil
	}
	inputs := map[string]input{}
	for _, name := range c.builder.Names() {
		slot, _ := c.builder.Slot(name)
		inputs[name] = input{slot.Index, inputType(c.variables[name].Sort, slot.List)}
	}
	compiled, fault := c.set.language.compile(text[start:], inputs, c.set.lazy && c.index >= 0)
	if fault != nil {
		c.refuse(c.origin.inside(text, start+fault.Offset, key), "bad %s: %s", map[string]string{"when": "guard", "let": "value"}[key], fault.Message)
		return nil
	}
	c.Contextual = c.Contextual || compiled.usesScope
	return compiled
}

func (c *ruleCompiler) compileResult() {
	var err error
	if c.Spec.Kind.IsLaw() {
		c.build, err = c.builder.Template(c.To, true)
	} else {
		c.build, err = c.builder.Replacement(c.To)
	}
	c.report(err, c.resultKey(), c.Spec.To)
	for _, name := range c.Spec.Uses {
		if law := c.set.byName[name]; law == nil || !law.kind.IsLaw() {
			c.refuse(c.origin.inside(name, 0, "uses"), "unknown axiom or lemma %q%s", name, source.Suggest(name, sortedKeys(c.set.byName)))
		}
	}
}
