package main

import (
	"bytes"
	"os"
	"runtime"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"rwx/internal/input"
	"rwx/internal/runner"
	"rwx/internal/safefile"
)

func runCommand() *cli.Command {
	return &cli.Command{
		Name:      "run",
		Usage:     "rewrite models and print the result",
		ArgsUsage: "FILE…",
		Description: `Prints the declarations, the facts and the checks of each .als or .rl file, rewritten by a strategy.

Examples:
  rwx run model.als                                   translate to fork algebra
  rwx run --strategy toRL --format unicode model.als  stop at relational logic
  rwx run --trace -e 'exists w :: a R w and w S b'    watch the rules fire
  rwx run --format html -o model.html model.als       browse the derivation
  rwx run --format tptp --check 0 model.als           write what a prover is given
  rwx run --stats -o all.rl models/*.als              count the work of each rule`,
		Flags: withRuleFlags(append(rewriteFlags(), checkFlag(), formulaFlag(),
			&cli.StringSliceFlag{Name: "trace-rule", Usage: "show only the steps of this `RULE` or table; repeatable"},
			&cli.StringSliceFlag{Name: "trace-strategy", Usage: "show only the steps inside this `STRATEGY`; repeatable"},
			&cli.StringFlag{Name: "encoding", Usage: "for a prover's format: the first attempt in `ENCODING`, fa or rl"},
			&cli.StringFlag{Name: "attempt", Usage: "for a prover's format: the attempt `NAME` of the rule files"},
			&cli.StringFlag{Name: "o", Usage: "write the output to `FILE`", TakesFile: true},
			&cli.BoolFlag{Name: "stats", Usage: "report the attempts, firings and time of each rule on standard error", DisableDefaultText: true},
			&cli.IntFlag{Name: "jobs", Usage: "work on `N` files at once", Value: runtime.GOMAXPROCS(0), DefaultText: "one for each core", Action: positive("jobs")},
		)...),
		Action: runFiles,
	}
}

func strategyFlag() cli.Flag {
	return &cli.StringFlag{Name: "strategy", Usage: "apply the strategy `NAME`, or any expression over strategies", Value: runner.DefaultStrategy}
}

// rewriteFlags returns the flags that run and golden share.
func rewriteFlags() []cli.Flag {
	return []cli.Flag{
		strategyFlag(),
		&cli.StringFlag{Name: "format", Usage: "print in `FORMAT`: " + strings.Join(runner.Formats(), ", "), Value: "text"},
		&cli.BoolFlag{Name: "trace", Usage: "show each step", DisableDefaultText: true},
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
	path := c.String("o")
	toFile := c.IsSet("o") && path != "-"
	options := runner.Options{Format: c.String("format"), Check: c.String("check"), Limits: limitsOf(c), Stats: c.Bool("stats"), Jobs: c.Int("jobs")}
	options.Strategy, options.Trace, options.Colour = c.String("strategy"), c.Bool("trace"), !toFile && wantsColour()
	options.Filter.Rules, options.Filter.Strategies = commaSeparated(c, "trace-rule"), commaSeparated(c, "trace-strategy")
	options.Encoding, options.Attempt = c.String("encoding"), c.String("attempt")
	run, err := runner.New(rules, options)
	if err != nil {
		return badUsage(c, "%v", err)
	}
	out, protected := c.App.Writer, append(input.Paths(inputs), rules.Paths...)
	var held bytes.Buffer
	if toFile {
		if err := safefile.Check(path, protected...); err != nil {
			return err
		}
		// `rwx run -o *.als` would otherwise lose the first model.
		if input.IsAlloyFile(path) {
			return badUsage(c, "will not write %s: the output is not Alloy; call it .rl", path)
		}
		out = &held
	}
	outcome, err := run.Run(c.Context, inputs, out, c.App.ErrWriter)
	if err == nil && toFile && outcome.Useful {
		err = safefile.Write(path, held.Bytes(), append(protected, outcome.Paths...)...)
	}
	if err != nil {
		return err
	}
	return outcome.Code.Err()
}

func wantsColour() bool {
	return term.IsTerminal(int(os.Stdout.Fd())) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
}
