package source

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// Error is a fault at a place in a file.
type Error struct {
	Pos     Pos
	Message string
}

// Errorf returns an error at pos.
func Errorf(pos Pos, format string, args ...any) *Error {
	return &Error{Pos: pos, Message: fmt.Sprintf(format, args...)}
}

// Error returns the one line "file:line:col: message".
func (e *Error) Error() string {
	if where := e.Pos.String(); where != "" {
		return where + ": " + e.Message
	}
	return e.Message
}

// Detail returns Error, then the source line and a caret under the place. It has no final newline.
func (e *Error) Detail() string { return strings.Map(printable, e.Error()+e.excerpt()) }

// excerptRadius is how many characters of a long line are shown on each side of the caret.
const excerptRadius = 100

func (e *Error) excerpt() string {
	if e.Pos.File == nil {
		return ""
	}
	line := e.Pos.File.Line(e.Pos.Line)
	if line == "" {
		return ""
	}
	before, after := cutAfter(line, e.Pos.Column-1)
	if hidden, shown := cutAfter(before, utf8.RuneCountInString(before)-excerptRadius); hidden != "" {
		before = "…" + shown
	}
	if shown, hidden := cutAfter(after, excerptRadius); hidden != "" {
		after = shown + "…"
	}
	return "\n    " + before + after + "\n    " + blanksUnder(before) + "^"
}

// cutAfter splits a text after a number of characters. It copies nothing, since a line can be a whole large file.
func cutAfter(text string, characters int) (before, after string) {
	for at := range text {
		if characters--; characters < 0 {
			return text[:at], text[at:]
		}
	}
	return text, ""
}

// printable keeps a file's control characters away from the terminal.
func printable(char rune) rune {
	if char != '\t' && char != '\n' && unicode.IsControl(char) {
		return unicode.ReplacementChar
	}
	return char
}

// blanksUnder returns white space that a terminal shows as wide as text.
func blanksUnder(text string) string {
	var blanks strings.Builder
	for _, char := range text {
		switch kind := width.LookupRune(char).Kind(); {
		case char == '\t':
			blanks.WriteByte('\t')
		case unicode.Is(unicode.Mn, char):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			blanks.WriteString("  ")
		default:
			blanks.WriteByte(' ')
		}
	}
	return blanks.String()
}

// ErrorList collects errors; add to it with append.
type ErrorList []*Error

// Err returns nil for an empty list, and otherwise the list sorted by position, without repeats.
func (l ErrorList) Err() error {
	if len(l) == 0 {
		return nil
	}
	sorted := slices.Clone(l)
	slices.SortStableFunc(sorted, func(a, b *Error) int {
		return cmp.Or(
			cmp.Compare(a.Pos.fileName(), b.Pos.fileName()),
			cmp.Compare(a.Pos.Line, b.Pos.Line),
			cmp.Compare(a.Pos.Column, b.Pos.Column))
	})
	return slices.CompactFunc(sorted, func(a, b *Error) bool { return a.Error() == b.Error() })
}

// Error returns one line for each error.
func (l ErrorList) Error() string {
	lines := make([]string, len(l))
	for i, err := range l {
		lines[i] = err.Error()
	}
	return strings.Join(lines, "\n")
}

// Unwrap lets errors.As find the first error.
func (l ErrorList) Unwrap() []error {
	all := make([]error, len(l))
	for i, err := range l {
		all[i] = err
	}
	return all
}

// Detail returns the text of any error, with the source line and a caret under each *Error in it.
func Detail(err error) string {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		var lines, details []string
		for _, part := range joined.Unwrap() {
			lines, details = append(lines, part.Error()), append(details, Detail(part))
		}
		return strings.Replace(err.Error(), strings.Join(lines, "\n"), strings.Join(details, "\n"), 1)
	}
	if located, ok := err.(*Error); ok {
		return located.Detail()
	}
	if inner := errors.Unwrap(err); inner != nil {
		if prefix, ok := strings.CutSuffix(err.Error(), inner.Error()); ok {
			return strings.Map(printable, prefix) + Detail(inner)
		}
	}
	return strings.Map(printable, err.Error())
}
