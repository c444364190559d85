package runner_test

import (
	"bytes"
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"rwx/internal/input"
	"rwx/internal/render"
	"rwx/internal/ruleset"
	"rwx/internal/runner"
	"rwx/internal/status"
	"rwx/internal/testenv"
)

func output(t *testing.T, format string, trace bool, inputs ...input.Input) string {
	t.Helper()
	rules, err := ruleset.Load(ruleset.Options{})
	if err != nil {
		t.Fatal(err)
	}
	run, err := runner.New(rules, runner.Options{Format: format, Options: render.Options{Strategy: runner.DefaultStrategy, Trace: trace}})
	if err != nil {
		t.Fatal(err)
	}
	var out, messages bytes.Buffer
	if outcome, err := run.Run(t.Context(), inputs, &out, &messages); err != nil || outcome.Code != status.OK {
		t.Fatal(err, messages.String())
	}
	return out.String()
}

func save(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// call runs a program in the folder of a file.
func call(t *testing.T, file, program string, args ...string) string {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	command := exec.CommandContext(ctx, testenv.Program(t, program), args...)
	command.Dir = filepath.Dir(file)
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, out[max(len(out)-2000, 0):])
	}
	return string(out)
}

func example(t *testing.T, name string) input.Input {
	return input.Input{Path: filepath.Join(testenv.Root(t), "examples", name)}
}

// hostile has markup in its file name, its label and its names.
func hostile(t *testing.T) input.Input {
	text := "check \"\\\\input{x} % </script><i id=bad>\\nend_of_list.\": forall x :: x `\\input{y}<i id=bad>_é名` x => x `end_of_list` x\n"
	return input.Input{Path: save(t, "a_b%#$&{'é.rl", text)}
}

func TestLaTeXCompilesAndFitsThePage(t *testing.T) {
	t.Parallel()
	long := input.Input{Text: strings.Repeat("VeryLongName", 30) + " <= S"}
	file := save(t, "out.tex", output(t, "latex", true, example(t, "library.als"), hostile(t), long))
	if log := call(t, file, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "out.tex"); strings.Contains(log, `Overfull \hbox`) {
		t.Errorf("a line runs off the page:\n%s", log[strings.Index(log, "Overfull"):])
	}
	text := call(t, file, "pdftotext", "out.pdf", "-")
	for _, wanted := range []string{"LendIsSound", "inlineLet", `\input{x}`} {
		if !strings.Contains(text, wanted) {
			t.Errorf("the document lacks %s", wanted)
		}
	}
}

// probe uses the page's controls, and leaves what it saw in the title.
const probe = `<script>
const count = selector => all(selector).length, seen = [count("details[open]") === 0, count("#bad") === 0];
byId("unfold").click();
seen.push(count("details[open]") === count("details"), count("mark") > 0);
byId("filter").value = "introduceComposition";
byId("filter").dispatchEvent(new Event("input"));
const shown = all("li").filter(step => step.checkVisibility());
seen.push(shown.length > 0, shown.every(step => step.dataset.rule.includes("introduceComposition")));
document.title = seen.join(" ");
</script>`

func TestHTMLWorksInABrowser(t *testing.T) {
	t.Parallel()
	page := output(t, "html", false, example(t, "doors.als"), hostile(t))
	if strings.Count(page, "</script>") != 1 || strings.Contains(page, "<i id") {
		t.Error("text from the model became markup")
	}
	file := save(t, "out.html", strings.Replace(page, "</main>", "</main>"+probe, 1))
	dom := call(t, file, "chromium", "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--disable-component-update",
		"--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir=profile", "--dump-dom", "file://"+file)
	if !strings.Contains(dom, "<title>true true true true true true</title>") {
		t.Errorf("the page does not behave: %s", dom[:min(len(dom), 500)])
	}
}

func TestEachJSONLineStandsAlone(t *testing.T) {
	repeated := input.Input{Path: filepath.Join(testenv.Root(t), "golden", "formats", "repeated.als")}
	for line := range strings.Lines(output(t, "json", true, example(t, "library.als"), repeated, hostile(t))) {
		var statement struct {
			Text        string
			Operators   int
			Definitions []struct{ Text string }
		}
		if err := json.Unmarshal([]byte(line), &statement); err != nil {
			t.Fatal(err)
		}
		text := ""
		for _, definition := range statement.Definitions {
			text += definition.Text + "\n"
		}
		m, err := input.Input{Text: text + statement.Text}.Load(ruleset.Default())
		if err != nil || m.Checks[0].Formula.Weight() != statement.Operators {
			t.Errorf("%s does not read back with %d operators: %v", statement.Text, statement.Operators, err)
		}
	}
}

func TestProversReadTheirFormats(t *testing.T) {
	t.Parallel()
	for format, command := range map[string][]string{
		"tptp":    {"eprover", "--auto", "--silent", "--cpu-limit=60"},
		"smtlib":  {"z3", "-T:60"},
		"prover9": {"prover9", "-t", "60", "-f"},
	} {
		t.Run(format, func(t *testing.T) {
			in := hostile(t)
			text, _ := os.ReadFile(in.Path)
			in.Path = save(t, "true.rl", strings.Replace(string(text), "=> x `end_of_list` x", "and x `end_of_list` x => x `end_of_list` x", 1))
			file := save(t, "problem", output(t, format, false, in))
			said := call(t, file, command[0], append(command[1:], "problem")...)
			if !strings.Contains(said, "SZS status Theorem") && !strings.HasPrefix(said, "unsat") && !strings.Contains(said, "THEOREM PROVED") {
				t.Errorf("no proof:\n%s", said)
			}
		})
	}
}
