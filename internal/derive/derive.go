// Package derive rewrites all the statements of a model, and keeps what happened for a reader: results, steps and counts.
package derive

import (
	"context"
	"errors"
	"fmt"

	"rwx/engine"
	"rwx/internal/model"
	"rwx/internal/source"
	"rwx/internal/translate"
	"rwx/term"
)

// Statement is a statement of a model, and what became of it.
type Statement struct {
	model.Statement
	Role  translate.Role
	Index int // of a check among the commands, or model.NoIndex

	// Result is the statement itself if there is a Problem, so that a listing never drops a fact.
	Result  *term.Term
	Problem *source.Error
	// Fatal tells a limit, a loop or a faulty rule from a statement that the strategy does not handle.
	Fatal bool
	Steps []engine.Step
}

// Word returns what a listing calls the statement.
func (s Statement) Word() string {
	if s.Role == translate.Goal {
		return "check"
	}
	return string(s.Role)
}

// Statements returns the declarations and facts of a model, then the given checks, with no results yet.
func Statements(m *model.Model, checks []model.Check) []Statement {
	var all []Statement
	for _, s := range m.Declarations {
		all = append(all, Statement{Statement: s, Role: translate.Declaration, Index: model.NoIndex})
	}
	for _, s := range m.Facts {
		all = append(all, Statement{Statement: s, Role: translate.Fact, Index: model.NoIndex})
	}
	for _, check := range checks {
		all = append(all, Statement{Statement: check.Statement, Role: translate.Goal, Index: check.Index})
	}
	return all
}

// File is a rewritten model. It is not safe for concurrent use.
type File struct {
	Model      *model.Model
	Statements []Statement // up to the first that is Fatal
	Translator *translate.Translator
}

// Rewrite applies a strategy to the declarations, the facts and the given checks.
func Rewrite(ctx context.Context, set *engine.Set, strategy *engine.Strategy, m *model.Model, checks []model.Check, options engine.Options) *File {
	f := &File{Model: m, Translator: translate.New(set, m, options)}
	for _, s := range Statements(m, checks) {
		run, err := f.Translator.Run(ctx, s.Role)
		if err == nil {
			s.Result, err = f.Translator.Apply(ctx, strategy, s.Role, s.Statement)
			s.Steps = run.Steps()
		}
		if err != nil {
			s.fail(err)
		}
		if f.Statements = append(f.Statements, s); s.Fatal {
			break
		}
	}
	return f
}

func (s *Statement) fail(err error) {
	s.Result = s.Formula
	if unsupported, ok := errors.AsType[*translate.Unsupported](err); ok {
		s.Problem = unsupported.Located()
		return
	}
	s.Problem = source.Errorf(s.Pos, "%s %s: %v", s.Word(), s.Label, Advise(err))
	s.Fatal = !errors.Is(err, engine.ErrFailed)
}

var limitFlags = map[engine.Limit]string{engine.StepLimit: "--max-steps", engine.SizeLimit: "--max-size"}

// Advise adds to the error of a passed limit the flag that raises it.
func Advise(err error) error {
	if limit, ok := errors.AsType[*engine.LimitError](err); ok && limitFlags[limit.Limit] != "" {
		return fmt.Errorf("%w; %s raises the limit", err, limitFlags[limit.Limit])
	}
	return err
}
