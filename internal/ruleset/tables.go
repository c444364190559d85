package ruleset

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"rwx/engine"
	"rwx/internal/source"
)

// MisspeltTables warns of each new table that no strategy names, if its name is nearly one that a strategy does.
// Naming a table is what declares it, so the engine cannot refuse such a slip.
func (r *Rules) MisspeltTables() []string {
	if !r.Custom {
		return nil
	}
	named := map[string]bool{}
	for _, d := range r.Set.Definitions() {
		for _, word := range strings.FieldsFunc(d.Body, func(c rune) bool { return unicode.IsSpace(c) || strings.ContainsRune("(),;|", c) }) {
			named[word] = true
		}
	}
	var used []string
	for word := range named {
		if len(r.Set.Table(word)) > 0 {
			used = append(used, word)
		}
	}
	var warnings []string
	embedded := Embedded()
	for _, rule := range r.Set.Rules() {
		for _, table := range rule.Spec.Tables {
			shipped := func(file engine.File) bool { return bytes.Contains(file.Data, []byte(`"`+table+`"`)) }
			if named[table] || rule.Spec.Kind != engine.Rewrite || slices.ContainsFunc(embedded, shipped) {
				continue
			}
			hint := source.Suggest(table, used)
			if plain := norm.NFKC.String(table); named[plain] {
				hint = fmt.Sprintf("; did you mean %q?", plain)
			}
			if hint != "" {
				place := rule.Place()
				warnings = append(warnings, fmt.Sprintf("%s:%d:%d: warning: no strategy uses the table %q of %s%s", place.File, place.Line, place.Column, table, rule.Name, hint))
			}
		}
	}
	return warnings
}
