package process

import (
	"fmt"
	"io"
	"os"
)

// workerVariable tells a copy of this program which worker it is.
const workerVariable = "RWX_WORKER"

// Serve makes a function available as a child process, for work that cannot be cancelled. Call it from an init
// function, so that test programs have the worker too. In the child that Worker describes it never returns.
func Serve(name string, work func(in io.Reader, out io.Writer) error) {
	if os.Getenv(workerVariable) != name {
		return
	}
	if err := work(os.Stdin, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

// Worker returns the command that starts this program as the worker that was given to Serve under that name.
// The worker keeps to one core, as a prover does.
func Worker(name string) (Command, error) {
	path, err := os.Executable()
	if err != nil {
		return Command{}, fmt.Errorf("cannot start the worker %s: %w", name, err)
	}
	memory := fmt.Sprintf("GOMEMLIMIT=%d", int64(DefaultMaxMemory)/4*3)
	return Command{Path: path, Env: []string{workerVariable + "=" + name, "GOMAXPROCS=1", memory}}, nil
}
