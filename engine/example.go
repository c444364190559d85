package engine

import (
	"context"
	"errors"

	"rwx/internal/source"
	"rwx/term"
)

// CheckExample applies a rule to its example, at the root. It returns an error, with the example's
// position, unless the result is the one that the example shows or the rule has none.
func (s *Set) CheckExample(ctx context.Context, rule *Rule) error {
	example := rule.Spec.Example
	if example == nil {
		return nil
	}
	e := &exampleReader{rule: rule, store: term.NewStore(s.signature)}
	results, err := s.onExample(ctx, rule, e)
	if rule.Spec.Kind.IsLaw() && example.To == "" && len(results) > 0 {
		return nil
	}
	// The result is read last, so that its new names are still fresh when the rule asks for them.
	wanted := e.read("to", example.To, e.sort)
	switch {
	case e.problem != nil:
		return e.problem
	case errors.Is(err, ErrFailed) || err == nil && len(results) == 0:
		return source.Errorf(rule.origin.pos("example"), "%s %s does not apply to its example", rule.Spec.Kind, rule.Name)
	case err != nil:
		return err
	case !hasEqual(e.store, results, wanted):
		return source.Errorf(rule.origin.inside(example.To, 0, "example", "to"), "%s %s gives another result: %s", rule.Spec.Kind, rule.Name, results[0])
	}
	return nil
}

// TryOnExample returns what a rule makes of the example of a rule of the same kind, which may be itself.
func (s *Set) TryOnExample(ctx context.Context, rule, owner *Rule) ([]*term.Term, error) {
	if owner.Spec.Example == nil || owner.Spec.Kind != rule.Spec.Kind {
		return nil, ErrFailed
	}
	return s.onExample(ctx, rule, &exampleReader{rule: owner, store: term.NewStore(s.signature)})
}

func (s *Set) onExample(ctx context.Context, rule *Rule, e *exampleReader) ([]*term.Term, error) {
	example := e.rule.Spec.Example
	options := Options{Flags: example.Flags}
	for _, text := range example.Given {
		options.Given = append(options.Given, e.read("given", text, term.AnySort))
	}
	for _, name := range example.Scope {
		options.Scope = append(options.Scope, e.store.Variable(name, 1))
	}
	var from []*term.Term
	if example.From != "" || e.rule.From != nil {
		if e.rule.From != nil && e.rule.From.Op() != nil {
			e.sort = e.rule.From.Sort()
		}
		from = append(from, e.read("from", example.From, e.sort))
	}
	if e.problem != nil {
		return nil, e.problem
	}
	return s.NewRun(e.store, options).results(ctx, rule, from)
}

func (r *Run) results(ctx context.Context, rule *Rule, from []*term.Term) ([]*term.Term, error) {
	if rule.Spec.Kind.IsLaw() {
		return r.Instances(ctx, rule, from...)
	}
	result, err := r.Rewrite(ctx, rule, from[0])
	return []*term.Term{result}, err
}

type exampleReader struct {
	rule    *Rule
	store   *term.Store
	sort    term.Sort // of both sides
	problem *source.Error
}

func (e *exampleReader) read(key, text string, sort term.Sort) *term.Term {
	t, err := e.store.Read(text, sort)
	if fault, ok := errors.AsType[*term.SyntaxError](err); ok && e.problem == nil {
		e.problem = source.Errorf(e.rule.origin.inside(text, fault.Offset, "example", key), "the example of %s: %s", e.rule.Name, fault.Message)
	}
	return t
}
