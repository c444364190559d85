package alloy_test

import (
	"fmt"
	"strings"
	"testing"

	"rwx/term"
)

func TestEachTwoOfManyVarSignaturesAreKeptApartOnce(t *testing.T) {
	const count = 41
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, "var sig S%d {}\n", i)
	}
	names := func(t *term.Term) (found []string) {
		term.Walk(func(part *term.Term) bool {
			if part.Kind() == term.Symbol {
				found = append(found, part.Name())
			}
			return true
		}, t)
		return found
	}
	pairs, stated, mentions := map[[2]string]bool{}, 0, 0
	for _, declaration := range mustLoad(t, text.String()).Declarations {
		if f := declaration.Formula; f.Is("always") && f.Arg(0).Is("all") {
			from, to := names(f.Arg(0).Arg(1)), names(f.Arg(0).Arg(2))
			stated, mentions = stated+len(from)*len(to), mentions+len(from)+len(to)
			for _, a := range from {
				for _, b := range to {
					pairs[[2]string{a, b}] = true
				}
			}
		}
	}
	if want := count * (count - 1); len(pairs) != want || stated != want || mentions > want/3 {
		t.Errorf("%d moves are ruled out, %d times, with %d mentions", len(pairs), stated, mentions)
	}
}
