package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"rwx/internal/report"
	"rwx/internal/ruleset"
	"rwx/internal/runner"
)

// completeWord is the first argument with which the scripts ask for the candidates after some words.
const completeWord = "__complete"

// Where rwx has no candidate, each script offers files.
var completionScripts = map[string]string{
	"bash": `_rwx() {
  local IFS=$'\n'
  COMPREPLY=($("$1" __complete "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null))
}
complete -o default -F _rwx rwx
`,
	"zsh": `#compdef rwx
_rwx() {
  local -a found=(${(f)"$($words[1] __complete "${(@)words[2,CURRENT]}" 2>/dev/null)"})
  if (( $#found )); then compadd -a found; else _files; fi
}
compdef _rwx rwx
`,
	"fish": `complete -c rwx -a '(rwx __complete (commandline -opc)[2..] (commandline -ct | string collect --allow-empty))'
`,
}

var shells = []string{"bash", "zsh", "fish"}

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print a script that completes commands, flags, rules and strategies",
		ArgsUsage: strings.Join(shells, "|"),
		Description: `Examples:
  source <(rwx completion bash)
  rwx completion fish > ~/.config/fish/completions/rwx.fish`,
		Action: func(c *cli.Context) error {
			script, known := completionScripts[c.Args().First()]
			if !known || c.NArg() != 1 {
				return badUsage(c, "name one shell: %s", strings.Join(shells, ", "))
			}
			fmt.Fprint(c.App.Writer, script)
			return nil
		},
	}
}

// complete returns the candidates for the last of the words.
func complete(app *cli.App, words []string) []string {
	command := &cli.Command{Subcommands: app.Commands, Flags: []cli.Flag{cli.VersionFlag}}
	typed, previous := words[len(words)-1], ""
	for _, word := range words[:len(words)-1] {
		if next := command.Command(word); next != nil {
			command = next
		}
		previous = word
	}
	candidates := valuesAfter(command.Name, previous)
	if strings.HasPrefix(typed, "-") {
		candidates = flagNames(command)
	} else if candidates == nil && (!strings.HasPrefix(previous, "-") || !valuedFlags(app.Commands)[strings.TrimLeft(previous, "-")]) {
		candidates = commandNames(command)
	}
	return slices.DeleteFunc(candidates, func(word string) bool { return !strings.HasPrefix(word, typed) })
}

func valuesAfter(command, word string) []string {
	var values []string
	switch word {
	case "--format":
		if command == "prove" {
			return slices.Clone(report.Formats)
		}
		return runner.Formats()
	case "--encoding":
		return []string{"fa", "rl"}
	case "completion":
		return slices.Clone(shells)
	case "--disable", "--trace-rule", "why":
		for _, rule := range ruleset.Default().Rules() {
			values = append(values, rule.Name)
		}
	case "--strategy", "--trace-strategy":
		for _, d := range ruleset.Default().Definitions() {
			if len(d.Params) == 0 {
				values = append(values, d.Name)
			}
		}
	}
	return values
}
