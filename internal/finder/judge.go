package finder

import (
	"context"
	"fmt"
	"slices"

	"rwx/internal/eval"
	"rwx/internal/finder/ground"
	"rwx/internal/instance"
	"rwx/internal/model"
	"rwx/term"
)

// statements returns the declarations and facts, and last the check if there is one.
func (s *search) statements() []model.Statement {
	statements := slices.Concat(s.model.Declarations, s.model.Facts)
	if s.check != nil {
		statements = append(statements, s.check.Statement)
	}
	return statements
}

// judge has the evaluator confirm a solution on the model's own statements. Its error says why it did not.
func (s *search) judge(ctx context.Context, solution ground.Solution) (*Counterexample, error) {
	in := solution.Instance.Clone()
	var options eval.Options
	bare := s.bareSymbols()
	for _, symbol := range solution.Untyped {
		if !slices.ContainsFunc(bare, func(t *term.Term) bool { return t.Name() == symbol.Name }) {
			options.Hints = append(options.Hints, in.Relations[symbol.Name])
			delete(in.Relations, symbol.Name)
		}
	}
	for _, symbol := range bare {
		if in.Relations[symbol.Name()] == nil {
			in.Relations[symbol.Name()] = instance.Relation{}
		}
	}
	alloy := eval.NewAlloy(in, options)
	statements := s.statements()
	for i, statement := range statements {
		holds, err := s.holds(ctx, alloy, options, statement.Formula)
		if err != nil {
			return nil, fmt.Errorf("the evaluator cannot judge %s: %w", statement.Label, err)
		}
		if isCheck := s.check != nil && i == len(statements)-1; holds == isCheck {
			return nil, fmt.Errorf("the evaluator finds %s %t in it", statement.Label, holds)
		}
	}
	found := s.describe(in)
	if s.check != nil {
		// The counterexample stands without witnesses, should the evaluator give none.
		witnesses, _ := alloy.Witnesses(ctx, s.check.Formula)
		for _, witness := range witnesses {
			value := valueOf(witness.Variable.Name(), alloy.Instance(), witness.Value)
			if found.Trace != nil {
				value.State = &witness.State
			}
			found.Witnesses = append(found.Witnesses, value)
		}
	}
	return found, nil
}

// holds evaluates a statement, which in a bare model may be in any of the logics.
func (s *search) holds(ctx context.Context, alloy *eval.Alloy, options eval.Options, formula *term.Term) (bool, error) {
	if !s.layout.Bare {
		return alloy.Holds(ctx, formula)
	}
	program, err := eval.Compile(ctx, s.set, term.NewStore(s.set.Signature()), formula)
	if err != nil {
		return false, err
	}
	return program.Holds(ctx, alloy.Instance(), options)
}
