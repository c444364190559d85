// Command rwx proves Alloy assertions for every size, by rewriting with rules that it reads from TOML files.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"

	"rwx/internal/source"
	"rwx/internal/status"
)

// The codes with which shells report a program that Ctrl-C or a closed pipe ended.
const (
	interrupted = 130
	pipeClosed  = 141
)

// grace is how long a command may take to stop its provers after Ctrl-C. One that waits for its input never stops by itself.
const grace = time.Second

// version is set when a release is linked.
var version string

func main() {
	prepareHeap()
	code := execute(os.Args)
	runtime.KeepAlive(ballast)
	os.Exit(code)
}

func commands() []*cli.Command {
	return []*cli.Command{
		runCommand(),
		proveCommand(),
		rulesCommand(),
		goldenCommand(),
		completionCommand(),
	}
}

func execute(args []string) int {
	ctx, stop := signal.NotifyContext(context.Background(), endingSignals()...)
	defer stop()
	// A closed pipe then fails the write, so that the command can still clean up.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	var err error
	out, ended := &watchedWriter{Writer: os.Stdout}, make(chan struct{})
	go func() {
		defer close(ended)
		err = status.Guard(func() error { return dispatch(ctx, newApp(out), args) })
	}()
	select {
	case <-ended:
		if ctx.Err() == nil {
			return exitCode(err, out.err)
		}
	case <-ctx.Done():
		select {
		case <-ended:
		case <-time.After(grace):
		}
	}
	return interrupted
}

// endingSignals leaves a hang-up alone under nohup.
func endingSignals() []os.Signal {
	if signal.Ignored(syscall.SIGHUP) {
		return []os.Signal{os.Interrupt, syscall.SIGTERM}
	}
	return []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}
}

func dispatch(ctx context.Context, app *cli.App, args []string) error {
	if len(args) > 2 && args[1] == completeWord {
		for _, candidate := range complete(app, args[2:]) {
			fmt.Fprintln(app.Writer, candidate)
		}
		return nil
	}
	ordered, err := flagsFirst(app, args)
	if err != nil {
		return err
	}
	return app.RunContext(ctx, ordered)
}

// exitCode reports the error of a command, or of its output.
func exitCode(err, unwritten error) int {
	if errors.Is(unwritten, syscall.EPIPE) {
		return pipeClosed
	} else if unwritten != nil {
		err = fmt.Errorf("cannot write the output: %w", errors.Unwrap(unwritten))
	}
	if _, reported := errors.AsType[status.Code](err); err != nil && !reported {
		fmt.Fprintln(os.Stderr, source.Detail(err))
	}
	return int(status.Of(err))
}

// watchedWriter keeps its first error, so that no command can lose output and still exit with 0.
type watchedWriter struct {
	io.Writer
	err error
}

func (w *watchedWriter) Write(data []byte) (written int, err error) {
	if w.err == nil {
		written, w.err = w.Writer.Write(data)
	}
	return written, w.err
}

func newApp(out io.Writer) *cli.App {
	app := &cli.App{
		Name:     "rwx",
		HelpName: "rwx",
		Usage:    "prove Alloy assertions for every size, by rewriting",
		Description: `Examples:
  rwx prove model.als   prove each assertion, or show a counterexample
  rwx run model.als     translate a model to fork algebra
  rwx prove --help      see a command's flags and examples

Exit codes: 0 done or proved, 1 refuted, 2 bad input, 3 unknown or unsupported, 4 internal error.`,
		UsageText:                 "rwx COMMAND [FLAG…] [FILE…]",
		Version:                   versionText(),
		Commands:                  commands(),
		Writer:                    out,
		Action:                    needCommand,
		HideHelpCommand:           true,
		DisableSliceFlagSeparator: true,
		ExitErrHandler:            func(*cli.Context, error) {},
	}
	prepare(app.Commands)
	return app
}

func prepare(commands []*cli.Command) {
	for _, command := range commands {
		// Without this, a file named help or h would be taken for a command.
		command.HideHelpCommand = true
		command.OnUsageError = func(c *cli.Context, err error, _ bool) error { return badUsage(c, "%v", err) }
		if command.Action == nil {
			command.Action = needCommand
		}
		prepare(command.Subcommands)
	}
}

func needCommand(c *cli.Context) error {
	c.App.Writer = c.App.ErrWriter
	show := cli.ShowSubcommandHelp
	if c.Command.Name == c.App.Name {
		show = cli.ShowAppHelp
	}
	return errors.Join(show(c), status.BadInput)
}

func versionText() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		return info.Main.Version
	}
	return version
}
