// Package translate applies a strategy to the statements of a model.
package translate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"rwx/engine"
	"rwx/internal/model"
	"rwx/internal/source"
	"rwx/term"
)

// Role is the part that a statement plays. Rules see it as a flag.
type Role string

// The roles.
const (
	Declaration Role = "declaration"
	Fact        Role = "fact"
	Goal        Role = "goal"
)

// knowledgeStrategy, where the rule files define it, turns a declaration into what `given` patterns may assume.
const knowledgeStrategy = "knowledge"

// Translator rewrites the statements of one model, in the model's store. It is not safe for concurrent use.
type Translator struct {
	set     *engine.Set
	model   *model.Model
	options engine.Options
	runs    map[Role]*engine.Run
	learner *engine.Run
	known   []*term.Term

	positions map[*term.Term]source.Pos // the model's, once one is needed
}

// New returns a translator. It adds each statement's role to the options' Flags. Without options.Given,
// facts and goals may assume what the strategy `knowledge` makes of the declarations.
func New(set *engine.Set, m *model.Model, options engine.Options) *Translator {
	return &Translator{set: set, model: m, options: options, runs: map[Role]*engine.Run{}}
}

// Apply rewrites one statement. A construct that the strategy cannot remove gives an *Unsupported;
// any other error is the engine's.
func (t *Translator) Apply(ctx context.Context, strategy *engine.Strategy, role Role, s model.Statement) (*term.Term, error) {
	run, err := t.Run(ctx, role)
	if err != nil {
		return nil, err
	}
	result, err := run.Apply(ctx, strategy, s.Formula)
	if stuck, ok := errors.AsType[*engine.StuckError](err); ok {
		return nil, t.blame(stuck, s)
	}
	return result, err
}

// Run returns the engine's run for a role, which holds the steps of the last statement.
func (t *Translator) Run(ctx context.Context, role Role) (*engine.Run, error) {
	if t.runs[role] == nil {
		options := t.options
		options.Flags = append(slices.Clone(options.Flags), string(role))
		if role != Declaration && options.Given == nil {
			var err error
			if options.Given, err = t.Knowledge(ctx); err != nil {
				return nil, err
			}
		}
		t.runs[role] = t.set.NewRun(t.model.Store, options)
	}
	return t.runs[role], nil
}

// Knowledge returns the conjuncts that the strategy `knowledge` makes of the declarations.
func (t *Translator) Knowledge(ctx context.Context) ([]*term.Term, error) {
	if t.learner != nil || !t.set.Defines(knowledgeStrategy) {
		return t.known, nil
	}
	strategy, err := t.set.Strategy(knowledgeStrategy)
	if err != nil {
		return nil, err
	}
	options := t.options
	options.Trace, options.Flags = false, []string{string(Declaration)}
	learner := t.set.NewRun(t.model.Store, options)
	var known []*term.Term
	for _, declaration := range t.model.Declarations {
		learnt, err := learner.Apply(ctx, strategy, declaration.Formula)
		if _, stuck := errors.AsType[*engine.StuckError](err); stuck || errors.Is(err, engine.ErrFailed) {
			continue
		} else if err != nil {
			return nil, err
		}
		known = append(known, Conjuncts(learnt)...)
	}
	t.learner, t.known = learner, known
	return known, nil
}

// Runs returns all the runs that have done work, for their counts.
func (t *Translator) Runs() []*engine.Run {
	runs := []*engine.Run{t.learner, t.runs[Declaration], t.runs[Fact], t.runs[Goal]}
	return slices.DeleteFunc(runs, func(run *engine.Run) bool { return run == nil })
}

// Conjuncts returns the operands of a conjunction, none for true, and else the formula alone.
func Conjuncts(formula *term.Term) []*term.Term {
	if formula.Is("and") || formula.Is("true") {
		return formula.Args()
	}
	return []*term.Term{formula}
}

// Unsupported is a construct that no rule removes.
type Unsupported struct {
	Construct string
	Pos       source.Pos
}

func (u *Unsupported) Error() string { return u.Located().Error() }

// Located returns the error in the form that can show its source line.
func (u *Unsupported) Located() *source.Error {
	return source.Errorf(u.Pos, "unsupported: %s", u.Construct)
}

// blame picks, of the operators that are left, the outermost one that the user can be pointed to.
func (t *Translator) blame(stuck *engine.StuckError, s model.Statement) *Unsupported {
	written := map[*term.Operator]source.Pos{}
	term.Walk(func(part *term.Term) bool {
		if pos, known := t.model.Positions[part]; known && written[part.Op()].Line == 0 {
			written[part.Op()] = pos
		}
		return true
	}, s.Formula)
	// The translator's store need not be the one that built the model.
	if t.positions == nil {
		t.positions = map[*term.Term]source.Pos{}
		for original, pos := range t.model.Positions {
			t.positions[t.model.Store.Import(original)] = pos
		}
	}
	for _, part := range stuck.Terms {
		candidates := []source.Pos{t.positions[part], written[part.Op()]}
		for _, variable := range part.Bound() {
			candidates = append(candidates, t.positions[variable])
		}
		if at := slices.IndexFunc(candidates, func(pos source.Pos) bool { return pos.Line > 0 }); at >= 0 {
			return &Unsupported{describe(part), candidates[at]}
		}
	}
	return &Unsupported{describe(stuck.Terms[0]), s.Pos}
}

func describe(t *term.Term) string {
	if t.Op().Doc == "" {
		return fmt.Sprintf("the operator %s", t.Name())
	}
	return t.Op().Doc
}
