package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"rwx/internal/testenv"
)

// A block of the tutorial is a session, or the content of the file that is named just before it.
var tutorialBlock = regexp.MustCompile("(?s)(?:`([^`\\s]+)`:\n\n)?```(\\w+)\n(.*?)```")

func TestTutorial(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile(filepath.Join(testenv.Root(t), "docs", "tutorial.md"))
	if err != nil {
		t.Fatal(err)
	}
	folder, commands := t.TempDir(), 0
	for _, block := range tutorialBlock.FindAllStringSubmatch(string(page), -1) {
		if name, language, content := block[1], block[2], block[3]; language != "console" {
			saveAs(t, filepath.Join(folder, name), content)
			continue
		}
		for _, exchange := range strings.Split("\n"+block[3], "\n$ ")[1:] {
			command, shown, _ := strings.Cut(exchange, "\n")
			expectOutput(t, folder, command, shown)
			commands++
		}
	}
	if commands == 0 {
		t.Error("the tutorial has no commands")
	}
}

func saveAs(t *testing.T, path, content string) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
}

func expectOutput(t *testing.T, folder, command, shown string) {
	shell := exec.CommandContext(t.Context(), testenv.Program(t, "sh"), "-c", command)
	shell.Dir, shell.Env = folder, append(os.Environ(), rulesVariable+"=")
	output, err := shell.CombinedOutput()
	if code := exitCodeOf(err); code != 0 {
		output = fmt.Appendf(output, "[exit %d]\n", code)
	}
	pattern := strings.NewReplacer("…\n", "(?s:.*)", "…", ".*").Replace(regexp.QuoteMeta(strings.TrimSpace(shown) + "\n"))
	if !regexp.MustCompile("^"+pattern+"$").Match(output) || (err != nil) != strings.Contains(shown, "[exit") {
		t.Fatalf("$ %s\n%s\nbut the tutorial shows\n%s", command, output, shown)
	}
}
