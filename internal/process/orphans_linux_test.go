package process

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"
)

// wrapper is a prover behind a script: it starts a grandchild, prints its number, and waits for it.
var wrapper = Command{Path: "/bin/sh", Args: []string{"-c", "sleep 60 & echo $!; wait"}}

func init() {
	Serve("parent", func(in io.Reader, out io.Writer) error {
		var group Group
		output, done := background(WithGroup(context.Background(), &group), wrapper)
		pid, _ := output.ReadString('\n')
		if order, _ := io.ReadAll(in); string(order) == "suspend" {
			group.Suspend()
		}
		_, _ = io.WriteString(out, pid)
		return <-done
	})
}

func awaitEnd(t *testing.T, output *bufio.Reader, end func()) {
	t.Helper()
	var pid int
	if _, err := fmt.Fscanln(output, &pid); err != nil {
		t.Fatal(err)
	}
	end()
	for deadline := time.Now().Add(20 * time.Second); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid)); err != nil || strings.Contains(string(stat), ") Z ") {
			return
		}
	}
	t.Errorf("the grandchild %d lives on", pid)
}

func TestCancellingEndsGrandchildren(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	output, _ := background(ctx, wrapper)
	awaitEnd(t, output, cancel)
}

func TestAChildThatEndsLeavesNoGrandchild(t *testing.T) {
	output, done := background(t.Context(), Command{Path: "/bin/sh", Args: []string{"-c", "sleep 60 & echo $!"}})
	awaitEnd(t, output, func() {
		if err := <-done; err != nil {
			t.Error(err)
		}
	})
}

func TestKillingTheParentEndsGrandchildren(t *testing.T) {
	for _, order := range []string{"run", "suspend"} {
		t.Run(order, func(t *testing.T) {
			command := worker(t, "parent")
			parent := exec.Command(command.Path)
			parent.Env, parent.Stdin = append(os.Environ(), command.Env...), strings.NewReader(order)
			output, err := parent.StdoutPipe()
			if err == nil {
				err = parent.Start()
			}
			if err != nil {
				t.Fatal(err)
			}
			awaitEnd(t, bufio.NewReader(output), func() { _, _ = parent.Process.Kill(), parent.Wait() })
		})
	}
}
