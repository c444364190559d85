package ruleset

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"rwx/internal/testenv"
)

func TestVocabularyHoldsEachOperatorThatGoCodeBuilds(t *testing.T) {
	homes, built := vocabulary(), regexp.MustCompile(`\.Apply\("(\w+)"`)
	err := filepath.WalkDir(filepath.Join(testenv.Root(t), "internal"), func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		text, err := os.ReadFile(path)
		for _, call := range built.FindAllStringSubmatch(string(text), -1) {
			if homes[call[1]] == "" {
				t.Errorf("%s builds the operator %s; add it to vocabularyNames", path, call[1])
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestAChangedOperatorIsRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "mine.toml")
	changed := "format = 1\n[operator.recursion]\ntype = 'n: number -> expr'\ntags = 'alloy'\n"
	if err := os.WriteFile(path, []byte(changed), 0o666); err != nil {
		t.Fatal(err)
	}
	_, err := Load(Options{Paths: []string{path}})
	if err == nil || !strings.Contains(err.Error(), "mine.toml:2:1: rwx needs the operator recursion to stay") {
		t.Errorf("got %v", err)
	}
}
