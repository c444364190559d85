package verify

import (
	"os"
	"path/filepath"
	"testing"

	"rwx/internal/prover"
	"rwx/internal/ruleset"
)

// installedProvers returns those that `rwx rules verify` would ask. The built-in one is always among them.
func installedProvers(t *testing.T, names ...string) []*prover.Prover {
	t.Helper()
	catalog, err := prover.Load()
	if err != nil {
		t.Fatal(err)
	}
	installed, err := catalog.Select(names)
	if err != nil {
		t.Fatal(err)
	}
	return Choose(installed)
}

// load returns the embedded rules with one more file, which takes the place of an embedded one of its name.
func load(t *testing.T, name, text string) *ruleset.Rules {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	rules, err := ruleset.Load(ruleset.Options{Paths: []string{path}})
	if err != nil {
		t.Fatal(err)
	}
	return rules
}
