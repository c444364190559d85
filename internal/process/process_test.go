package process

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"
)

func init() {
	Serve("echo", func(in io.Reader, out io.Writer) error {
		_, err := io.Copy(out, in)
		return err
	})
	Serve("fail", func(io.Reader, io.Writer) error { return errors.New("no luck\nsecond line") })
	Serve("flood", func(_ io.Reader, out io.Writer) error {
		for {
			_, _ = out.Write(make([]byte, 1<<12))
		}
	})
	Serve("hang", func(_ io.Reader, out io.Writer) error {
		_, _ = fmt.Fprintln(out, os.Getpid())
		time.Sleep(time.Minute)
		return nil
	})
	Serve("hoard", func(in io.Reader, _ io.Writer) error {
		// The input closes once the cap is in place.
		_, _ = io.Copy(io.Discard, in)
		runtime.KeepAlive(bytes.Repeat([]byte{1}, 600<<20))
		return nil
	})
}

func worker(t *testing.T, name string) Command {
	t.Helper()
	command, err := Worker(name)
	if err != nil {
		t.Fatal(err)
	}
	return command
}

// background starts a command, and returns its output and its error to come.
func background(ctx context.Context, command Command) (*bufio.Reader, <-chan error) {
	reader, writer := io.Pipe()
	command.Output = writer
	done := make(chan error, 1)
	go func() {
		done <- Run(ctx, command)
		_ = writer.Close()
	}()
	return bufio.NewReader(reader), done
}

func TestInputReachesTheChildAndOutputComesBack(t *testing.T) {
	var output bytes.Buffer
	command, text := worker(t, "echo"), strings.Repeat("more than a pipe holds\n", 20_000)
	command.Input, command.Output = strings.NewReader(text), &output
	if err := Run(t.Context(), command); err != nil || output.String() != text {
		t.Errorf("got %d bytes of %d, and %v", output.Len(), len(text), err)
	}
}

func TestFailureQuotesStandardError(t *testing.T) {
	blocked, writer := io.Pipe()
	defer func() { _ = writer.Close() }()
	command := worker(t, "fail")
	command.Input = blocked
	if err := Run(t.Context(), command); fmt.Sprint(err) != "exit status 1: no luck" {
		t.Errorf("got %v", err)
	}
}

func TestMissingProgram(t *testing.T) {
	if err := Run(t.Context(), Command{Path: t.TempDir() + "/absent"}); err == nil {
		t.Error("it ran")
	}
}

func TestFloodEndsTheChild(t *testing.T) {
	var output bytes.Buffer
	command := worker(t, "flood")
	command.Output, command.MaxOutput = &output, 1<<20
	if err := Run(t.Context(), command); !errors.Is(err, ErrFlood) || output.Len() > 1<<20 {
		t.Errorf("got %d bytes, and %v", output.Len(), err)
	}
}

func TestMemoryIsCapped(t *testing.T) {
	if runtime.GOOS != "linux" && runtime.GOOS != "windows" {
		t.Skip("needs a system that caps another process's memory")
	}
	command := worker(t, "hoard")
	command.MaxMemory = 300 << 20
	if _, crashed := errors.AsType[*ExitError](Run(t.Context(), command)); !crashed {
		t.Error("the child got twice its cap")
	}
}

func TestCancellingEndsASuspendedChild(t *testing.T) {
	var group Group
	ctx, cancel := context.WithCancel(WithGroup(t.Context(), &group))
	output, done := background(ctx, worker(t, "hang"))
	_, _ = output.ReadString('\n')
	group.Suspend()
	cancel()
	if err := <-done; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestSuspendedChildAnswersOnlyAfterResume(t *testing.T) {
	var group Group
	input, questions := io.Pipe()
	command := worker(t, "echo")
	command.Input = input
	output, done := background(WithGroup(t.Context(), &group), command)
	answers := make(chan string, 1)
	ask := func(question string) {
		_, _ = io.WriteString(questions, question)
		answer, _ := output.ReadString('\n')
		answers <- answer
	}
	ask("awake?\n")
	<-answers
	group.Suspend()
	time.Sleep(100 * time.Millisecond) // a signal takes effect a little later
	go ask("asleep?\n")
	select {
	case <-answers:
		t.Fatal("a suspended child answered")
	case <-time.After(100 * time.Millisecond):
	}
	group.Resume()
	if answer := <-answers; answer != "asleep?\n" {
		t.Errorf("got %q", answer)
	}
	if err := errors.Join(questions.Close(), <-done); err != nil {
		t.Error(err)
	}
}
