package prover

import (
	"bytes"
	"context"
	"errors"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"rwx/internal/encode"
	"rwx/internal/problem"
	"rwx/internal/process"
)

// Status is how a prover's run ended.
type Status string

// The statuses. Only Proved says anything about the problem.
const (
	Proved  Status = "proved"
	GaveUp  Status = "gave up"
	Stopped Status = "out of time" // the context ended
	Failed  Status = "failed"      // it crashed, flooded, printed nonsense, or cannot express the problem
)

// Answer is what came of asking a prover.
type Answer struct {
	Status Status
	Detail string // why it failed

	// Traced is set if the proof names what it used: the indices of assumptions, ascending, and perhaps the goal.
	Traced   bool
	Used     []int
	UsedGoal bool

	Input, Output string
	Command       []string // with FilePlaceholder for the file of the problem; without one, that is standard input
}

// The placeholders of a definition.
const (
	FilePlaceholder      = "{file}"
	secondsPlaceholder   = "{seconds}"
	megabytesPlaceholder = "{megabytes}"
)

var placeholders = []string{FilePlaceholder, secondsPlaceholder, megabytesPlaceholder}

type solver func(ctx context.Context, p *Prover, theory *encode.Theory, budget time.Duration) Answer

// Prove runs the prover until it answers or the context ends. The budget is only a hint, for provers that plan
// their time.
func (p *Prover) Prove(ctx context.Context, question problem.Problem, budget time.Duration) Answer {
	theory, err := encode.Lower(question)
	if err == nil {
		err = p.Missing()
	}
	if err != nil {
		return failure(err)
	}
	return p.solve(ctx, p, theory, budget)
}

func failure(err error) Answer { return Answer{Status: Failed, Detail: printable(err.Error())} }

func solveByProgram(ctx context.Context, p *Prover, theory *encode.Theory, budget time.Duration) Answer {
	text, err := theory.Text(p.Input)
	if err != nil {
		return failure(err)
	}
	fill := strings.NewReplacer(
		secondsPlaceholder, strconv.Itoa(max(1, int(math.Ceil(budget.Seconds())))),
		megabytesPlaceholder, strconv.Itoa(process.DefaultMaxMemory>>20))
	input, args := fill.Replace(p.before)+text+fill.Replace(p.after), replaceAll(fill, p.args)
	output, err := p.run(ctx, args, input)
	answer := p.read(output, err)
	if answer.Status == Proved {
		p.trace(&answer, theory, output)
	} else if answer.Status == Failed && ctx.Err() != nil {
		answer = Answer{Status: Stopped}
	}
	answer.Input, answer.Output, answer.Command = input, output, append([]string{p.program}, args...)
	return answer
}

func (p *Prover) run(ctx context.Context, args []string, input string) (string, error) {
	path, _ := p.path()
	var output bytes.Buffer
	command := process.Command{Path: path, Args: args, Input: strings.NewReader(input), Output: &output}
	if TakesFile(args) {
		file, err := os.CreateTemp("", "rwx-*"+p.Input.Extension())
		if err != nil {
			return "", err
		}
		defer func() { _ = os.Remove(file.Name()) }()
		_, err = file.WriteString(input)
		if err = errors.Join(err, file.Close()); err != nil {
			return "", err
		}
		command.Args, command.Input = replaceAll(strings.NewReplacer(FilePlaceholder, file.Name()), args), nil
	}
	err := process.Run(ctx, command)
	return output.String(), err
}

// TakesFile reports whether a command names the file of its problem.
func TakesFile(command []string) bool {
	return slices.ContainsFunc(command, func(arg string) bool { return strings.Contains(arg, FilePlaceholder) })
}

func replaceAll(replacer *strings.Replacer, texts []string) []string {
	replaced := make([]string, len(texts))
	for i, text := range texts {
		replaced[i] = replacer.Replace(text)
	}
	return replaced
}
