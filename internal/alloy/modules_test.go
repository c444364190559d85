package alloy_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rwx/internal/model"
)

// loadFiles writes files into a new folder and loads the one named root.
func loadFiles(t *testing.T, root string, files map[string]string) (*model.Model, error) {
	t.Helper()
	folder := filepath.Join(t.TempDir(), "mes modèles")
	for name, text := range files {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return loadPath(t, filepath.Join(folder, root))
}

func requireSignatures(t *testing.T, root string, files map[string]string, want ...string) {
	t.Helper()
	loaded, err := loadFiles(t, root, files)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, signature := range loaded.Signatures {
		got = append(got, signature.Name)
	}
	if !slices.Equal(got, want) {
		t.Errorf("got the signatures %q, want %q", got, want)
	}
}

func TestModuleNameLocatesTheRootOfItsModules(t *testing.T) {
	requireSignatures(t, "app/main.als", map[string]string{
		"app/main.als": "module app/main open lib/base open app/near fact { no base/B + N }",
		"app/near.md":  "---\ntitle: sig Wrong {}\n---\nProse.\n```alloy\nsig N {}\n```\n",
		"lib/base.als": "\xEF\xBB\xBFmodule lib/base\r\nsig B {}",
	}, "base/B", "near/N")
}

func TestEqualArgumentsGiveOneInstance(t *testing.T) {
	requireSignatures(t, "main.als", map[string]string{
		"main.als": "open box[A] as a open box[A] as b open box[B] as c sig A, B {} fact { a/Box = b/Box }",
		"box.als":  "module box[T] open util/ordering[Box] sig Box { item: T }",
	}, "A", "B", "a/Box", "a/ordering/Ord", "c/Box", "c/ordering/Ord")
}

func TestLocalModuleReplacesTheLibrarys(t *testing.T) {
	requireSignatures(t, "main.als", map[string]string{
		"main.als":         "open util/boolean",
		"util/boolean.als": "module util/boolean sig Maybe {}",
	}, "boolean/Maybe")
}

func TestQualifiedNamePassesByAPrivateMacro(t *testing.T) {
	const other = "sig A {} let m = none fun m: set A { A } private let p = none fun p: set A { A } private let alone = none"
	for text, want := range map[string]string{
		"open other check { no other/m }":         "no(none)",
		"open other check { no p }":               "no(none)",
		"open other check { no other/p }":         "no(other/A)",
		"private open other check { no other/m }": "no(other/A)",
		"open other check { no other/alone }":     "no(none)",
	} {
		loaded, err := loadFiles(t, "m.als", map[string]string{"m.als": text, "other.als": other})
		if err != nil {
			t.Fatal(err)
		} else if got := outline(loaded.Checks[0].Formula); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestErrorsAcrossFiles(t *testing.T) {
	for _, example := range []struct{ root, text, other, want string }{
		{"m.als", "open other", "open m", "other.als:1:1: modules open each other in a cycle"},
		{"m.als", "open other fact { no True }", "private open util/boolean", `unknown name "True"`},
		{"m.als", "open other fact { no f }", "sig A { private f: A }", `"f" is private`},
		{"m.als", "open other", "\nsig {}", "other.als:2:5: expected a name"},
		{"m.md", "# Né\n```alloy\nsig A {}\n```\né\n```alloy\nfact { no B }\n```", "", `m.md:7:11: unknown name "B"`},
		{"m.md", "sig A {}", "", "no block that starts with"},
	} {
		_, err := loadFiles(t, example.root, map[string]string{example.root: example.text, "other.als": example.other})
		if err == nil || !strings.Contains(err.Error(), example.want) {
			t.Errorf("%s\n got %v\nwant %s", example.text, err, example.want)
		}
	}
}
