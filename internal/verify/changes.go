package verify

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"rwx/engine"
	"rwx/internal/lazy"
	"rwx/internal/ruleset"
	"rwx/internal/source"
	"rwx/term"
)

// Changed keeps the items whose soundness does not follow from that of the embedded ones: those that are new or
// edited, and those that depend on an operator, attribute or strategy that is.
func Changed(rules *ruleset.Rules, items []*Item) []*Item {
	c := &changes{set: rules.Set, embedded: ruleset.Default(), attributes: attributeTexts(rules.Files), words: map[string]bool{}}
	c.findOperators()
	c.findAttributes(attributeTexts(ruleset.Embedded()))
	c.findStrategies()
	return slices.DeleteFunc(slices.Clone(items), func(item *Item) bool { return !c.affects(item.Rule, item.law != nil) })
}

// changes compares a set with the embedded one.
type changes struct {
	set, embedded *engine.Set
	attributes    map[string]string
	// words holds the operators and attributes that mean something else now, and the functions that call strategies
	// if any of those could give another result.
	words map[string]bool
}

func (c *changes) findOperators() {
	for _, op := range c.set.Signature().Operators() {
		old, name := c.embedded.Signature().Operator(op.Name), "meaning."+op.Name
		c.words[op.Name] = old == nil || definitionOf(op) != definitionOf(old) || !sameRule(c.set.Rule(name), c.embedded.Rule(name))
	}
}

// definitionOf writes out all of an operator that matching or a guard can see.
func definitionOf(op *term.Operator) string {
	unit := ""
	if op.Unit != nil {
		unit = op.Unit.Name
	}
	return fmt.Sprint(op.Params, op.Result, op.Tags, op.Associative, op.Commutative, op.Nested, op.Binder, unit, op.Weight)
}

// findAttributes also spreads each change to the meanings and attributes that are defined by it.
func (c *changes) findAttributes(old map[string]string) {
	for name, text := range c.attributes {
		c.words[name] = c.words[name] || text != old[name]
	}
	for spreading := true; spreading; {
		spreading = false
		mark := func(name string, changed bool) {
			if changed && !c.words[name] {
				c.words[name], spreading = true, true
			}
		}
		for name, text := range c.attributes {
			mark(name, c.mentioned(text))
		}
		for _, meaning := range meanings(c.set) {
			mark(strings.TrimPrefix(meaning.Name, "meaning."), c.depends(meaning))
		}
	}
}

// findStrategies marks the rules, tables and strategies that a guard could call with another result than before.
func (c *changes) findStrategies() {
	old := map[string]engine.Definition{}
	for _, d := range c.embedded.Definitions() {
		old[d.Name] = d
	}
	for count := -1; count < len(c.words); {
		maps.DeleteFunc(c.words, func(_ string, changed bool) bool { return !changed })
		count = len(c.words)
		for _, d := range c.set.Definitions() {
			if was := old[d.Name]; was.Body != d.Body || !slices.Equal(was.Params, d.Params) || c.callsChanged(d.Body) {
				c.words[called(d.Name)] = true
			}
		}
		for _, rule := range c.set.Rules() {
			was := c.embedded.Rule(rule.Name)
			if rule.Spec.Kind == engine.Meaning && c.embedded.Signature().Operator(strings.TrimPrefix(rule.Name, "meaning.")) == nil {
				continue // unfolding a new operator by its own meaning cannot make a caller wrong
			}
			if !sameRule(rule, was) || rule.Disabled || c.depends(rule) || !slices.Equal(rule.Spec.Tables, was.Spec.Tables) {
				c.markCalled(rule)
			}
		}
		for _, was := range c.embedded.Rules() {
			if c.set.Rule(was.Name) == nil {
				c.markCalled(was)
			}
		}
	}
}

// called keeps the name of a strategy apart from that of an operator.
func called(name string) string { return "strategy " + name }

func (c *changes) markCalled(rule *engine.Rule) {
	for _, name := range append(slices.Clip(rule.Spec.Tables), rule.Name) {
		c.words[called(name)] = true
	}
}

func (c *changes) callsChanged(text string) bool {
	return slices.ContainsFunc(strategyWord().FindAllString(text, -1), func(word string) bool { return c.words[called(word)] })
}

func (c *changes) mentioned(text string) bool {
	return slices.ContainsFunc(wordLike().FindAllString(text, -1), func(word string) bool { return c.words[word] })
}

func (c *changes) depends(rule *engine.Rule) bool {
	code := rule.Spec.When + "\n" + strings.Join(rule.Spec.Let, "\n")
	calls := strings.Join(strategyCall().FindAllString(code, -1), " ")
	return c.mentioned(code) || c.callsChanged(calls) ||
		slices.ContainsFunc(operatorsOf(patternsOf(rule)...), func(op *term.Operator) bool { return c.words[op.Name] })
}

func (c *changes) affects(rule *engine.Rule, isLaw bool) bool {
	return c.depends(rule) || !isLaw && !sameRule(rule, c.embedded.Rule(rule.Name))
}

func patternsOf(rule *engine.Rule) []*term.Term {
	patterns := slices.Concat(rule.For, rule.Given, []*term.Term{rule.From, rule.To})
	return slices.DeleteFunc(patterns, func(t *term.Term) bool { return t == nil })
}

// sameRule compares the patterns as they were read, since a new notation can give the same text another meaning.
func sameRule(a, b *engine.Rule) bool {
	if a == nil || b == nil {
		return a == b
	}
	essence := func(s engine.Spec) engine.Spec {
		return engine.Spec{Kind: s.Kind, Let: s.Let, When: s.When, Sorts: s.Sorts, Preserves: s.Preserves}
	}
	return reflect.DeepEqual(essence(a.Spec), essence(b.Spec)) && len(a.Given) == len(b.Given) &&
		slices.EqualFunc(patternsOf(a), patternsOf(b), samePattern)
}

func samePattern(s, t *term.Term) bool {
	return s.Kind() == t.Kind() && s.Name() == t.Name() && s.Rank() == t.Rank() && s.Value() == t.Value() &&
		slices.EqualFunc(s.Args(), t.Args(), samePattern)
}

// attributeTexts gathers, for each attribute, all that the files say of it. The files have loaded, so they decode.
func attributeTexts(files []engine.File) map[string]string {
	parts := map[string][]string{}
	for _, file := range files {
		var document struct {
			Attribute map[string]struct {
				Name, Otherwise string
				Of              map[string]string
			}
			Operator map[string]struct{ Attributes map[string]string }
		}
		text, err := source.Decode(file.Name, file.Data)
		if err != nil || toml.Unmarshal([]byte(text.Text), &document) != nil {
			continue
		}
		for name, a := range document.Attribute {
			parts[name] = append(parts[name], fmt.Sprintf("%d %q %q %q", file.Layer, a.Name, a.Otherwise, a.Of))
		}
		for operator, o := range document.Operator {
			for name, value := range o.Attributes {
				parts[name] = append(parts[name], fmt.Sprintf("%d %s %q", file.Layer, operator, value))
			}
		}
	}
	texts := map[string]string{}
	for name, lines := range parts {
		texts[name] = strings.Join(slices.Sorted(slices.Values(lines)), "\n")
	}
	return texts
}

var (
	strategyWord = lazy.Regexp(`[\pL_][\pL\pN_.]*\*?`)
	strategyCall = lazy.Regexp(`(rewrite|succeeds|collect|every)\s*\(\s*['"][^'"]*`)
)
