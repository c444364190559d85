package term

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"rwx/internal/source"
)

// SyntaxError is a fault at a byte offset of the text that was read.
type SyntaxError struct {
	Offset  int
	Message string
}

func (e *SyntaxError) Error() string { return e.Message }

func errorAt(offset int, format string, args ...any) *SyntaxError {
	return &SyntaxError{offset, fmt.Sprintf(format, args...)}
}

type tokenKind uint8

const (
	endToken tokenKind = iota
	wordToken
	nameToken
	definedToken // $1
	numberToken
	textToken
)

const (
	noRank  = -1
	maxRank = 1000
)

type token struct {
	kind        tokenKind
	quoted      bool
	text        string
	value       int // of a number, or the rank of a name
	offset, end int
}

func (t token) is(word string) bool { return t.kind == wordToken && t.text == word }

func (t token) String() string {
	if t.kind == endToken {
		return "the end"
	}
	return strconv.Quote(t.text)
}

func startsName(r rune) bool { return unicode.IsLetter(r) || r == '_' }

func continuesName(r rune) bool {
	return startsName(r) || unicode.IsDigit(r) || unicode.IsMark(r) || r == '\'' || r == '"' || r == '$'
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

// span returns the length of the longest prefix whose characters all pass the test.
func span(text string, test func(rune) bool) int {
	return len(text) - len(strings.TrimLeftFunc(text, test))
}

func (s *Signature) tokenise(tokens []token, text string) ([]token, *SyntaxError) {
	for at := 0; ; {
		at += span(text[at:], unicode.IsSpace)
		if strings.HasPrefix(text[at:], "--") {
			at += span(text[at:], func(r rune) bool { return r != '\n' })
			continue
		}
		if at == len(text) {
			return append(tokens, token{offset: at, end: at}), nil
		}
		next, length, problem := s.scan(text[at:])
		if len(tokens) == maxTokens {
			problem = fmt.Sprintf("this term has more than the limit of %d names and symbols", maxTokens)
		}
		if problem != "" {
			return nil, &SyntaxError{at, problem}
		}
		next.offset, next.end = at, at+length
		tokens = append(tokens, next)
		at += length
	}
}

// scan reads the token that opens the text.
func (s *Signature) scan(text string) (next token, length int, problem string) {
	first, _ := utf8.DecodeRuneInString(text)
	switch {
	case startsName(first):
		length = span(text, continuesName)
		if s.words[text[:length]] {
			return token{kind: wordToken, text: text[:length]}, length, ""
		}
		return withRank(token{kind: nameToken, text: text[:length]}, text, length)
	case first == '`':
		return scanQuotedName(text)
	case first == '$':
		length = 1 + span(text[1:], continuesName)
		return token{kind: definedToken, text: text[:length]}, length, ""
	case isDigit(first):
		length = span(text, isDigit)
		value, err := strconv.Atoi(text[:length])
		if err != nil {
			return next, 0, "this number is too large"
		}
		return token{kind: numberToken, text: text[:length], value: value}, length, ""
	case first == '"':
		quoted, err := strconv.QuotedPrefix(text)
		if err != nil {
			return next, 0, "this string has no closing quote, or a bad escape"
		}
		content, _ := strconv.Unquote(quoted)
		return token{kind: textToken, text: content}, len(quoted), ""
	}
	for length = min(s.longest, len(text)); length > 0; length-- {
		if s.words[text[:length]] {
			return token{kind: wordToken, text: text[:length]}, length, ""
		}
	}
	if first == '-' {
		return token{kind: wordToken, text: "-"}, 1, ""
	}
	return next, 0, fmt.Sprintf("no operator is written with %q (%U)%s", first, first, source.Pasted(first))
}

// scanQuotedName reads `a name`, in which a doubled backquote stands for one.
func scanQuotedName(text string) (token, int, string) {
	for at := 1; at < len(text) && text[at] != '\n'; at++ {
		if text[at] != '`' {
			continue
		}
		if !strings.HasPrefix(text[at:], "``") {
			name := strings.ReplaceAll(text[1:at], "``", "`")
			return withRank(token{kind: nameToken, text: name, quoted: true}, text, at+1)
		}
		at++
	}
	return token{}, 0, "this name has no closing backquote"
}

func withRank(name token, text string, length int) (token, int, string) {
	name.value = noRank
	if !strings.HasPrefix(text[length:], "@") {
		return name, length, ""
	}
	end := length + 1 + span(text[length+1:], isDigit)
	rank, err := strconv.Atoi(text[length+1 : end])
	if err != nil || rank > maxRank {
		return name, 0, fmt.Sprintf("a rank from 0 to %d must follow @", maxRank)
	}
	name.value = rank
	return name, end, ""
}
