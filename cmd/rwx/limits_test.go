package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func expectRefusal(t *testing.T, want string, args ...string) {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), "rwx", append([]string{"run"}, args...)...).CombinedOutput()
	if exitCodeOf(err) != 2 || !strings.Contains(string(output), want) {
		t.Errorf("got %v: %.300s\nwant %s", err, output, want)
	}
}

func TestLimitsOfRuleFilesAreNamed(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "mine.toml")
	for want, text := range map[string]string{
		"nested deeper than the limit of 32": "a = " + strings.Repeat("[", 33),
		"limit of 500000 tables":             "a = [" + strings.Repeat("1,", 500_000) + "]",
		"nesting passes the limit of 200":    "strategy.s = '" + strings.Repeat("(", 202) + "'",
		"more parts than the limit of 50000": "strategy.s = 'id" + strings.Repeat(";id", 50_000) + "'",
	} {
		saveAs(t, path, "format = 1\n"+text)
		expectRefusal(t, want, "--rules", path, "-e", "R")
	}
}

func TestTheLimitOnModuleDepthIsNamed(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	for i := range 101 {
		saveAs(t, filepath.Join(folder, fmt.Sprintf("m%d.als", i)), fmt.Sprintf("open m%d", i+1))
	}
	expectRefusal(t, "m99.als:1:1: modules are nested deeper than the limit of 100", filepath.Join(folder, "m0.als"))
}
