package tomlfile

import (
	"slices"
	"strings"
)

// separator joins the parts of a key; no part holds it.
const separator = "\x00"

// place holds the byte offsets of a key and of the two ends of its value.
type place struct{ key, value, end int }

// scanner walks TOML that the library has parsed, so it need not check anything.
type scanner struct {
	text   string
	at     int
	places map[string]place
}

func locate(text string) map[string]place {
	s := &scanner{text: text, places: map[string]place{}}
	var table []string
	for s.skipBlanks(); s.at < len(text); s.skipBlanks() {
		if start := s.at; s.peek() == '[' {
			s.skip("[")
			table = s.key()
			s.skip("]")
			s.record(table, place{start, start, s.at})
		} else {
			s.pair(table)
		}
	}
	return s.places
}

func splitKey(key string) []string { return (&scanner{text: key}).key() }

func (s *scanner) peek() byte {
	if s.at >= len(s.text) {
		return 0
	}
	return s.text[s.at]
}

func (s *scanner) skip(characters string) {
	for s.at < len(s.text) && strings.IndexByte(characters, s.peek()) >= 0 {
		s.at++
	}
}

func (s *scanner) skipTo(characters string) {
	for s.at < len(s.text) && strings.IndexByte(characters, s.peek()) < 0 {
		s.at++
	}
}

func (s *scanner) skipBlanks() {
	for s.skip(" \t\n,"); s.peek() == '#'; s.skip(" \t\n,") {
		s.skipTo("\n")
	}
}

// record keeps the first place of a key, and of each table that it implies.
func (s *scanner) record(key []string, at place) {
	for length := len(key); length > 0; length-- {
		joined := strings.Join(key[:length], separator)
		if _, known := s.places[joined]; !known {
			s.places[joined] = at
		}
	}
}

func (s *scanner) key() []string {
	var parts []string
	for more := true; more; {
		s.skip(" \t")
		start := s.at
		if s.peek() == '"' || s.peek() == '\'' {
			s.quoted()
		} else {
			s.skipTo(" \t.=]")
		}
		parts = append(parts, strings.Trim(s.text[start:s.at], `"'`))
		s.skip(" \t")
		more = s.peek() == '.'
		s.skip(".")
	}
	return parts
}

func (s *scanner) pair(table []string) {
	start := s.at
	key := slices.Concat(table, s.key())
	s.skip("= \t")
	value := s.at
	s.value(key)
	if joined := strings.Join(key, separator); s.places[joined].key > start {
		delete(s.places, joined)
	}
	s.record(key, place{start, value, s.at})
}

func (s *scanner) value(key []string) {
	switch opening := s.peek(); opening {
	case '"', '\'':
		s.quoted()
	case '[', '{':
		s.at++
		for s.skipBlanks(); s.at < len(s.text) && s.peek() != ']' && s.peek() != '}'; s.skipBlanks() {
			if opening == '{' {
				s.pair(key)
			} else {
				s.value(key)
			}
		}
		s.at = min(s.at+1, len(s.text))
	default:
		s.at = min(s.at+1, len(s.text))
		s.skipTo(",]}#\n")
	}
}

func (s *scanner) quoted() {
	quote := s.text[s.at : s.at+1]
	closing := quote
	if strings.HasPrefix(s.text[s.at:], strings.Repeat(quote, 3)) {
		closing = strings.Repeat(quote, 3)
	}
	for s.at += len(closing); s.at < len(s.text) && !strings.HasPrefix(s.text[s.at:], closing); s.at++ {
		if s.peek() == '\\' && quote == `"` {
			s.at++
		}
	}
	s.at = min(s.at, len(s.text))
	s.skip(quote)
}
