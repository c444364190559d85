// Command rwx proves Alloy assertions for every size, by rewriting with rules that it reads from TOML files.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/urfave/cli/v2"

	"rwx/internal/source"
	"rwx/internal/status"
)

// interrupted is the code with which shells report a program that Ctrl-C ended.
const interrupted = 130

func main() { os.Exit(execute(os.Args)) }

func commands() []*cli.Command {
	return []*cli.Command{
		runCommand(),
		proveCommand(),
	}
}

func execute(args []string) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// After the first signal has asked the command to stop, a second one ends the program.
	context.AfterFunc(ctx, stop)
	app := newApp()
	err := status.Guard(func() error {
		ordered, err := flagsFirst(app, args)
		if err != nil {
			return err
		}
		return app.RunContext(ctx, ordered)
	})
	if ctx.Err() != nil {
		return interrupted
	}
	if _, reported := errors.AsType[status.Code](err); err != nil && !reported {
		fmt.Fprintln(os.Stderr, source.Detail(err))
	}
	return int(status.Of(err))
}

func newApp() *cli.App {
	app := &cli.App{
		Name:                      "rwx",
		Usage:                     "prove Alloy assertions for every size, by rewriting",
		Commands:                  commands(),
		DisableSliceFlagSeparator: true,
		ExitErrHandler:            func(*cli.Context, error) {},
	}
	return app
}
