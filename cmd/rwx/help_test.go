package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"rwx/internal/testenv"
)

const smallModel = "sig A { r: set A }\nfact { no r }\ncheck NoCycle { no iden & r }\n"

// filesOfExamples are those that the examples of --help name.
var filesOfExamples = map[string]string{
	"model.als":                     smallModel,
	"models/one.als":                smallModel,
	"mine.toml":                     "format = 1\n[rule.myRule]\nfrom = 'R~~~'\nto = 'R~'\n",
	".config/fish/completions/keep": "",
}

func TestEachCommandHasExamplesThatRun(t *testing.T) {
	t.Parallel()
	app := newApp(nil)
	runExamples(t, &cli.Command{Name: app.Name, Description: app.Description, Subcommands: app.Commands})
}

func runExamples(t *testing.T, command *cli.Command) {
	t.Run(command.Name, func(t *testing.T) {
		folder := t.TempDir()
		for name, text := range filesOfExamples {
			saveAs(t, filepath.Join(folder, name), text)
		}
		examples := examplesOf(command)
		if len(examples) == 0 {
			t.Error("there is no example")
		}
		for _, example := range examples {
			shell := exec.CommandContext(t.Context(), testenv.Program(t, "bash"), "-c", quicker(example))
			shell.Dir, shell.Env = folder, append(os.Environ(), "HOME="+folder, rulesVariable+"=")
			// Fork algebra needs a prover that may not be installed.
			if output, err := shell.CombinedOutput(); err != nil && (exitCodeOf(err) != 3 || !strings.Contains(example, "--encoding fa")) {
				t.Errorf("%s: %v\n%s", example, err, output)
			}
		}
		for _, sub := range command.Subcommands {
			runExamples(t, sub)
		}
	})
}

// examplesOf returns the commands under "Examples:", without the remarks beside them.
func examplesOf(command *cli.Command) (examples []string) {
	_, rest, _ := strings.Cut(command.Description, "Examples:\n")
	for line := range strings.Lines(rest) {
		if line, indented := strings.CutPrefix(line, "  "); indented {
			example, _, _ := strings.Cut(strings.TrimSpace(line), "  ")
			examples = append(examples, example)
		}
	}
	return examples
}

// quicker narrows the examples that would verify every rule, and keeps provers from many.
func quicker(example string) string {
	if slices.Contains([]string{"rwx rules verify", "rwx rules verify --no-provers"}, example) {
		return example + " notNot"
	} else if strings.HasPrefix(example, "rwx rules verify") {
		return example + " --no-provers"
	}
	return example
}
