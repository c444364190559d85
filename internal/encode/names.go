package encode

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// longestName keeps names within the buffers of older provers.
const longestName = 48

// names hands out identifiers, each once.
type names struct {
	taken map[string]bool
	last  map[string]int
}

func (n *names) unique(wanted, separator string) string {
	if n.taken == nil {
		n.taken, n.last = map[string]bool{}, map[string]int{}
	}
	name := wanted
	for n.taken[name] {
		n.last[wanted]++
		name = wanted + separator + strconv.Itoa(n.last[wanted]+1)
	}
	n.taken[name] = true
	return name
}

// words returns the runs of ASCII letters and digits in a text, accents dropped, joined by the separator.
func words(text, separator string) string {
	unaccented := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFD.String(text))
	joined := strings.Join(strings.FieldsFunc(unaccented, func(r rune) bool {
		return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r)
	}), separator)
	return joined[:min(len(joined), longestName)]
}

// identifier starts with a prefix of ours, so that it is never a keyword or a variable.
func identifier(prefix, text string) string { return prefix + "_" + words(text, "_") }

func variableName(text string) string {
	name := words(text, "")
	if name == "" || unicode.IsDigit(rune(name[0])) {
		return "X" + name
	}
	return strings.ToUpper(name[:1]) + name[1:]
}
