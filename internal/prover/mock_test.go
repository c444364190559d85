package prover

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"rwx/internal/testenv"
)

func load(t *testing.T, text string) (*Catalog, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "mine.toml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return Load(path)
}

// mock returns a prover that is a shell script.
func mock(t *testing.T, script string, args ...string) *Prover {
	t.Helper()
	testenv.Program(t, "sh")
	quoted := ""
	for _, arg := range append([]string{"-c", script, "mock"}, args...) {
		quoted += fmt.Sprintf("%q, ", arg)
	}
	catalog, err := load(t, `format = 1
[prover.mock]
program = "sh"
input   = "smtlib"
proved  = "unsat"
gaveUp  = "sat"
failed  = 'error.*'
used    = 'core .*'
args    = [`+quoted+"]")
	if err != nil {
		t.Fatal(err)
	}
	p, err := catalog.Lookup("mock")
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestOnlyTheStatusLineOfASoundRunIsAProof(t *testing.T) {
	q := question(t, "pred(unsat, [])", "pred(unsat, [fn(unsat, [])])")
	for _, c := range []struct {
		script string
		status Status
		detail string
	}{
		{`echo unsat`, Proved, ""},
		{`printf 'hello\r\nunsat\r\n'`, Proved, ""},
		{`echo sat; echo unsat; exit 1`, GaveUp, ""},
		{`cat`, Failed, "no status"},
		{`echo not unsat; echo unsatisfied; echo ' unsat'`, Failed, "no status"},
		{`echo unsat >&2`, Failed, "no status"},
		{`printf 'error \033[2J\nunsat\n'`, Failed, "error  [2J"},
		{`echo unsat; exit 3`, Failed, "claimed a proof, but then: exit status 3"},
		{`echo broken >&2; kill -s SEGV $$`, Failed, "segmentation fault: broken"},
		{`yes unsat`, Failed, "more than the limit"},
	} {
		answer := mock(t, c.script).Prove(t.Context(), q, patience)
		if answer.Status != c.status || !strings.Contains(answer.Detail, c.detail) || answer.Traced {
			t.Errorf("%s: got %s (%s)", c.script, answer.Status, answer.Detail)
		}
	}
}

func TestHangingProverIsStopped(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if answer := mock(t, "sleep 60").Prove(ctx, question(t, "true"), patience); answer.Status != Stopped {
		t.Errorf("got %+v", answer)
	}
}

func TestPlaceholders(t *testing.T) {
	p := mock(t, `grep -q check-sat "$1" && test $2 = 2 && test $3 = 2048 && echo unsat && echo "$1"`, "{file}", "{seconds}", "{megabytes}")
	answer := p.Prove(t.Context(), question(t, "true"), 1500*time.Millisecond)
	if answer.Status != Proved {
		t.Fatalf("got %+v", answer)
	}
	if _, err := os.Stat(strings.TrimSpace(strings.TrimPrefix(answer.Output, "unsat"))); err == nil {
		t.Error("the problem's file was left behind")
	}
}

func TestFaultyDefinitions(t *testing.T) {
	const start = "format = 1\n[prover.x]\nprogram = 'x'\n"
	for text, want := range map[string]string{
		"[prover.x]\n":                             "must say `format = 1`",
		start + "input = 'tptp'":                   ":2:1: the prover x needs `proved`",
		start + "input = 'dimacs'\nproved = 'a'":   `:4:1: unknown input "dimacs"`,
		start + "input = 'tptp'\nproved = '('":     ":5:1: error parsing regexp",
		start + "input = 'tptp'\nproved = '.*'":    ":5:1: `proved` matches an empty line",
		start + "inptu = 'tptp'":                   `did you mean "input"`,
		start + "args = ['{time}']":                ":4:1: unknown placeholder {time}",
		"format = 1\n[prover.builtin]\nargs = []":  `cannot be called "builtin"`,
		"format = 1\n[prover.'a/b']\nprogram = ''": `cannot be called "a/b"`,
	} {
		if _, err := load(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestSelecting(t *testing.T) {
	catalog, err := load(t, "format = 1\n[prover.e]\nprogram = './absent'\ninstall = 'ask around'\ninput = 'tptp'\nproved = 'yes'")
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"e": "to install it: ask around", "cvc4": `did you mean "cvc5"`, "e/all": "unknown prover"} {
		if _, err := catalog.Select([]string{name}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
	found, _ := catalog.Select(nil)
	for _, p := range found {
		if p.Name == "e" || p.Configuration != "" {
			t.Errorf("%s is selected by default", p)
		}
	}
}
