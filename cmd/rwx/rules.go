package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"rwx/internal/source"
	"rwx/internal/status"
	"rwx/internal/workbench"
)

func rulesCommand() *cli.Command {
	return &cli.Command{
		Name:  "rules",
		Usage: "list, check, verify, explain and export rules",
		Description: `Examples:
  rwx rules export mine                        get the rule files, to edit them
  rwx rules check --rules mine                 find faults and rules that cannot fire
  rwx rules why --rules mine notNot model.als  see why the rule notNot does not fire`,
		Subcommands: []*cli.Command{
			listCommand(),
			checkCommand(),
			whyCommand(),
			exportCommand(),
			verifyCommand(),
		},
	}
}

func listCommand() *cli.Command {
	return &cli.Command{
		Name:      "list",
		Usage:     "show the rules and strategies in force, and where they are written",
		ArgsUsage: "[NAME…]",
		Description: `Examples:
  rwx rules list                        one line for each
  rwx rules list definitions translate  a table's rules, and a strategy, in full`,
		Flags: withRuleFlags(),
		Action: func(c *cli.Context) error {
			rules, err := loadRules(c)
			if err != nil {
				return err
			}
			return workbench.List(c.App.Writer, rules, c.Args().Slice())
		},
	}
}

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:      "check",
		Usage:     "report faults, run the examples, and warn of rules that cannot fire",
		ArgsUsage: "[PATH…]",
		Description: `A PATH is loaded as with --rules. Warnings leave the exit code at 0.

Examples:
  rwx rules check mine.toml`,
		Flags: withRuleFlags(),
		Action: func(c *cli.Context) error {
			for _, path := range c.Args().Slice() {
				if err := c.Set("rules", path); err != nil {
					return err
				}
			}
			rules, err := loadRules(c)
			if err != nil {
				return err
			}
			findings, err := workbench.Check(c.Context, rules)
			for _, warning := range findings.Warnings {
				fmt.Fprintln(c.App.ErrWriter, warning)
			}
			if err == nil {
				fmt.Fprintln(c.App.Writer, findings.Summary)
			}
			return err
		},
	}
}

func whyCommand() *cli.Command {
	return &cli.Command{
		Name:      "why",
		Usage:     "show where a rule fired, or how near it came",
		ArgsUsage: "RULE FILE…",
		Description: `Examples:
  rwx rules why --rules mine.toml myRule model.als
  rwx rules why introduceComposition -e 'exists w :: a R w and b S w'`,
		Flags:  withRuleFlags(strategyFlag(), checkFlag(), formulaFlag()),
		Action: explainRule,
	}
}

func explainRule(c *cli.Context) error {
	if c.NArg() == 0 {
		return badUsage(c, "name a rule, then a file")
	}
	inputs, err := inputsFrom(c, c.Args().Tail())
	if err != nil {
		return err
	}
	rules, err := loadRules(c)
	if err != nil {
		return err
	}
	question := workbench.Question{Rule: c.Args().First(), Strategy: c.String("strategy"), Check: c.String("check"), Limits: limitsOf(c)}
	code := status.OK
	for _, in := range inputs {
		if len(inputs) > 1 {
			fmt.Fprintf(c.App.Writer, "== %s\n", in.Name())
		}
		answer, err := workbench.Why(c.Context, rules.Set, in, question)
		if fmt.Fprint(c.App.Writer, answer); err != nil {
			fmt.Fprintln(c.App.ErrWriter, source.Detail(err))
			code = status.BadInput
		}
	}
	return code.Err()
}

func exportCommand() *cli.Command {
	return &cli.Command{
		Name:      "export",
		Usage:     "write the embedded rule files for editing, with a schema for editors",
		ArgsUsage: "DIR",
		Description: `Examples:
  rwx rules export mine && rwx run --rules mine model.als`,
		Flags: withRuleFlags(&cli.BoolFlag{Name: "force", Usage: "overwrite files that differ", DisableDefaultText: true}),
		Action: func(c *cli.Context) error {
			folder := c.Args().First()
			if c.NArg() != 1 || folder == "" {
				return badUsage(c, "name one folder")
			}
			count, err := workbench.Export(folder, c.Bool("force"))
			if err == nil {
				fmt.Fprintf(c.App.Writer, "%d rule files are in %s; use them with --rules %[2]s\n", count, folder)
			}
			return err
		},
	}
}
