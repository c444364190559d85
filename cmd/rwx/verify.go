package main

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"rwx/internal/prover"
	"rwx/internal/ruleset"
	"rwx/internal/verify"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name:      "verify",
		Usage:     "test and prove that rules, axioms and lemmas are sound",
		ArgsUsage: "[NAME…]",
		Description: `Each ends as proved, tested, refuted or unchecked. A NAME picks a rule, a table, a file or a kind
(rule, meaning, axiom, lemma, law), and may hold the wildcards * and ?.

Examples:
  rwx rules verify                              everything, with the provers that are installed
  rwx rules verify --no-provers                 only test
  rwx rules verify fol 'converse*'              a table, and some rules
  rwx rules verify --rules mine.toml --changed  what mine.toml adds or affects`,
		Flags: withRuleFlags(
			&cli.BoolFlag{Name: "changed", Usage: "only what differs from the embedded rules, or depends on something that does", DisableDefaultText: true},
			&cli.StringFlag{Name: "format", Usage: "print in `FORMAT`: text, json", Value: "text"},
			&cli.BoolFlag{Name: "no-provers", Usage: "only test", DisableDefaultText: true},
			&cli.StringSliceFlag{Name: "prover", Usage: "ask the provers `A,B`", DefaultText: "builtin and the two best that are installed"},
			&cli.StringSliceFlag{Name: "provers", Usage: "read how to start further provers from `FILE`", TakesFile: true, KeepSpace: true},
			&cli.DurationFlag{Name: "timeout", Usage: "give a prover `TIME` for one problem", Value: verify.DefaultTimeout},
			&cli.IntFlag{Name: "jobs", Usage: "work on `N` rules at once", Value: runtime.GOMAXPROCS(0), DefaultText: "one for each core", Action: positive("jobs")},
		),
		Action: verifyRules,
	}
}

func verifyRules(c *cli.Context) error {
	format := c.String("format")
	switch {
	case format != "text" && format != "json":
		return badUsage(c, "unknown format %q; use text or json", format)
	case c.Duration("timeout") <= 0:
		return badUsage(c, "--timeout must be more than 0")
	case c.Bool("no-provers") && c.IsSet("prover"):
		return badUsage(c, "--no-provers and --prover exclude each other")
	}
	provers, err := proversOfRules(c)
	if err != nil {
		return err
	}
	rules, err := loadRules(c)
	if err != nil {
		return err
	}
	verifier := verify.New(rules.Set, verify.Options{Provers: provers, Timeout: c.Duration("timeout"), Jobs: c.Int("jobs")})
	items, err := verify.Select(verifier.Items(), c.Args().Slice())
	if err != nil {
		return badUsage(c, "%v", err)
	}
	if c.Bool("changed") {
		items = verify.Changed(rules, items)
	}
	report := verify.Report{Out: c.App.Writer, JSON: format == "json", WithoutProvers: len(provers) == 0}
	return report.Write(c.Context, verifier.All(c.Context, items))
}

// vetRules verifies the rules that differ from the embedded ones, and returns the names of those that are not proved.
func vetRules(c *cli.Context, rules *ruleset.Rules, catalog *prover.Catalog) ([]string, error) {
	if !rules.Custom {
		return nil, nil
	}
	installed, err := catalog.Select(nil)
	if err != nil {
		return nil, err
	}
	doubts, err := verify.Gate(c.Context, rules, verify.Options{Provers: verify.Choose(installed), Timeout: verify.GateTimeout, Jobs: c.Int("jobs")})
	if len(doubts.Unchecked) > 0 {
		_, _ = fmt.Fprintln(c.App.ErrWriter, "warning: these rules could not be checked:", strings.Join(doubts.Unchecked, ", "))
	}
	return slices.Concat(doubts.Tested, doubts.Unchecked), err
}

func proversOfRules(c *cli.Context) ([]*prover.Prover, error) {
	if c.Bool("no-provers") {
		return nil, nil
	}
	catalog, err := prover.Load(c.StringSlice("provers")...)
	if err != nil {
		return nil, err
	}
	provers, err := catalog.Select(commaSeparated(c, "prover"))
	if !c.IsSet("prover") {
		provers = verify.Choose(provers)
	}
	return provers, err
}
