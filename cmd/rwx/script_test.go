package main

import (
	"errors"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"rwx/internal/testenv"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"rwx": main}) }

// TestScripts runs the scenarios in testdata. In them, `exits N PROGRAM ARG…` is exec with an exit code.
func TestScripts(t *testing.T) {
	examples := filepath.Join(testenv.Root(t), "examples")
	testscript.Run(t, testscript.Params{
		Dir:  "testdata",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
		Setup: func(env *testscript.Env) error {
			path, err := exec.LookPath("rwx")
			env.Setenv("RWX", path)
			env.Setenv("EXAMPLES", examples)
			return err
		},
	})
}

func exits(script *testscript.TestScript, _ bool, args []string) {
	if code := exitCodeOf(script.Exec(args[1], args[2:]...)); strconv.Itoa(code) != args[0] {
		script.Fatalf("exit code %d, want %s", code, args[0])
	}
}

func exitCodeOf(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}
