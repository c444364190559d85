package source

import (
	"fmt"
	"unicode"
)

// Lookalike names a character that word processors, PDFs and web pages put in pasted text,
// and says what was meant. For any other character the name is empty.
func Lookalike(char rune) (name, instead string) {
	switch {
	case char <= unicode.MaxASCII && char != '`':
		return "", ""
	case char == '\u00A0' || char == '\u202F':
		return "no-break space", "an ordinary space"
	case unicode.IsSpace(char):
		return "special space", "an ordinary space"
	case char == '“' || char == '”' || char == '„':
		return "curly quote", `"`
	case char == '‘' || char == '’':
		return "curly quote", "'"
	case char == '′' || char == '´' || char == '`':
		return "accent or prime sign", "'"
	case unicode.Is(unicode.Dash, char):
		return "dash", "-"
	case char == '→':
		return "arrow", "->"
	}
	return "", ""
}

// Pasted returns what to add to a message about an unexpected character, if it is a Lookalike or cannot be seen.
func Pasted(char rune) string {
	if name, instead := Lookalike(char); name != "" && char != '`' {
		return fmt.Sprintf("; write %s in place of this %s", instead, name)
	} else if unicode.Is(unicode.Cf, char) {
		return "; delete this invisible character"
	}
	return ""
}
