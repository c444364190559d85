// Package runner is `rwx run`: it rewrites many inputs at once, and writes their results in order.
package runner

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"rwx/engine"
	"rwx/internal/batch"
	"rwx/internal/derive"
	"rwx/internal/encode"
	"rwx/internal/input"
	"rwx/internal/obligation"
	"rwx/internal/render"
	"rwx/internal/ruleset"
	"rwx/internal/source"
	"rwx/internal/status"
)

// Options says what to do with each input.
type Options struct {
	render.Options
	Format string
	Check  string
	// Encoding and Attempt choose the problem that a prover's format shows.
	Encoding, Attempt string
	Limits            engine.Options
	Stats             bool // time the rules, and report their work
	Count             bool // fill in Outcome.Stats, with no report
	Jobs              int
}

// Runner holds checked options. It is safe for concurrent use.
type Runner struct {
	set      *engine.Set
	options  Options
	strategy *engine.Strategy
	format   render.Format
	attempt  *obligation.Attempt // set for a prover's format
}

// Formats returns the names of the output formats.
func Formats() []string {
	var names []string
	for _, format := range render.Formats {
		names = append(names, format.Name)
	}
	for _, format := range encode.Formats {
		names = append(names, string(format))
	}
	return names
}

// New checks the options against the rules.
func New(rules *ruleset.Rules, options Options) (*Runner, error) {
	options.Trace = options.Trace || !options.Filter.IsZero()
	r := &Runner{set: rules.Set, options: options}
	var err error
	if r.strategy, err = r.set.Strategy(options.Strategy); err != nil {
		return nil, err
	}
	switch at := slices.Index(Formats(), options.Format); {
	case at < 0:
		return nil, fmt.Errorf("unknown format %q; the formats are %s", options.Format, strings.Join(Formats(), ", "))
	case at >= len(render.Formats):
		r.attempt, err = chooseAttempt(rules, options)
		return r, err
	case options.Encoding != "" || options.Attempt != "":
		return nil, fmt.Errorf("--encoding and --attempt choose a problem for a prover, which the format %s does not show", options.Format)
	default:
		r.format = render.Formats[at]
	}
	r.options.Limits.Trace, r.options.Limits.Timed = options.Trace || r.format.Steps, options.Stats
	return r, options.Filter.Check(r.set)
}

// Outcome is how a run ended.
type Outcome struct {
	Code  status.Code
	Stats derive.Stats
	Paths []string // of the modules that were read
	// Useful is set if some input was rewritten to the end, or has steps that show why not.
	Useful bool
}

// result is the output and the messages for one input.
type result struct {
	Outcome
	read     bool
	output   bytes.Buffer
	messages []string
	problems int // for a prover
}

// Run writes results to out, and what is wrong with an input to messages. Its error is a failed write, or the context's.
func (r *Runner) Run(ctx context.Context, inputs []input.Input, out, messages io.Writer) (Outcome, error) {
	options := r.options.Options
	options.Several = len(inputs) > 1
	total, problems, started := Outcome{}, 0, false
	for next := range batch.Map(ctx, r.options.Jobs, inputs, func(ctx context.Context, in input.Input) *result { return r.one(ctx, in, options) }) {
		if err := ctx.Err(); err != nil {
			return total, err
		}
		if next.read && !started {
			started = true
			if err := write(out, []byte(r.head(inputs))); err != nil {
				return total, err
			}
		}
		if err := write(out, next.output.Bytes()); err != nil {
			return total, err
		}
		for _, message := range next.messages {
			fmt.Fprintln(messages, message)
		}
		total.Code, total.Paths = status.Worst(total.Code, next.Code), append(total.Paths, next.Paths...)
		total.Useful = total.Useful || next.read && (next.Code != status.BadInput || r.options.Limits.Trace)
		total.Stats.Add(next.Stats)
		problems += next.problems
	}
	if problems > 1 {
		fmt.Fprintf(messages, "note: these are %d problems, and a prover reads one at a time; name one file, and one check with --check\n", problems)
	}
	if !started {
		return total, nil
	}
	if r.options.Stats {
		_, _ = io.WriteString(messages, total.Stats.Report(r.set.Reachable(r.strategy)))
	}
	return total, write(out, []byte(r.format.Foot))
}

func (r *Runner) head(inputs []input.Input) string {
	if r.format.Head == nil {
		return ""
	}
	names := make([]string, len(inputs))
	for i, in := range inputs {
		names[i] = in.Name()
	}
	return r.format.Head(r.options.Options, names)
}

func write(out io.Writer, data []byte) error {
	if len(data) == 0 {
		return nil
	}
	if _, err := out.Write(data); err != nil {
		return fmt.Errorf("cannot write the output: %w", err)
	}
	return nil
}

func (r *Runner) one(ctx context.Context, in input.Input, options render.Options) *result {
	done := &result{read: true}
	err := status.Guard(func() error {
		m, err := in.Load(r.set)
		if err != nil {
			return err
		}
		if done.Paths = m.Paths; r.attempt != nil {
			return r.problems(ctx, m, done)
		}
		checks, err := input.Select(m, r.options.Check)
		if err != nil {
			return err
		}
		file := derive.Rewrite(ctx, r.set, r.strategy, m, checks, r.options.Limits)
		if err := ctx.Err(); err != nil {
			return err
		}
		r.format.File(&done.output, file, options)
		if done.note(file); r.options.Stats || r.options.Count {
			done.Stats = file.Stats()
		}
		return nil
	})
	if _, crashed := errors.AsType[*status.Panic](err); crashed {
		err = fmt.Errorf("%s: %w", in.Name(), err)
	}
	if err != nil {
		return &result{Outcome: Outcome{Code: status.Of(err), Paths: done.Paths}, messages: []string{source.Detail(err)}}
	}
	return done
}

func (r *result) note(file *derive.File) {
	for _, s := range file.Statements {
		if s.Problem != nil {
			r.report(s.Problem, s.Fatal)
		}
	}
}

func (r *result) report(problem *source.Error, fatal bool) {
	if r.Code = status.Worst(r.Code, status.Undecided); fatal {
		r.Code = status.Worst(r.Code, status.BadInput)
	}
	if detail := problem.Detail(); !slices.Contains(r.messages, detail) {
		r.messages = append(r.messages, detail)
	}
}
