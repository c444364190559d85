// Package process runs child processes that never outlive rwx, under caps on memory and output.
package process

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"time"
)

// The default caps, in bytes.
const (
	DefaultMaxMemory = 2 << 30
	DefaultMaxOutput = 32 << 20
)

const (
	keptErrors = 2 << 10                // bytes of standard error that a message may quote
	drainTime  = 200 * time.Millisecond // how long a descendant may hold the output open after the child has ended
)

// ErrFlood is the error of a child that was ended for printing too much.
var ErrFlood = errors.New("it printed more than the limit")

// Command describes a child process.
type Command struct {
	Path string
	Args []string
	Env  []string // added to that of rwx

	Input  io.Reader // may block for ever; nil for none
	Output io.Writer // receives standard output as it comes, from one goroutine; an error from it ends the child

	MaxMemory int64 // 0 for DefaultMaxMemory
	MaxOutput int64 // of each output stream; 0 for DefaultMaxOutput
}

// ExitError says that a child ended by itself with a status other than 0, or by a signal.
type ExitError struct {
	Status string // such as "exit status 3"
	Stderr string // how its standard error starts
}

func (e *ExitError) Error() string {
	if line, _, _ := strings.Cut(strings.TrimSpace(e.Stderr), "\n"); line != "" {
		return fmt.Sprintf("%s: %s", e.Status, line)
	}
	return e.Status
}

// Run runs a command until it ends or the context is done, and then ends all its descendants. The child belongs
// to the context's Group, if it has one. The error is the context's, ErrFlood, that of Output, an *ExitError,
// or why the child could not start.
func Run(ctx context.Context, c Command) error {
	group := groupOf(ctx)
	if err := group.Wait(ctx); err != nil {
		return err
	}
	// Linux signals a child when the thread that started it ends, so that thread must not be reused meanwhile.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var stderr head
	cmd := c.prepare(&stderr, stop)
	input, err := cmd.StdinPipe()
	if err != nil {
		return err
	}
	child, err := start(cmd, orDefault(c.MaxMemory, DefaultMaxMemory))
	if err != nil {
		return err
	}
	defer child.release()
	group.add(child)
	defer group.remove(child)
	go feed(input, c.Input)

	killed := make(chan struct{})
	context.AfterFunc(running, func() { child.kill(); close(killed) })
	err = cmd.Wait()
	cause := context.Cause(running)
	stop(nil)
	<-killed
	switch exit, failed := errors.AsType[*exec.ExitError](err); {
	case err == nil || errors.Is(err, exec.ErrWaitDelay):
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case cause != nil:
		return cause
	case failed:
		return &ExitError{exit.String(), stderr.kept.String()}
	}
	return err
}

func (c Command) prepare(stderr io.Writer, stop context.CancelCauseFunc) *exec.Cmd {
	output, limit := c.Output, orDefault(c.MaxOutput, DefaultMaxOutput)
	if output == nil {
		output = io.Discard
	}
	cmd := exec.Command(c.Path, c.Args...)
	cmd.Env = append(os.Environ(), c.Env...)
	cmd.Stdout, cmd.Stderr = &capped{output, limit, stop}, &capped{stderr, limit, stop}
	cmd.WaitDelay = drainTime
	return cmd
}

// feed ignores errors: a child need not read all its input.
func feed(child io.WriteCloser, input io.Reader) {
	if input != nil {
		_, _ = io.Copy(child, input)
	}
	_ = child.Close()
}

func orDefault(value, fallback int64) int64 {
	if value == 0 {
		return fallback
	}
	return value
}

// capped passes on a limited number of bytes, and stops the child at the first error.
type capped struct {
	to   io.Writer
	left int64
	stop context.CancelCauseFunc
}

func (c *capped) Write(data []byte) (n int, err error) {
	if c.left -= int64(len(data)); c.left < 0 {
		err = ErrFlood
	} else {
		n, err = c.to.Write(data)
	}
	if err != nil {
		c.stop(err)
	}
	return n, err
}

// head keeps the start of what is written to it.
type head struct{ kept bytes.Buffer }

func (h *head) Write(data []byte) (int, error) {
	h.kept.Write(data[:min(len(data), keptErrors-h.kept.Len())])
	return len(data), nil
}
