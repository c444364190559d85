package ruleset

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"rwx/engine"
	"rwx/internal/lazy"
	"rwx/internal/source"
	"rwx/term"
)

// The operators that Go code builds or takes apart: all those of some files, and a few others.
var (
	vocabularyFiles = []string{"alloy.toml", "logic.toml", "algebra.toml", "firstorder.toml"}
	vocabularyNames = []string{"wanted", "guessed", "timeline", "atomOf", "intOf", "sumOf", "forallInteger", "integerFunction"}
)

var operatorHeading = lazy.Regexp(`(?m)^\[operator\.(\w+)\]`)

// vocabulary maps each such operator to the embedded file that declares it.
func vocabulary() map[string]string {
	homes := map[string]string{}
	for _, file := range Embedded() {
		base := filepath.Base(file.Name)
		for _, heading := range operatorHeading().FindAllSubmatch(file.Data, -1) {
			if name := string(heading[1]); slices.Contains(vocabularyFiles, base) || slices.Contains(vocabularyNames, name) {
				homes[name] = base
			}
		}
	}
	return homes
}

// checkVocabulary refuses rule files that drop one of those operators or change its shape. Its notation may change.
func (r *Rules) checkVocabulary() error {
	if !r.touchesVocabulary() {
		return nil
	}
	homes := vocabulary()
	var problems []error
	for _, wanted := range Default().Signature().Operators() {
		home, needed := homes[wanted.Name]
		switch found := r.Set.Signature().Operator(wanted.Name); {
		case !needed:
		case found == nil:
			problems = append(problems, source.Errorf(r.locate(wanted.Name, home), "rwx needs the operator %s, which this file no longer declares: %s", wanted.Name, shape(wanted)))
		case shape(found) != shape(wanted):
			problems = append(problems, source.Errorf(r.locate(wanted.Name, home), "rwx needs the operator %s to stay %s, but it is %s", wanted.Name, shape(wanted), shape(found)))
		}
	}
	return errors.Join(problems...)
}

// touchesVocabulary spares the usual user file, which holds only rules, a second load.
func (r *Rules) touchesVocabulary() bool {
	embedded := Embedded()
	for i, file := range r.Files {
		if i < len(embedded) && sameContent(file, embedded[i]) {
			continue
		}
		if text, err := source.Decode(file.Name, file.Data); err != nil || i < len(embedded) || strings.Contains(text.Text, "operator") {
			return true
		}
	}
	return false
}

// locate returns the last declaration of an operator, or else the start of the file that should have one.
func (r *Rules) locate(operator, home string) source.Pos {
	var pos source.Pos
	for _, file := range r.Files {
		text, err := source.Decode(file.Name, file.Data)
		if err != nil {
			continue
		}
		if at := strings.Index(text.Text, "[operator."+operator+"]"); at >= 0 {
			pos = text.At(at)
		} else if pos.File == nil && sameName(file, engine.File{Name: home}) {
			pos = text.At(0)
		}
	}
	return pos
}

// shape describes all of an operator that decides how its terms are built.
func shape(op *term.Operator) string {
	var params, traits []string
	for _, param := range op.Params {
		text := string(param.Sort)
		if param.List {
			text += "..."
		}
		if param.Outside {
			text += " outside"
		}
		params = append(params, text)
	}
	for trait, has := range map[string]bool{"associative": op.Associative, "commutative": op.Commutative, "nested": op.Nested, "a binder": op.Binder} {
		if has {
			traits = append(traits, ", "+trait)
		}
	}
	slices.Sort(traits)
	if op.Unit != nil {
		traits = append(traits, ", with the unit "+op.Unit.Name)
	}
	return fmt.Sprintf("(%s) -> %s%s", strings.Join(params, ", "), op.Result, strings.Join(traits, ""))
}
