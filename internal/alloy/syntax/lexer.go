package syntax

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"rwx/internal/source"
)

// A token's kind is one of these, or else the main spelling of its keyword or symbol.
const (
	kindName    = "<name>"
	kindNumber  = "<number>"
	kindString  = "<string>"
	kindEnd     = "<end>"
	kindIllegal = "<illegal>"
)

const maxTokens = 1_000_000

type token struct {
	kind       string
	start, end int
}

// lexer stops at the first illegal token, which the parser reports only if it gets that far.
type lexer struct {
	text    string
	offset  int
	problem string
}

func (l *lexer) tokens() []token {
	tokens := make([]token, 0, min(len(l.text)/4, 1<<16)+1)
	for {
		l.skipBlanks()
		start := l.offset
		kind := l.scan()
		if len(tokens) == maxTokens && kind != kindEnd {
			// The parser gets this token alone, so that it does not first build a tree of all the others.
			return []token{{l.illegal("the file has more than the limit of %d names and symbols", maxTokens), start, l.offset}}
		}
		tokens = append(tokens, token{kind, start, l.offset})
		if kind == kindEnd || kind == kindIllegal {
			return tokens
		}
	}
}

func (l *lexer) illegal(format string, args ...any) string {
	l.problem = fmt.Sprintf(format, args...)
	return kindIllegal
}

func (l *lexer) skipBlanks() {
	for l.offset < len(l.text) {
		rest := l.text[l.offset:]
		switch {
		case strings.IndexByte(" \t\n\f\r", rest[0]) >= 0:
			l.offset++
		case strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "--"):
			line, _, _ := strings.Cut(rest, "\n")
			l.offset += len(line)
		case strings.HasPrefix(rest, "/*") && blockCommentLength(rest) > 0:
			l.offset += blockCommentLength(rest)
		default:
			return
		}
	}
}

// blockCommentLength is 0 for an unclosed comment. As in the Analyzer, /**/ opens a comment
// if a later */ can close it.
func blockCommentLength(text string) int {
	for _, opener := range []string{"/**", "/*"} {
		if inside, ok := strings.CutPrefix(text, opener); ok {
			if end := strings.Index(inside, "*/"); end >= 0 {
				return len(opener) + end + len("*/")
			}
		}
	}
	return 0
}

func (l *lexer) scan() string {
	rest := l.text[l.offset:]
	char, _ := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
		return kindEnd
	case strings.HasPrefix(rest, "/*"):
		return l.illegal("this comment is never closed with */")
	case char == '"':
		return l.scanString()
	case '0' <= char && char <= '9':
		return l.scanNumber()
	case startsName(char):
		if word := l.scanWord(); isKeyword(word) {
			return word
		}
		return kindName
	}
	for size := min(3, len(rest)); size > 0; size-- {
		if kind := symbolKind(rest[:size]); kind != "" {
			l.offset += size
			return kind
		}
	}
	return l.illegal("%s", describeStray(char))
}

func startsName(char rune) bool {
	return unicode.IsLetter(char) || char == '_' || char == '$' ||
		char >= utf8.RuneSelf && unicode.In(char, unicode.Nl, unicode.Sc, unicode.Pc)
}

const mongolianVowelSeparator = '\u180E'

func continuesName(char rune) bool {
	return startsName(char) || unicode.IsDigit(char) || char == '"' ||
		char >= utf8.RuneSelf && unicode.In(char, unicode.Mn, unicode.Mc, unicode.Join_Control, unicode.Bidi_Control) || char == mongolianVowelSeparator
}

func (l *lexer) scanWord() string {
	rest := l.text[l.offset:]
	word := rest[:len(rest)-len(strings.TrimLeftFunc(rest, continuesName))]
	l.offset += len(word)
	return word
}

func (l *lexer) scanNumber() string {
	word := l.scanWord()
	_, err := numberValue(word)
	switch {
	case err == nil:
		return kindNumber
	case strings.Trim(word, "0123456789") == "":
		return l.illegal("this number is too large: Alloy's numbers have 32 bits")
	}
	return l.illegal("a name cannot start with a digit")
}

func numberValue(word string) (int, error) {
	base := 10
	if digits, ok := strings.CutPrefix(word, "0x"); ok {
		word, base = strings.ReplaceAll(digits, "_", ""), 16
	} else if digits, ok := strings.CutPrefix(word, "0b"); ok {
		word, base = strings.ReplaceAll(digits, "_", ""), 2
	}
	value, err := strconv.ParseInt(word, base, 32)
	return int(value), err
}

func (l *lexer) scanString() string {
	start := l.offset
	for l.offset++; l.offset < len(l.text) && l.text[l.offset] != '\n'; l.offset++ {
		switch l.text[l.offset] {
		case '\\':
			l.offset++
			if l.offset == len(l.text) || strings.IndexByte(`\n"`, l.text[l.offset]) < 0 {
				return l.illegal(`the only escapes in a string are \\, \n and \"`)
			}
		case '"':
			l.offset++
			if l.offset-start == len(`""`) {
				return l.illegal("a string cannot be empty")
			}
			if l.scanWord() != "" {
				return l.illegal("a name cannot follow a string without a space")
			}
			return kindString
		}
	}
	return l.illegal(`this string has no closing " on its line`)
}

func stringValue(literal string) string {
	return strings.NewReplacer(`\\`, `\`, `\n`, "\n", `\"`, `"`).Replace(literal[1 : len(literal)-1])
}

func isKeyword(word string) bool {
	switch word {
	case "abstract", "after", "all", "always", "and", "as", "assert", "before", "but", "check", "disj",
		"else", "enum", "eventually", "exactly", "expect", "extends", "fact", "for", "fun", "historically",
		"iden", "iff", "implies", "in", "Int", "int", "let", "lone", "module", "no", "none", "not", "once",
		"one", "open", "or", "pred", "private", "releases", "run", "seq", "set", "sig", "since", "some",
		"steps", "String", "sum", "this", "triggered", "univ", "until", "var":
		return true
	}
	return false
}

func symbolKind(text string) string {
	switch text {
	case "#", "&", "(", ")", "*", "++", "+", ",", "->", "-", ".", "/", ":>", ":", "<=", "<:", "<<", "<", "=",
		">>>", ">>", ">=", ">", "@", "[", "]", "^", "{", "|", "}", "~", ";", "'":
		return text
	case "!":
		return "not"
	case "&&":
		return "and"
	case "||":
		return "or"
	case "=>":
		return "implies"
	case "<=>":
		return "iff"
	case "=<":
		return "<="
	case "::":
		return "."
	case "‘", "’":
		return "'"
	}
	return ""
}

func describeStray(char rune) string {
	switch name, instead := source.Lookalike(char); {
	case name != "":
		return fmt.Sprintf("unexpected %s (%U); write %s in its place", name, char, instead)
	case !unicode.IsGraphic(char):
		return fmt.Sprintf("unexpected invisible character (%U); delete it", char)
	}
	return fmt.Sprintf("unexpected character %c (%U)", char, char)
}
