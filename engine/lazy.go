package engine

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"rwx/internal/source"
	"rwx/internal/tomlfile"
)

// A faultless rule is read in three stages, each when it is first needed: what puts it in the tables,
// what makes it run, and its prose. The last is half of its text, and only a reader of Rule.Spec needs it.

var lazyKinds = map[string]Kind{"rule": Rewrite, "axiom": Axiom, "lemma": Lemma}

var proseKeys = []string{"doc", "example", "argument"}

// skim decodes all of a faultless file but its rules. Of those it takes only what puts them in the tables.
func (l *loader) skim(text *source.File, layer int) (d decoded) {
	var later []tomlfile.Section
	var err error
	d.file, err = tomlfile.DecodeSome(text, &d.doc, func(section tomlfile.Section) bool {
		_, isRule := lazyKinds[section.Kind]
		if isRule {
			later = append(later, section)
		}
		return !isRule && !slices.Contains(l.foreign, section.Kind)
	})
	if err != nil {
		return decoded{problems: source.ErrorList{located(err)}}
	}
	// Rules come before axioms and lemmas, as in a file that is read whole.
	for _, kind := range []string{"rule", "axiom", "lemma"} {
		for i := range later {
			if section := &later[i]; section.Kind == kind {
				spec := Spec{Kind: lazyKinds[kind], Tables: section.Names("table"), Before: strings.Join(section.Names("before"), "")}
				at := origin{file: d.file, key: []string{kind, section.Name}, layer: layer, section: section}
				d.skimmed = append(d.skimmed, newRule(section.Name, spec, at))
			}
		}
	}
	return d
}

// runnable returns the rule, compiled. Its Spec may still lack the prose.
func (s *Set) runnable(rule *Rule) *Rule {
	if s.prepare(rule, proseKeys...); rule.fault != nil {
		panic(fmt.Sprintf("engine: a file that was loaded as faultless is not: %v", rule.fault))
	}
	return rule
}

func (s *Set) prepare(rule *Rule, notNeeded ...string) {
	if !s.lazy {
		return
	}
	rule.compiled.Do(func() {
		if rule.origin.section != nil {
			rule.Spec, rule.fault = rule.decode(notNeeded...)
			rule.terse = len(notNeeded) > 0
		}
		if problem := s.compileRule(rule); problem != nil && rule.fault == nil {
			rule.fault = problem
		}
	})
}

// whole returns the rule as the package's users may see it.
func (s *Set) whole(rule *Rule) *Rule {
	if rule == nil || rule.index < 0 {
		return rule
	}
	if s.prepare(rule); s.runnable(rule).terse {
		rule.described.Do(func() {
			spec, _ := rule.decode() // the file is faultless
			rule.Spec.Doc, rule.Spec.Example, rule.Spec.Argument = spec.Doc, spec.Example, spec.Argument
		})
	}
	return rule
}

func (s *Set) allWhole(rules []*Rule) []*Rule {
	for _, rule := range rules {
		s.whole(rule)
	}
	return rules
}

func (r *Rule) decode(notNeeded ...string) (Spec, error) {
	if r.kind == Rewrite {
		// Most rules are only these few strings, and starting the decoder for each is a tenth of a short run.
		if spec := r.Spec; r.origin.section.SimpleStrings(spec.setSimple, append([]string{"table", "before"}, notNeeded...)...) {
			return spec, nil
		}
		var spec ruleSpec
		err := tomlfile.DecodeBody(*r.origin.section, &spec, notNeeded...)
		return spec.spec(), err
	}
	var spec lawSpec
	err := tomlfile.DecodeBody(*r.origin.section, &spec, notNeeded...)
	return spec.spec(r.kind), err
}

func (s *Spec) setSimple(key, value string) (known bool) {
	switch key {
	case "from":
		s.From = value
	case "to":
		s.To = value
	case "when":
		s.When = value
	case "let":
		s.Let = []string{value}
	case "given":
		s.Given = []string{value}
	default:
		return false
	}
	return true
}

// prepareAhead lets another core compile a strategy's rules. It starts with those that a run needs last, so that the two seldom meet.
func (s *Set) prepareAhead(start *Strategy) {
	if !s.lazy || runtime.GOMAXPROCS(0) == 1 || start.prepared.Swap(true) {
		return
	}
	var visit func(*Strategy)
	visit = func(node *Strategy) {
		for _, rule := range slices.Backward(node.rules) {
			s.prepare(rule, proseKeys...)
		}
		for _, part := range slices.Backward(node.parts) {
			if !part.prepared.Swap(true) {
				visit(part)
			}
		}
	}
	go visit(start)
}

// mayUseScope tells, before a rule is compiled, whether it could be contextual.
func (r *Rule) mayUseScope() bool {
	return r.origin.section != nil && strings.Contains(r.origin.section.Text, "scope(")
}
