package render

import (
	_ "embed"
	"strings"
	"sync"
	"unicode"

	"rwx/internal/lazy"
	"rwx/term"
)

// mathematicsNames lists the commands that only set type.
//
//go:embed mathematics.txt
var mathematicsNames string

// ownPrefix starts the commands of the preamble, and those that a user defines for a notation.
const ownPrefix = `\rwx`

var (
	setsType = sync.OnceValue(func() map[string]bool {
		commands := map[string]bool{}
		for name := range strings.FieldsSeq(mathematicsNames) {
			commands[`\`+name] = true
		}
		return commands
	})
	// TeX reads ^^5c as a backslash, even inside the name of a command.
	carets  = lazy.Regexp(`\^\^+`)
	command = lazy.Regexp(`\\(?:(?:begin|end)\{(?:array|cases|[pbvBV]?matrix|smallmatrix)\}|[A-Za-z]+|.)`)
)

// onlyMathematics turns every other command into text, so that a rule file's notation cannot make TeX read a
// file or run a program. It takes a finished line, since two notations side by side could spell one command.
func onlyMathematics(line string) string {
	return command().ReplaceAllStringFunc(carets().ReplaceAllString(line, "^"), func(found string) string {
		isSign := len(found) == 2 && !unicode.IsLetter(rune(found[1]))
		if isSign || setsType()[found] || strings.HasSuffix(found, "}") || strings.HasPrefix(found, ownPrefix) {
			return found
		}
		return `\texttt{` + term.EscapeLaTeX(found) + `}`
	})
}
