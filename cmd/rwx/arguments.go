package main

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/urfave/cli/v2"

	"rwx/internal/source"
)

// flagsFirst puts the command's name first, then the flags, then the files,
// because the flag parser stops at the first argument that is not a flag.
func flagsFirst(app *cli.App, args []string) ([]string, error) {
	command := &cli.Command{Subcommands: app.Commands, Flags: []cli.Flag{cli.VersionFlag}}
	path, valued := []string{app.Name}, valuedFlags(app.Commands)
	var flags, names, operands []string
	for rest := args[1:]; len(rest) > 0; rest = rest[1:] {
		arg := rest[0]
		switch {
		case arg == "--":
			operands, rest = append(operands, rest[1:]...), rest[:1]
		case len(arg) > 1 && arg[0] == '-':
			written, _, hasValue := strings.Cut(arg, "=")
			flags, names = append(flags, arg), append(names, written)
			if !hasValue && valued[strings.TrimLeft(written, "-")] {
				if rest = rest[1:]; len(rest) == 0 {
					return nil, usageError(path, "the flag %s needs a value", arg)
				}
				flags = append(flags, rest[0])
			}
		case isPastedFlag(arg, valued):
			return nil, usageError(path, "%s starts with a typographic dash; write a flag with - or --", arg)
		case arg == "help" && len(command.Subcommands) > 0:
			flags = append(flags, "--help")
		case len(command.Subcommands) > 0:
			next := command.Command(arg)
			if next == nil {
				return nil, usageError(path, "unknown command %q%s", arg, source.Suggest(arg, commandNames(command)))
			}
			command, path = next, append(path, arg)
		default:
			operands = append(operands, arg)
		}
	}
	known := flagNames(command)
	for _, name := range names {
		if !slices.Contains(known, dashed(strings.TrimLeft(name, "-"))) {
			return nil, usageError(path, "unknown flag %s%s", name, source.Suggest(name, known))
		}
	}
	if len(operands) == 0 || slices.Contains(flags, "--help") || slices.Contains(flags, "-h") {
		return slices.Concat(path, flags), nil
	}
	return slices.Concat(path, flags, []string{"--"}, operands), nil
}

// isPastedFlag reports whether an argument is a flag whose hyphens a word processor has made a dash.
func isPastedFlag(arg string, flags map[string]bool) bool {
	written, _, _ := strings.Cut(arg, "=")
	name := strings.TrimLeftFunc(written, func(char rune) bool { return unicode.Is(unicode.Dash, char) })
	_, known := flags[name]
	return known && name != written
}

func usageError(path []string, format string, args ...any) error {
	command := strings.Join(path, " ")
	return fmt.Errorf("%s: %s\nSee '%s --help'.", command, fmt.Sprintf(format, args...), command) //nolint:staticcheck // the last line that the user reads
}

// badUsage returns the error for a command that was called wrongly.
func badUsage(c *cli.Context, format string, args ...any) error {
	return usageError([]string{c.Command.HelpName}, format, args...)
}

// valuedFlags tells which flags of any command take a value, since a flag may come before its command.
func valuedFlags(commands []*cli.Command) map[string]bool {
	valued := map[string]bool{}
	var visit func([]*cli.Command)
	visit = func(commands []*cli.Command) {
		for _, command := range commands {
			for _, flag := range command.Flags {
				for _, name := range flag.Names() {
					valued[name] = takesValue(flag)
				}
			}
			visit(command.Subcommands)
		}
	}
	visit(commands)
	return valued
}

func takesValue(flag cli.Flag) bool {
	described, ok := flag.(cli.DocGenerationFlag)
	return ok && described.TakesValue()
}

func commandNames(parent *cli.Command) []string {
	var names []string
	for _, command := range parent.VisibleCommands() {
		names = append(names, command.Name)
	}
	return names
}

func flagNames(command *cli.Command) []string {
	var names []string
	for _, flag := range append(slices.Clone(command.Flags), cli.HelpFlag) {
		for _, name := range flag.Names() {
			names = append(names, dashed(name))
		}
	}
	return names
}

func dashed(name string) string {
	if len(name) == 1 {
		return "-" + name
	}
	return "--" + name
}
