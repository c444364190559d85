package term

import (
	"fmt"
	"strings"

	"rwx/internal/lazy"
)

// EscapeLaTeX makes any text safe in LaTeX's text mode, with only the fonts that every pdflatex has.
func EscapeLaTeX(text string) string {
	var out strings.Builder
	for _, r := range text {
		switch {
		case strings.ContainsRune(`#%&_`, r):
			out.WriteString(`\` + string(r))
		case strings.ContainsRune("$\\^~<>|\"`{}", r):
			fmt.Fprintf(&out, `{\ttfamily\upshape\char%d}`, r)
		case r >= ' ' && r <= '~', r >= 'À' && r <= 'ÿ' && !strings.ContainsRune("ÐÞðþ×÷", r):
			out.WriteRune(r)
		default:
			fmt.Fprintf(&out, `{\tiny[%04X]}`, r)
		}
	}
	return out.String()
}

var numberedName = lazy.Regexp(`^([A-Za-z]+)([0-9]*)('*)$`)

func latexName(name string) string {
	parts := numberedName().FindStringSubmatch(name)
	if parts == nil {
		return `\textit{` + EscapeLaTeX(name) + `}`
	}
	stem, number, primes := parts[1], parts[2], parts[3]
	if len(stem) > 1 {
		stem = `\mathit{` + stem + `}`
	}
	if number != "" {
		stem += "_{" + number + "}"
	}
	return stem + primes
}

var (
	latexInvisible = lazy.Regexp(`\\(math[a-z]+|text[a-z]+|overline|overrightarrow|operatorname|ttfamily|upshape)|[{}^_ ]`)
	latexCommand   = lazy.Regexp(`\\([A-Za-z]+[0-9]*|.)`)
)

// latexWidth estimates how many characters' room a piece of mathematics takes.
func latexWidth(source string) int {
	if !strings.ContainsAny(source, `\{^_`) {
		return len(source)
	}
	visible := latexCommand().ReplaceAllStringFunc(latexInvisible().ReplaceAllString(source, ""), func(command string) string {
		if len(command) == 2 {
			return "x"
		}
		return "xx"
	})
	return len(visible)
}
