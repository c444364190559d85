// Package testenv finds what some tests need beyond Go: other programs and the shared corpus.
// A test that lacks one skips; in CI it fails, so that a broken set-up cannot pass unseen.
package testenv

import (
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// unpackaged lists the programs that Debian lacks, and that CI may therefore miss.
var unpackaged = map[string]bool{"prover9": true, "vampire": true}

// Program returns the path of an installed program.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		missing(t, name, unpackaged[name])
	}
	return path
}

// Root returns the folder that holds go.mod.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			t.Fatal("no go.mod above the working folder")
		}
		dir = parent
	}
}

// Corpus returns the path of a file in ../shared/corpus.
func Corpus(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(Root(t), "..", "shared", "corpus", name)
	if _, err := os.Stat(path); err != nil {
		missing(t, "../shared/corpus/"+name, false)
	}
	return path
}

// Table reads a corpus table. Each row maps column names to values, and "path" to the model's file.
func Table(t testing.TB, name string) []map[string]string {
	t.Helper()
	path := Corpus(t, name)
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	reader := csv.NewReader(file)
	reader.Comma, reader.LazyQuotes = '\t', true
	records, err := reader.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var rows []map[string]string
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, column := range records[0] {
			row[column] = record[i]
		}
		row["path"] = filepath.Join(filepath.Dir(path), row["file"])
		rows = append(rows, row)
	}
	return rows
}

func missing(t testing.TB, what string, excused bool) {
	t.Helper()
	if os.Getenv("CI") != "" && !excused {
		t.Fatalf("%s is missing, and CI must have it", what)
	}
	t.Skipf("needs %s", what)
}
