package tomlfile

import (
	"strings"
	"unicode/utf8"

	"github.com/BurntSushi/toml"

	"rwx/internal/source"
)

// The limits on one file. The library has none: it recurses for each bracket, and copies a key for each of its parts.
const (
	maxNesting = 32 // of brackets, and of the parts of one key
	maxEntries = 500_000
)

// checkLimits looks only at punctuation, since the text may not be TOML at all.
func checkLimits(file *source.File) *source.Error {
	s := &scanner{text: file.Text}
	brackets, dots, entries := 0, 0, 0
	for s.skipTo(`"'#[]{}.=,`); s.at < len(s.text); s.skipTo("\"'#[]{}.=,\n") {
		switch s.peek() {
		case '"', '\'':
			s.quoted()
			continue
		case '#':
			s.skipTo("\n")
			continue
		case '[', '{':
			brackets, entries = brackets+1, entries+1
		case ']', '}':
			brackets = max(brackets-1, 0)
		case '.':
			dots++
		case '=', ',':
			dots, entries = 0, entries+1
		default:
			dots = 0
		}
		if max(brackets, dots) > maxNesting {
			return source.Errorf(file.At(s.at), "tables and lists are nested deeper than the limit of %d", maxNesting)
		} else if entries > maxEntries {
			return source.Errorf(file.At(s.at), "the file has more than the limit of %d tables, keys and list items", maxEntries)
		}
		s.at++
	}
	return nil
}

// syntaxError names a pasted character, which the library shows as it is or as one of its bytes.
func (f *File) syntaxError(fault toml.ParseError) *source.Error {
	text := f.Source.Text
	start := min(fault.Position.Start, len(text))
	s := &scanner{text: text, at: strings.LastIndexByte(text[:start], '\n') + 1}
	for s.at < len(text) && s.peek() != '#' && s.peek() != '\n' {
		if s.peek() == '"' || s.peek() == '\'' {
			s.quoted()
		} else if char, size := utf8.DecodeRuneInString(text[s.at:]); source.Pasted(char) != "" {
			return source.Errorf(f.Source.At(s.at), "unexpected %q (%U)%s", char, char, source.Pasted(char))
		} else {
			s.at += size
		}
	}
	return source.Errorf(f.Source.At(start), "%s", fault.Message)
}
