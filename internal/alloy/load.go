// Package alloy is the front end: it turns an Alloy file into a model of terms over the operators
// of rules/alloy.toml. It resolves names and inserts coercions; all translation is left to rules.
package alloy

import (
	"maps"
	"slices"

	"rwx/internal/alloy/check"
	"rwx/internal/alloy/syntax"
	"rwx/internal/model"
	"rwx/internal/source"
	"rwx/term"
)

// Load reads the model in file, and the modules that it opens. Its errors are those of package source.
func Load(file *source.File, store *term.Store) (*model.Model, error) {
	program, err := check.Check(file)
	if err != nil {
		return nil, err
	}
	l := newLowering(program, store)
	l.model.File, l.model.Commands = file.Name, len(program.Commands)
	l.model.Paths = program.Paths
	l.site = file.At(0)
	l.nameSignatures()
	l.nameFields()
	l.declare()
	for _, fact := range program.Facts {
		l.model.Facts = append(l.model.Facts, l.statement(check.Qualify(fact.Module, fact.Name), fact.Pos, fact.Body))
	}
	l.addChecks()
	l.declareTimeline()
	l.model.Strings = slices.Sorted(maps.Keys(l.strings))
	l.declareStrings()
	if l.tooDeep != nil {
		return nil, l.tooDeep
	}
	return l.model, nil
}

func (l *lowering) statement(label string, pos syntax.Pos, body *check.Expr) model.Statement {
	return model.Statement{Label: label, Formula: l.lower(body), Pos: l.userPos(pos)}
}

func (l *lowering) addChecks() {
	checked := map[*check.Paragraph]bool{}
	for index, command := range l.program.Commands {
		if command.IsCheck {
			checked[command.Assert] = true
			l.model.Checks = append(l.model.Checks, model.Check{
				Statement:             l.statement(command.Label, command.Pos, command.Assert.Body),
				Index:                 index,
				Scope:                 l.scope(command),
				ExpectsCounterexample: command.Expect > 0,
			})
		}
	}
	for _, assert := range l.program.Asserts {
		if !checked[assert] {
			statement := l.statement(assert.Name, assert.Pos, assert.Body)
			l.model.Checks = append(l.model.Checks, model.Check{Statement: statement, Index: model.NoIndex, Scope: analyzerScope})
		}
	}
}

// analyzerScope is the scope of a command that gives none.
var analyzerScope = model.Scope{Default: 3, Bitwidth: 4, Steps: 10}

func (l *lowering) scope(command *check.Command) model.Scope {
	scope := analyzerScope
	if command.Overall >= 0 {
		scope.Default = command.Overall
	}
	scope.Signatures = map[*model.Signature]model.SignatureScope{}
	for sig, written := range command.Scoped {
		scope.Signatures[l.signatures[sig]] = model.SignatureScope{Size: written.Size, Exact: written.Exact}
	}
	for _, written := range command.Scopes {
		switch name := written.Of.Text; {
		case name == "int" || name == "Int":
			scope.Bitwidth = written.Size
		case name == "steps" && written.Open:
			scope.Steps = 0
		case name == "steps":
			scope.Steps = written.Size
		}
	}
	return scope
}
