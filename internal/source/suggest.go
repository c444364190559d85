package source

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// longestSuggested bounds the quadratic cost of comparing two names.
const longestSuggested = 200

// Suggest returns `; did you mean "x"?` for the known name nearest to name, or "" if none is near.
// The order of known does not matter.
func Suggest(name string, known []string) string {
	length := utf8.RuneCountInString(name)
	if length > longestSuggested {
		return ""
	}
	tolerance := min((length+1)/3, 3)
	best, bestDistance := "", tolerance+1
	for _, candidate := range known {
		if candidate == name || utf8.RuneCountInString(candidate) > length+tolerance {
			continue
		}
		distance := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate))
		if distance == 2 && sameLetters(name, candidate) {
			distance = 1
		}
		if distance < bestDistance || distance == bestDistance && candidate < best {
			best, bestDistance = candidate, distance
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", best)
}

// sameLetters tells two swapped letters, which are one slip, from two wrong ones.
func sameLetters(a, b string) bool {
	return slices.Equal(slices.Sorted(slices.Values([]rune(a))), slices.Sorted(slices.Values([]rune(b))))
}
