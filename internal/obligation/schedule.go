// Package obligation turns a check into problems for provers, as the [attempt] tables of the rule files say.
package obligation

import (
	"cmp"
	"slices"
	"strings"

	"rwx/engine"
	"rwx/internal/ruleset"
	"rwx/internal/source"
	"rwx/internal/tomlfile"
)

// Attempt is one way to try a proof. docs/attempts.md describes its keys.
type Attempt struct {
	Name string `toml:"-"`

	Doc      string           `toml:"doc"`
	Like     string           `toml:"like"`
	Requires string           `toml:"requires"`
	Encoding string           `toml:"encoding"`
	Order    int              `toml:"order"`
	Provers  tomlfile.Strings `toml:"provers"`
	Width    int              `toml:"width"`   // how many of the provers take part, if not all
	Seconds  float64          `toml:"seconds"` // for one problem, in a budget of 10 s

	Invariants tomlfile.Strings `toml:"invariants"`
	Survey     string           `toml:"survey"`
	Defines    tomlfile.Strings `toml:"defines"`
	Prepare    string           `toml:"prepare"`
	Split      string           `toml:"split"`
	Tactics    tomlfile.Strings `toml:"tactics"`
	Open       string           `toml:"open"`
	Separate   bool             `toml:"separate"`
	Relevance  float64          `toml:"relevance"`
	Laws       tomlfile.Strings `toml:"laws"`
	GoalLaws   tomlfile.Strings `toml:"goalLaws"`
	Omit       string           `toml:"omit"`
	Finish     string           `toml:"finish"`

	file  *tomlfile.File
	layer int
}

var engineKeys = []string{"format", "tags", "sort", "attribute", "operator", "rule", "axiom", "lemma", "strategy"}

// Schedule reads the attempts of the rule files that the set was loaded from, in the order in which they start.
// One with no order is only there to be copied by `like`, and is left out.
func Schedule(set *engine.Set, files []engine.File) ([]*Attempt, error) {
	s := scheduler{set: set, byName: map[string]*Attempt{}}
	for _, file := range files {
		s.read(file)
	}
	var attempts []*Attempt
	for _, name := range s.names {
		attempt := s.resolve(s.byName[name], len(s.names))
		if attempt.Order > 0 {
			s.check(attempt)
			attempts = append(attempts, attempt)
		}
	}
	slices.SortStableFunc(attempts, func(a, b *Attempt) int { return a.Order - b.Order })
	return attempts, s.problems.Err()
}

type scheduler struct {
	set      *engine.Set
	names    []string
	byName   map[string]*Attempt
	problems source.ErrorList
}

func (s *scheduler) refuse(a *Attempt, key, format string, args ...any) {
	s.problems = append(s.problems, source.Errorf(a.file.Key("attempt", a.Name, key), "attempt %s: "+format, append([]any{a.Name}, args...)...))
}

type document struct {
	Attempts map[string]*Attempt `toml:"attempt"`
}

// decode passes over the rules of an embedded file, which the tests have found faultless.
func decode(file engine.File, text *source.File, doc *document) (*tomlfile.File, source.ErrorList) {
	if ruleset.IsEmbedded(file) {
		if decoded, err := tomlfile.DecodeSome(text, doc, func(s tomlfile.Section) bool { return s.Kind == "attempt" }); err == nil {
			return decoded, nil
		}
	}
	return tomlfile.Decode(text, doc, engineKeys...)
}

func (s *scheduler) read(file engine.File) {
	text, err := source.Decode(file.Name, file.Data)
	// The engine has reported a file that cannot be decoded.
	if err != nil || !strings.Contains(text.Text, "attempt") {
		return
	}
	var doc document
	decoded, problems := decode(file, text, &doc)
	if s.problems = append(s.problems, problems...); decoded == nil {
		return
	}
	for _, name := range decoded.Names()["attempt"] {
		attempt, earlier := doc.Attempts[name], s.byName[name]
		attempt.Name, attempt.file, attempt.layer = name, decoded, file.Layer
		switch {
		case earlier == nil:
			s.names, s.byName[name] = append(s.names, name), attempt
		case earlier.layer == attempt.layer:
			s.refuse(attempt, "", "duplicate name; it is also declared at %s", earlier.file.Key("attempt", name))
		case earlier.layer < attempt.layer:
			s.byName[name] = attempt
		}
	}
}

// resolve fills in what an attempt leaves to the one that it is like.
func (s *scheduler) resolve(own *Attempt, depth int) *Attempt {
	a := *own
	switch {
	case a.Like == "":
		return &a
	case s.byName[a.Like] == nil:
		s.refuse(own, "like", "unknown attempt %q%s", a.Like, source.Suggest(a.Like, s.names))
		return &Attempt{}
	case depth == 0:
		s.refuse(own, "like", "it is like itself")
		return &Attempt{}
	}
	base := s.resolve(s.byName[a.Like], depth-1)
	for field, inherited := range map[*string]string{&a.Encoding: base.Encoding, &a.Survey: base.Survey, &a.Prepare: base.Prepare,
		&a.Split: base.Split, &a.Open: base.Open, &a.Omit: base.Omit, &a.Finish: base.Finish, &a.Requires: base.Requires} {
		*field = cmp.Or(*field, inherited)
	}
	for field, inherited := range map[*tomlfile.Strings]tomlfile.Strings{&a.Provers: base.Provers, &a.Defines: base.Defines,
		&a.Invariants: base.Invariants, &a.Tactics: base.Tactics, &a.Laws: base.Laws, &a.GoalLaws: base.GoalLaws} {
		if *field == nil {
			*field = inherited
		}
	}
	a.Width = cmp.Or(a.Width, base.Width)
	a.Seconds, a.Relevance, a.Separate = cmp.Or(a.Seconds, base.Seconds), cmp.Or(a.Relevance, base.Relevance), a.Separate || base.Separate
	return &a
}

func (s *scheduler) check(a *Attempt) {
	switch {
	case a.Encoding != "fa" && a.Encoding != "rl":
		s.refuse(a, "encoding", `the encoding is "fa" or "rl"`)
	case len(a.Provers) == 0 || a.Seconds <= 0 || a.Prepare == "":
		s.refuse(a, "", "it needs provers, seconds and prepare")
	}
	for key, strategy := range map[string]string{"requires": a.Requires, "survey": a.Survey, "prepare": a.Prepare,
		"split": a.Split, "open": a.Open, "omit": a.Omit, "finish": a.Finish} {
		if _, err := s.set.Strategy(cmp.Or(strategy, "id")); err != nil {
			s.refuse(a, key, "%v", err)
		}
	}
	for key, tables := range map[string][]string{"defines": a.Defines, "invariants": a.Invariants, "tactics": a.Tactics, "laws": a.Laws, "goalLaws": a.GoalLaws} {
		for _, table := range tables {
			// A table's name is also a strategy, even when all its members are disabled.
			if _, err := s.set.Strategy(table); err != nil {
				s.refuse(a, key, "unknown table %q", table)
			}
		}
	}
}
