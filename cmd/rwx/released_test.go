package main

import (
	"archive/zip"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"rwx/engine"
	"rwx/internal/ruleset"
	"rwx/internal/testenv"
)

// Each archive in testdata/released is what `rwx rules export` wrote in a release. A user may have kept all of it, or one file.
func TestReleasedRuleFilesStillWork(t *testing.T) {
	archives, err := filepath.Glob("testdata/released/*.zip")
	if err != nil || len(archives) == 0 {
		t.Fatalf("no archives: %v", err)
	}
	for _, archive := range archives {
		folder := unpack(t, archive)
		for _, path := range append(changedSince(t, folder), folder) {
			t.Run(filepath.Base(archive)+"/"+filepath.Base(path), func(t *testing.T) { translateAndProve(t, path) })
		}
	}
}

func unpack(t *testing.T, archive string) string {
	t.Helper()
	files, err := zip.OpenReader(archive)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = files.Close() }()
	folder := filepath.Join(t.TempDir(), "all")
	if err := os.CopyFS(folder, files); err != nil {
		t.Fatal(err)
	}
	return folder
}

// changedSince lists the folder's files that differ from the embedded ones.
func changedSince(t *testing.T, folder string) (changed []string) {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(folder, "*.toml"))
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if !ruleset.IsEmbedded(engine.File{Name: path, Data: data}) {
			changed = append(changed, path)
		}
	}
	return changed
}

func translateAndProve(t *testing.T, rules string) {
	t.Helper()
	model := filepath.Join(testenv.Root(t), "examples", "doors.als")
	for want, args := range map[string][]string{
		"check HoldersGetIn:":  {"run"},
		"HoldersGetIn: proved": {"prove", "--prover", "builtin", "--timeout", "1m"},
	} {
		output, err := exec.Command("rwx", append(args, "--rules", rules, "--check", "HoldersGetIn", model)...).CombinedOutput()
		if err != nil || !strings.Contains(string(output), want) {
			t.Errorf("rwx %s: %v\n%s", args[0], err, output)
		}
	}
}
