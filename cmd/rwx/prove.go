package main

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"rwx/internal/input"
	"rwx/internal/prove"
	"rwx/internal/prover"
	"rwx/internal/report"
)

const (
	defaultTimeout = 10 * time.Second
	longestTimeout = 365 * 24 * time.Hour
)

func proveCommand() *cli.Command {
	return &cli.Command{
		Name:      "prove",
		Usage:     "prove assertions for every size, or show counterexamples",
		ArgsUsage: "FILE|FOLDER…",
		Description: `Decides every check, then every assert that no check names. A folder stands for the .als files under it.
Exits with 0 if all are proved, 1 if one is refuted, and 3 if one is unknown or unsupported.

Examples:
  rwx prove model.als                                 decide every check
  rwx prove --check NoCycle --timeout 1m model.als    give one check more time
  rwx prove --encoding fa model.als                   go through fork algebra
  rwx prove --keep evidence model.als                 keep problems, proofs and counterexamples
  rwx prove --format junit models > report.xml        report on a folder, for CI`,
		Flags: withRuleFlags(checkFlag(), formulaFlag(),
			&cli.StringFlag{Name: "format", Usage: "print in `FORMAT`: " + strings.Join(report.Formats, ", "), Value: report.Formats[0]},
			&cli.StringFlag{Name: "timeout", Usage: "allow each check `TIME` in all, such as 30s or 2m", Value: defaultTimeout.String()},
			&cli.StringSliceFlag{Name: "prover", Usage: "use only the provers `A,B`: builtin, prover9, e, vampire, spass, z3, cvc5 (default: all that are found)"},
			&cli.StringSliceFlag{Name: "provers", Usage: "read how to start further provers from `FILE`", TakesFile: true, KeepSpace: true},
			&cli.StringSliceFlag{Name: "encoding", Usage: "try proofs only in `ENCODING`: fa or rl (default: both)"},
			&cli.IntFlag{Name: "jobs", Usage: "keep `N` cores busy", Value: runtime.GOMAXPROCS(0), DefaultText: "all", Action: positive("jobs")},
			&cli.StringFlag{Name: "keep", Usage: "write problems, proofs and counterexamples under `DIR`", TakesFile: true},
		),
		Action: proveFiles,
	}
}

func proveFiles(c *cli.Context) error {
	out, err := report.New(c.String("format"), c.App.Writer, c.App.ErrWriter, wantsColour())
	if err != nil {
		return badUsage(c, "%v", err)
	}
	inputs, err := inputsOf(c)
	if err == nil {
		inputs, err = prove.ExpandFolders(inputs)
	}
	if err != nil {
		return err
	}
	session, err := newSession(c)
	if err != nil {
		return err
	}
	for _, warning := range session.Warnings() {
		_, _ = fmt.Fprintln(c.App.ErrWriter, "warning:", warning)
	}
	if err := reportAll(c, session, inputs, out); err != nil {
		return err
	}
	return out.Finish()
}

func reportAll(c *cli.Context, session *prove.Session, inputs []input.Input, out *report.Report) error {
	var progress *report.Progress
	if stderr := int(os.Stderr.Fd()); term.IsTerminal(stderr) && os.Getenv("TERM") != "dumb" {
		progress = report.Watch(c.App.ErrWriter, func() int { return terminalWidth(stderr) }, session.Activities)
	}
	defer progress.Stop()
	for item := range session.Run(c.Context, inputs) {
		if err := progress.Print(func() error { return out.Add(item) }); err != nil {
			return err
		}
	}
	return c.Err()
}

func terminalWidth(descriptor int) int {
	if width, _, err := term.GetSize(descriptor); err == nil && width > 0 {
		return width
	}
	return 80
}

func newSession(c *cli.Context) (*prove.Session, error) {
	options := prove.Options{Limits: limitsOf(c), Check: c.String("check"), Jobs: c.Int("jobs"), Keep: c.String("keep")}
	options.Provers, options.Encodings = commaSeparated(c, "prover"), commaSeparated(c, "encoding")
	var err error
	if options.Timeout, err = timeoutOf(c); err != nil {
		return nil, err
	}
	for flag, given := range map[string]int{"prover": len(options.Provers), "encoding": len(options.Encodings), "keep": len(options.Keep)} {
		if c.IsSet(flag) && given == 0 {
			return nil, badUsage(c, "--%s needs a value", flag)
		}
	}
	for _, encoding := range options.Encodings {
		if encoding != "fa" && encoding != "rl" {
			return nil, badUsage(c, "unknown encoding %q; the encodings are fa and rl", encoding)
		}
	}
	if options.Catalog, err = prover.Load(c.StringSlice("provers")...); err != nil {
		return nil, err
	}
	if options.Rules, err = loadRules(c); err != nil {
		return nil, err
	}
	if options.TestedOnly, err = vetRules(c, options.Rules, options.Catalog); err != nil {
		return nil, err
	}
	return prove.New(options)
}

// timeoutOf takes a bare number for seconds.
func timeoutOf(c *cli.Context) (time.Duration, error) {
	text := c.String("timeout")
	timeout, err := time.ParseDuration(text)
	if err != nil && strings.Trim(text, "0123456789.") == "" {
		timeout, err = time.ParseDuration(text + "s")
	}
	if err != nil || timeout <= 0 {
		return 0, badUsage(c, "--timeout takes a time above zero, such as 30s or 2m, not %q", text)
	}
	return min(timeout, longestTimeout), nil
}
