package main

import (
	"github.com/urfave/cli/v2"

	"rwx/internal/snapshot"
)

func goldenCommand() *cli.Command {
	return &cli.Command{
		Name:      "golden",
		Usage:     "compare each input's output with the file stored beside it",
		ArgsUsage: "DIR…",
		Description: `Each file INPUT.STRATEGY.FORMAT.golden under DIR is made again and compared; a difference exits with 1.
An input with no such file gets one. With --strategy, --format or --trace, every input gets one of that kind.

Examples:
  rwx golden --update models                   record today's output
  rwx golden --rules mine.toml models          see what a new rule changes
  rwx golden --update --strategy toRL models   record another strategy too`,
		Flags:  withRuleFlags(append(rewriteFlags(), &cli.BoolFlag{Name: "update", Usage: "store the new output", DisableDefaultText: true})...),
		Action: compareGoldens,
	}
}

func compareGoldens(c *cli.Context) error {
	if c.NArg() == 0 {
		return badUsage(c, "name a folder")
	}
	rules, err := loadRules(c)
	if err != nil {
		return err
	}
	variant := snapshot.Variant{Strategy: c.String("strategy"), Format: c.String("format"), Trace: c.Bool("trace")}
	var cases []snapshot.Case
	for _, folder := range c.Args().Slice() {
		found, err := snapshot.Find(folder, variant, c.IsSet("strategy") || c.IsSet("format") || c.IsSet("trace"))
		if err != nil {
			return err
		}
		cases = append(cases, found...)
	}
	comparison := snapshot.Comparison{Rules: rules, Limits: limitsOf(c), Update: c.Bool("update"), Out: c.App.Writer, Messages: c.App.ErrWriter}
	return comparison.Run(c.Context, cases).Err()
}
