package main

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// project has a file of each kind that rwx reads.
var project = map[string]string{
	"model.als":  "-- “Café” €\nopen módulo\nopen notes\n/* é\n */ fact { Née.r in Née } // é\ncheck Sûr { B.r in Née }\n",
	"módulo.als": "module módulo\nsig Née { r: set Née }\nsig B in Née {}\n",
	"notes.md":   "---\ntitle: é\n---\n```alloy\nmodule notes\nsig Noted {}\n```\n",
	"terms.rl":   "-- é\n$1 := R >< S\ncheck é:\n  $1 <= T -- é\n",
	"bad.als":    "sig A {}\n/* é */ fact { no B }\n",
	"mine.toml": "# é\nformat = 1\n[rule.keepLeft]\ntable = 'algebra'\nfrom = '''\nR ><\n  S'''\nto = 'R'\n" +
		"[strategy]\ns = \"\"\"\ntranslate ;\n  id\"\"\"\n",
	"provers.toml": "# é\nformat = 1\n[prover.mine]\nprogram = 'absent'\ninstall = 'voilà'\ninput = 'tptp'\nproved = 'yes'\n",
}

func encoded(as encoding.Encoding, lineEnd string) func(string) (string, error) {
	return func(text string) (string, error) {
		return as.NewEncoder().String(strings.ReplaceAll(text, "\n", lineEnd))
	}
}

var waysOfSaving = map[string]func(string) (string, error){
	"byte-order mark":  encoded(unicode.UTF8BOM, "\n"),
	"CRLF":             encoded(unicode.UTF8, "\r\n"),
	"CR":               encoded(unicode.UTF8, "\r"),
	"Windows-1252":     encoded(charmap.Windows1252, "\r\n"),
	"UTF-16LE":         encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "\r\n"),
	"UTF-16BE no mark": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "\n"),
	"no final newline": func(text string) (string, error) { return strings.TrimSuffix(text, "\n"), nil },
	"trailing blanks":  encoded(unicode.UTF8, " \n"),
}

func TestEveryWayOfSavingGivesTheSameResult(t *testing.T) {
	t.Parallel()
	want := outputOfProject(t, encoded(unicode.UTF8, "\n"))
	for _, part := range []string{"check Sûr:", "Noted", "check é: R <= T", "bad.als:2:19: ", "voilà"} {
		if !strings.Contains(want, part) {
			t.Fatalf("%q is not in\n%s", part, want)
		}
	}
	for name, save := range waysOfSaving {
		if got := strings.ReplaceAll(outputOfProject(t, save), " \n", "\n"); got != want {
			t.Errorf("%s: got\n%s\nwant\n%s", name, got, want)
		}
	}
}

func outputOfProject(t *testing.T, save func(string) (string, error)) string {
	root, at := t.TempDir(), func(name string) string { return filepath.Join("mes modèles (2)", name) }
	for name, text := range project {
		saved, err := save(text)
		if err != nil {
			t.Fatal(err)
		}
		saveAs(t, filepath.Join(root, at(name)), saved)
	}
	var all []byte
	for _, args := range [][]string{
		{"run", "--rules", at("mine.toml"), "--strategy", "s", at("model.als"), at("bad.als"), at("terms.rl")},
		{"prove", "--provers", at("provers.toml"), "--prover", "mine", at("model.als")},
	} {
		command := exec.CommandContext(t.Context(), "rwx", args...)
		command.Dir = root
		output, err := command.CombinedOutput()
		if exitCodeOf(err) != 2 {
			t.Fatalf("rwx %s: %v\n%s", args[0], err, output)
		}
		all = append(all, output...)
	}
	return string(all)
}
