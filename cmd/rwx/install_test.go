package main

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"rwx/internal/testenv"
)

func TestTheInstalledProgramNeedsNothingElse(t *testing.T) {
	t.Parallel()
	bin := t.TempDir()
	install := exec.CommandContext(t.Context(), "go", "install", ".")
	install.Env = append(os.Environ(), "GOBIN="+bin)
	if output, err := install.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	for args, want := range map[string]string{"run -": "check Least:", "prove --timeout 5m -": "Least: proved (builtin", "--version": "rwx version "} {
		command := exec.CommandContext(t.Context(), filepath.Join(bin, "rwx"), strings.Fields(args)...)
		command.Dir, command.Env = t.TempDir(), []string{}
		command.Stdin = strings.NewReader("open util/ordering[T] sig T {} check Least { no first.prev }")
		if output, err := command.CombinedOutput(); err != nil || !strings.Contains(string(output), want) {
			t.Errorf("rwx %s: %v\n%s", args, err, output)
		}
	}
}

// A clone on Windows has a text file in the place of each.
func TestTheTreeHasNoSymbolicLink(t *testing.T) {
	err := fs.WalkDir(os.DirFS(testenv.Root(t)), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && path != "." && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		} else if err == nil && entry.Type() == fs.ModeSymlink {
			t.Errorf("%s is a link", path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
