package engine

import "rwx/internal/tomlfile"

// FormatVersion is the version of the rule-file format that this release writes, and the newest that it reads.
const FormatVersion = 1

// document is the content of one rule file.
type document struct {
	Format     int                      `toml:"format"`
	Tags       tomlfile.Strings         `toml:"tags"`
	Sorts      map[string]sortSpec      `toml:"sort"`
	Attributes map[string]attributeSpec `toml:"attribute"`
	Operators  map[string]operatorSpec  `toml:"operator"`
	Rules      map[string]ruleSpec      `toml:"rule"`
	Axioms     map[string]lawSpec       `toml:"axiom"`
	Lemmas     map[string]lawSpec       `toml:"lemma"`
	Strategies map[string]string        `toml:"strategy"`
}

type sortSpec struct {
	Doc       string `toml:"doc"`
	Rank      int    `toml:"rank"`
	Variables bool   `toml:"variables"`
}

type attributeSpec struct {
	Doc       string            `toml:"doc"`
	Type      string            `toml:"type"`
	Name      string            `toml:"name"`
	Otherwise string            `toml:"otherwise"`
	Of        map[string]string `toml:"of"`
}

type notationSpec struct {
	Text      string `toml:"text"`
	Unicode   string `toml:"unicode"`
	LaTeX     string `toml:"latex"`
	LaTeXWide string `toml:"latexWide"`
}

type operatorSpec struct {
	Doc        string            `toml:"doc"`
	Type       string            `toml:"type"`
	Binds      string            `toml:"binds"`
	Outside    tomlfile.Strings  `toml:"outside"`
	Notation   notationSpec      `toml:"notation"`
	Precedence int               `toml:"precedence"`
	Groups     string            `toml:"groups"`
	Laws       tomlfile.Strings  `toml:"laws"`
	Unit       string            `toml:"unit"`
	Weight     *int              `toml:"weight"`
	Tags       tomlfile.Strings  `toml:"tags"`
	Attributes map[string]string `toml:"attributes"`
	Meaning    string            `toml:"meaning"`
	When       string            `toml:"when"`
	Let        tomlfile.Strings  `toml:"let"`
}

// commonSpec holds the keys of both rules and laws.
type commonSpec struct {
	Doc      string            `toml:"doc"`
	Table    tomlfile.Strings  `toml:"table"`
	Before   string            `toml:"before"`
	Given    tomlfile.Strings  `toml:"given"`
	Let      tomlfile.Strings  `toml:"let"`
	When     string            `toml:"when"`
	Sorts    map[string]string `toml:"sorts"`
	Argument string            `toml:"argument"`
	Example  *exampleSpec      `toml:"example"`
}

type ruleSpec struct {
	commonSpec
	From      string `toml:"from"`
	To        string `toml:"to"`
	Preserves string `toml:"preserves"`
}

type lawSpec struct {
	commonSpec
	States string           `toml:"states"`
	For    tomlfile.Strings `toml:"for"`
	Uses   tomlfile.Strings `toml:"uses"`
}

type exampleSpec struct {
	From  string           `toml:"from"`
	To    string           `toml:"to"`
	Given tomlfile.Strings `toml:"given"`
	Flags tomlfile.Strings `toml:"flags"`
	Scope tomlfile.Strings `toml:"scope"`
}

func (c commonSpec) spec(kind Kind) Spec {
	spec := Spec{Kind: kind, Doc: c.Doc, Tables: c.Table, Before: c.Before, Given: c.Given, Let: c.Let, When: c.When,
		Sorts: c.Sorts, Argument: c.Argument}
	if e := c.Example; e != nil {
		spec.Example = &Example{e.From, e.To, e.Given, e.Flags, e.Scope}
	}
	return spec
}

func (r ruleSpec) spec() Spec {
	spec := r.commonSpec.spec(Rewrite)
	spec.From, spec.To, spec.Preserves = r.From, r.To, r.Preserves
	return spec
}

func (l lawSpec) spec(kind Kind) Spec {
	spec := l.commonSpec.spec(kind)
	spec.To, spec.For, spec.Uses = l.States, l.For, l.Uses
	return spec
}
