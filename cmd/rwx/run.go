package main

import (
	"errors"
	"fmt"

	"github.com/urfave/cli/v2"

	"rwx/internal/input"
	"rwx/internal/model"
	"rwx/internal/source"
	"rwx/internal/status"
	"rwx/internal/translate"
	"rwx/term"
)

func runCommand() *cli.Command {
	return &cli.Command{
		Name:   "run",
		Usage:  "rewrite models and print the result",
		Flags:  withRuleFlags(&cli.StringFlag{Name: "strategy", Value: "translate"}, checkFlag(), formulaFlag()),
		Action: runFiles,
	}
}

func runFiles(c *cli.Context) error {
	inputs, err := inputsOf(c)
	if err != nil {
		return err
	}
	rules, err := loadRules(c)
	if err != nil {
		return err
	}
	strategy, err := rules.Set.Strategy(c.String("strategy"))
	if err != nil {
		return err
	}
	code := status.OK
	for _, in := range inputs {
		m, err := in.Load(rules.Set)
		if err != nil {
			return err
		}
		checks, err := input.Select(m, c.String("check"))
		if err != nil {
			return err
		}
		translator, printer := translate.New(rules.Set, m, limitsOf(c)), term.Printer{Width: 100}
		show := func(word string, role translate.Role, s model.Statement) {
			result, err := translator.Apply(c.Context, strategy, role, s)
			if unsupported, ok := errors.AsType[*translate.Unsupported](err); ok {
				code, err = status.Worst(code, status.Undecided), unsupported.Located()
			} else {
				code = status.Worst(code, status.Of(err))
			}
			if err != nil {
				fmt.Fprintln(c.App.ErrWriter, source.Detail(err))
				return
			}
			fmt.Printf("%s %s:\n", word, input.QuoteLabel(s.Label))
			for _, line := range printer.Lines(result) {
				fmt.Printf("  %*s%s\n", line.Indent, "", line.Text)
			}
		}
		for _, s := range m.Declarations {
			show("declaration", translate.Declaration, s)
		}
		for _, s := range m.Facts {
			show("fact", translate.Fact, s)
		}
		for _, s := range checks {
			show("check", translate.Goal, s.Statement)
		}
	}
	return code.Err()
}
