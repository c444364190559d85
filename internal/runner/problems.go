package runner

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"rwx/internal/derive"
	"rwx/internal/encode"
	"rwx/internal/input"
	"rwx/internal/model"
	"rwx/internal/obligation"
	"rwx/internal/problem"
	"rwx/internal/render"
	"rwx/internal/ruleset"
	"rwx/internal/source"
	"rwx/internal/translate"
)

// DefaultStrategy is the strategy that is applied when none is named.
const DefaultStrategy = "translate"

// encodingOf tells which attempts go the way of a strategy.
var encodingOf = map[string]string{DefaultStrategy: "fa", "toRL": "rl"}

// chooseAttempt returns the attempt that is named, or else the first in the wanted encoding.
// A strategy that stands for no encoding takes the place of the attempt's `prepare`.
func chooseAttempt(rules *ruleset.Rules, options Options) (*obligation.Attempt, error) {
	if options.Trace || options.Stats {
		return nil, fmt.Errorf("the format %s shows no steps and no counts; use text for --trace and --stats", options.Format)
	}
	attempts, err := obligation.Schedule(rules.Set, rules.Files)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, a := range attempts {
		names = append(names, a.Name)
	}
	if options.Attempt != "" && !slices.Contains(names, options.Attempt) {
		return nil, fmt.Errorf("unknown attempt %q%s", options.Attempt, source.Suggest(options.Attempt, names))
	}
	attempts = slices.DeleteFunc(attempts, func(a *obligation.Attempt) bool {
		return options.Attempt != "" && a.Name != options.Attempt || options.Encoding != "" && a.Encoding != options.Encoding
	})
	if len(attempts) == 0 {
		return nil, fmt.Errorf("no attempt has the encoding %q; the encodings are fa and rl", options.Encoding)
	}
	encoding, usual := encodingOf[options.Strategy]
	if !usual {
		encoding = encodingOf[DefaultStrategy]
	}
	chosen := *attempts[max(slices.IndexFunc(attempts, func(a *obligation.Attempt) bool { return a.Encoding == encoding }), 0)]
	if !usual {
		chosen.Prepare = options.Strategy
	}
	return &chosen, nil
}

// problems writes, for each check, what `rwx prove` would give a prover. With no check the goal is falsity.
func (r *Runner) problems(ctx context.Context, m *model.Model, done *result) error {
	if err := input.Close(m); err != nil {
		return err
	}
	checks, err := input.Select(m, r.options.Check)
	if err != nil {
		return err
	}
	for _, check := range checks {
		builder := obligation.New(r.set, m, check.Statement, r.options.Limits)
		asked, err := builder.Whole(ctx, r.attempt)
		if unsupported, ok := errors.AsType[*translate.Unsupported](err); ok {
			done.report(unsupported.Located(), false)
			continue
		}
		if err == nil {
			err = r.encode(ctx, builder, asked, m.File+", check "+check.Label, done)
		}
		if err != nil {
			done.report(source.Errorf(check.Pos, "check %s: %v", check.Label, derive.Advise(err)), true)
			return nil
		}
	}
	if len(checks) > 0 {
		return nil
	}
	builder := obligation.New(r.set, m, model.Statement{Formula: m.Store.Apply("false")}, r.options.Limits)
	asked, err := builder.Contradiction(ctx, r.attempt)
	if err == nil {
		err = r.encode(ctx, builder, asked, m.File+", which has no check: a proof shows that it has no instance", done)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", m.File, derive.Advise(err))
	}
	return nil
}

func (r *Runner) encode(ctx context.Context, builder *obligation.Builder, asked *problem.Problem, title string, done *result) error {
	format := encode.Format(r.options.Format)
	text, err := encode.Text(format, *asked)
	if err != nil {
		return err
	}
	dropped, err := builder.Dropped(ctx, r.attempt)
	for _, unsupported := range dropped {
		done.report(unsupported.Located(), false)
	}
	comment := "%"
	if format == encode.SMTLIB {
		comment = ";"
	}
	fmt.Fprintf(&done.output, "%s Problem of %s\n%s", comment, render.Printable(title+" (attempt "+r.attempt.Name+")"), text)
	done.problems++
	return err
}
