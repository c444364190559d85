package engine

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"rwx/internal/source"
	"rwx/term"
)

// leadingWord returns the letters, digits, underscores and extra characters that open a text, unless a digit comes first.
func leadingWord(text, extra string) string {
	if first, _ := utf8.DecodeRuneInString(text); first != '_' && !unicode.IsLetter(first) {
		return ""
	}
	inside := func(r rune) bool {
		return r == '_' || unicode.IsLetter(r) || unicode.IsNumber(r) || strings.ContainsRune(extra, r)
	}
	return text[:len(text)-len(strings.TrimLeftFunc(text, inside))]
}

func wordSpans(text string) [][2]int {
	var spans [][2]int
	for at := 0; at < len(text); {
		length := len(leadingWord(text[at:], ""))
		if length > 0 {
			spans = append(spans, [2]int{at, at + length})
		}
		at += max(length, 1)
	}
	return spans
}

func wordsOf(text string) []string {
	var words []string
	for _, span := range wordSpans(text) {
		words = append(words, text[span[0]:span[1]])
	}
	return words
}

func isParamName(name string) bool {
	return name != "" && leadingWord(name, "") == name && !strings.ContainsFunc(name, func(r rune) bool { return r == '_' || r > unicode.MaxASCII })
}

// splitAssignment takes "name = expression" apart. The name is empty if the text has another form.
func splitAssignment(text string) (name string, nameAt, valueAt int) {
	left, right, found := strings.Cut(text, "=")
	if name = strings.TrimSpace(left); !found || leadingWord(name, "") != name || strings.HasPrefix(right, "=") {
		return "", 0, 0
	}
	return name, strings.Index(left, name), len(left) + 1
}

func wordOffset(text, wanted string) int {
	for _, span := range wordSpans(text) {
		if text[span[0]:span[1]] == wanted {
			return span[0]
		}
	}
	return 0
}

// notationWords returns the words that operators are written with.
func (s *Set) notationWords() []string {
	words := map[string]bool{}
	for _, op := range s.signature.Operators() {
		for _, w := range wordsOf(op.Notation.Text) {
			if !slices.ContainsFunc(op.Params, func(p term.Param) bool { return p.Name == w }) {
				words[w] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(words))
}

// suggestOperator looks for a misspelt operator among the last words up to a syntax error.
func (s *Set) suggestOperator(text string, offset int) string {
	known := s.notationWords()
	for _, span := range slices.Backward(wordSpans(text)) {
		name := text[span[0]:span[1]]
		if span[0] > offset || len(name) < 3 || slices.Contains(known, name) {
			continue
		}
		if hint := source.Suggest(name, known); hint != "" {
			return "; " + name + " is no operator" + hint
		}
	}
	return ""
}
