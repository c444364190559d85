package tomlfile

import (
	"bytes"
	"iter"
	"slices"
	"strings"
	"sync"

	"github.com/BurntSushi/toml"

	"rwx/internal/source"
)

// Section is a table of a file that is known to be valid, so that it can be decoded by itself, and only if it is needed.
type Section struct {
	Kind, Name string // of the heading [kind.name]; empty for what stands before the first
	Text       string // heading included
}

// Sections cuts a file before each line that starts with "[". No value of the file may have such a line.
func Sections(text string) iter.Seq[Section] {
	return func(yield func(Section) bool) {
		for text != "" {
			end := strings.Index(text, "\n[") + 1
			if end == 0 {
				end = len(text)
			}
			section := Section{Text: text[:end]}
			if text[0] == '[' {
				section.Kind, section.Name, _ = strings.Cut(text[1:strings.IndexByte(text, ']')], ".")
				section.Name = strings.Trim(section.Name, `"`)
			}
			if text = text[end:]; !yield(section) {
				return
			}
		}
	}
}

// value returns what follows the equals sign on the line that sets a key.
func (s Section) value(key string) string {
	for rest, found := s.Text, true; found; {
		if _, rest, found = strings.Cut(rest, "\n"+key); found {
			if value, sets := strings.CutPrefix(strings.TrimLeft(rest, " "), "="); sets {
				value, _, _ = strings.Cut(value, "\n")
				return strings.TrimSpace(value)
			}
		}
	}
	return ""
}

// Names returns the plain strings on the line that sets a key, without decoding the section.
func (s Section) Names(key string) (names []string) {
	quoted := false
	for piece := range strings.SplitSeq(s.value(key), `"`) {
		if quoted {
			names = append(names, piece)
		}
		quoted = !quoted
	}
	return names
}

// DecodeBody fills a struct from the keys under the section's heading. It may leave out those that are not needed.
func DecodeBody[T any](s Section, target *T, notNeeded ...string) error {
	_, body, _ := strings.Cut(s.Text, "\n")
	if len(notNeeded) > 0 && toml.Unmarshal(appendNeeded(make([]byte, 0, len(body)), body, notNeeded), target) == nil {
		return nil
	}
	_, err := toml.Decode(body, target)
	return err
}

// appendNeeded leaves out the lines of comments and of some keys.
func appendNeeded(kept []byte, text string, notNeeded []string) []byte {
	// Inside a string of several lines, a line could only look like one of those.
	if hasLongString(text) {
		return append(kept, text...)
	}
	for line := range strings.Lines(text) {
		if isNeeded(line, notNeeded) {
			kept = append(kept, line...)
		}
	}
	return kept
}

func isNeeded(line string, notNeeded []string) bool {
	return line[0] != '#' && !slices.Contains(notNeeded, line[:max(strings.IndexAny(line, " .="), 0)])
}

// SimpleStrings gives each needed key to set, without decoding the section. It reports whether set took them all, and
// each was one line with a string that has no escape.
func (s Section) SimpleStrings(set func(key, value string) bool, notNeeded ...string) bool {
	_, body, _ := strings.Cut(s.Text, "\n")
	if hasLongString(body) {
		return false
	}
	for line := range strings.Lines(body) {
		if line == "\n" || !isNeeded(line, notNeeded) {
			continue
		}
		key, value, _ := strings.Cut(line, "=")
		if text, simple := unquoted(strings.TrimSpace(value)); !simple || !set(strings.TrimSpace(key), text) {
			return false
		}
	}
	return true
}

func unquoted(value string) (text string, simple bool) {
	if len(value) < 2 {
		return "", false
	}
	quote, text := value[0], value[1:len(value)-1]
	return text, strings.IndexByte(value[1:], quote) == len(text) && (quote == '\'' || quote == '"' && !strings.Contains(text, `\`))
}

func hasLongString(text string) bool {
	return strings.Contains(text, `"""`) || strings.Contains(text, "'''")
}

// DecodeSome is Decode for the sections that the filter keeps of a valid file. Positions refer to the whole file.
func DecodeSome[T any](file *source.File, target *T, keep func(Section) bool) (*File, error) {
	var kept []byte
	for section := range Sections(file.Text) {
		if keep(section) {
			kept = appendNeeded(kept, section.Text, nil)
		}
	}
	f := newFile(file)
	var err error
	f.meta, err = toml.NewDecoder(bytes.NewReader(kept)).Decode(target)
	return f, err
}

func newFile(file *source.File) *File {
	return &File{Source: file, offsets: sync.OnceValue(func() map[string]place { return locate(file.Text) })}
}
