package engine

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"rwx/internal/source"
	"rwx/internal/tomlfile"
)

var lazyKinds = map[string]Kind{"rule": Rewrite, "axiom": Axiom, "lemma": Lemma}

// skimmed is a faultless file with all but its rules decoded.
type skimmed struct {
	doc   document
	file  *tomlfile.File
	rules []tomlfile.Section
	err   error
}

func (l *loader) skimAll(files []File) {
	results := make([]skimmed, len(files))
	var group sync.WaitGroup
	for i, file := range files {
		group.Go(func() { results[i] = l.skim(file) })
	}
	group.Wait()
	for i, s := range results {
		if s.err != nil {
			l.problems, l.fatal = append(l.problems, located(s.err)), true
			return
		}
		l.collect(&s.doc, s.file, files[i].Layer)
		l.place(s.rules, s.file, files[i].Layer)
	}
}

func (l *loader) skim(file File) (s skimmed) {
	text, err := source.Decode(file.Name, file.Data)
	if err != nil {
		return skimmed{err: err}
	}
	s.file, s.err = tomlfile.DecodeSome(text, &s.doc, func(section tomlfile.Section) bool {
		_, isRule := lazyKinds[section.Kind]
		if isRule {
			s.rules = append(s.rules, section)
		}
		return !isRule && !slices.Contains(l.foreign, section.Kind)
	})
	return s
}

// place takes of each rule only what puts it in the tables.
func (l *loader) place(rules []tomlfile.Section, file *tomlfile.File, layer int) {
	// Rules come before axioms and lemmas, as in a file that is read whole.
	for _, kind := range []string{"rule", "axiom", "lemma"} {
		for _, section := range rules {
			if section.Kind == kind {
				spec := Spec{Kind: lazyKinds[kind], Tables: section.Names("table"), Before: strings.Join(section.Names("before"), "")}
				l.rules.add(l, section.Name, spec, origin{file: file, key: []string{kind, section.Name}, layer: layer, section: &section})
			}
		}
	}
}

// ready returns the rule, compiled.
func (s *Set) ready(rule *Rule) *Rule {
	if s.lazy && rule != nil {
		rule.once.Do(func() { s.finish(rule) })
	}
	return rule
}

func (s *Set) allReady(rules []*Rule) []*Rule {
	for _, rule := range rules {
		s.ready(rule)
	}
	return rules
}

func (s *Set) finish(rule *Rule) {
	var err error
	if section := rule.origin.section; section != nil && rule.kind == Rewrite {
		var spec ruleSpec
		err = tomlfile.DecodeBody(*section, &spec)
		rule.Spec = spec.spec()
	} else if section != nil {
		var spec lawSpec
		err = tomlfile.DecodeBody(*section, &spec)
		rule.Spec = spec.spec(rule.kind)
	}
	s.compiling.Lock()
	defer s.compiling.Unlock()
	if problem := s.compileRule(rule, s.patterns); err != nil || problem != nil {
		panic(fmt.Sprintf("engine: a file that was loaded as faultless is not: %v %v", err, problem))
	}
}

// mayUseScope tells, before a rule is compiled, whether it could be contextual.
func (r *Rule) mayUseScope() bool {
	return r.origin.section != nil && strings.Contains(r.origin.section.Text, "scope(")
}
