package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"rwx/engine"
	"rwx/internal/input"
	"rwx/internal/ruleset"
)

const rulesVariable = "RWX_RULES"

// withRuleFlags adds, to a command's own flags, those that loadRules and limitsOf read.
func withRuleFlags(own ...cli.Flag) []cli.Flag {
	return append(own,
		&cli.StringSliceFlag{Name: "rules", Usage: "load the rule file or folder at `PATH`; repeatable; also $" + rulesVariable, TakesFile: true, KeepSpace: true},
		&cli.StringSliceFlag{Name: "disable", Usage: "switch `RULE` off; repeatable"},
		&cli.IntFlag{Name: "max-steps", Usage: "stop after `N` rewrites of one statement", Value: engine.DefaultMaxSteps, Action: positive("max-steps")},
		&cli.IntFlag{Name: "max-size", Usage: "stop when rewriting one statement has built `N` term cells", Value: engine.DefaultMaxSize, Action: positive("max-size")},
	)
}

func positive(flag string) func(*cli.Context, int) error {
	return func(c *cli.Context, value int) error {
		if value < 1 {
			return badUsage(c, "--%s must be at least 1", flag)
		}
		return nil
	}
}

// loadRules returns the rules in force.
func loadRules(c *cli.Context) (*ruleset.Rules, error) {
	options := ruleset.Options{Beside: ruleset.BesideExecutable(), Disable: commaSeparated(c, "disable")}
	options.Paths = slices.DeleteFunc(filepath.SplitList(os.Getenv(rulesVariable)), func(path string) bool { return path == "" })
	options.Paths = append(options.Paths, c.StringSlice("rules")...)
	rules, err := ruleset.Load(options)
	if err != nil {
		return nil, err
	}
	for _, warning := range rules.MisspeltTables() {
		fmt.Fprintln(c.App.ErrWriter, warning)
	}
	if notice := rules.Notice(ruleset.Folder); notice != "" {
		fmt.Fprintln(c.App.ErrWriter, notice)
	}
	return rules, nil
}

// commaSeparated returns the items of a flag that may be repeated, or hold several.
func commaSeparated(c *cli.Context, flag string) []string {
	return strings.FieldsFunc(strings.Join(c.StringSlice(flag), ","), func(r rune) bool { return r == ',' || r == ' ' })
}

// limitsOf returns engine options with only the limits set.
func limitsOf(c *cli.Context) engine.Options {
	return engine.Options{MaxSteps: c.Int("max-steps"), MaxSize: c.Int("max-size")}
}

func formulaFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "e", Usage: "take the formula `TEXT` in place of a file", KeepSpace: true}
}

func checkFlag() cli.Flag {
	return &cli.StringFlag{Name: "check", Usage: "only the checks with this `NAME`, or the command at this position, from 0"}
}

// inputsOf returns the formulas of formulaFlag, then the files. There is at least one.
func inputsOf(c *cli.Context) ([]input.Input, error) { return inputsFrom(c, c.Args().Slice()) }

func inputsFrom(c *cli.Context, paths []string) ([]input.Input, error) {
	var inputs []input.Input
	for _, text := range c.StringSlice("e") {
		if strings.TrimSpace(text) == "" {
			return nil, badUsage(c, "the formula after -e is empty")
		}
		inputs = append(inputs, input.Input{Text: text})
	}
	for _, path := range paths {
		in := input.Input{Path: path}
		if path == "" {
			return nil, badUsage(c, "a file name is empty")
		} else if path == "-" && slices.Contains(inputs, in) {
			return nil, badUsage(c, "standard input can be read only once")
		}
		inputs = append(inputs, in)
	}
	if len(inputs) == 0 {
		return nil, badUsage(c, "name a file, - for standard input, or a formula with -e")
	}
	if c.IsSet("check") && c.String("check") == "" {
		return nil, badUsage(c, "--check needs a name or a position")
	}
	return inputs, nil
}
