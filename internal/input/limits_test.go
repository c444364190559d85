package input

import (
	"fmt"
	"strings"
	"testing"

	"rwx/internal/ruleset"
)

// numbered writes a text n times, with # counting from 1 and @ from 0.
func numbered(n int, text string) string {
	var all strings.Builder
	for i := range n {
		all.WriteString(strings.ReplaceAll(strings.ReplaceAll(text, "#", fmt.Sprint(i+1)), "@", fmt.Sprint(i)))
	}
	return all.String()
}

func TestLimitsAreNamed(t *testing.T) {
	const permuted = "$#(a,b,c,d,e,f,g,h) := $@(b,a,c,d,e,f,g,h) <=> $@(b,c,d,e,f,g,h,a)\n"
	for _, c := range []struct{ text, want string }{
		{strings.Repeat("\n", 16<<20+1), "limit of 16 MiB"},
		{strings.Repeat("true\n", maxParagraphs+1), "500001:1: the file has more than the limit of 500000 statements"},
		{strings.Repeat("(", 1_000_001), "limit of 1000000 names and symbols"},
		{strings.Repeat("(", 5001), "nesting passes the limit of 5000"},
		{"R" + strings.Repeat("~", 50_001), "limit of 50000 levels"},
		{"$0 := R\n" + numbered(60, "$# := $@"+strings.Repeat("~", 1000)+"\n"), "limit of 50000 levels"},
		{"true" + numbered(5000, " and x@ R x#"), "more variables than the limit of 5000"},
		{"$0(a,b,c,d,e,f,g,h) := (a,b,c,d) R (e,f,g,h)\n" + numbered(100, permuted), "limit of 1000000 term cells"},
	} {
		if _, err := (Input{Text: c.text}).Load(ruleset.Default()); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.30q: got %.200v, want %s", c.text, err, c.want)
		}
	}
}

func TestALongChainIsOneLevel(t *testing.T) {
	for _, link := range []struct{ first, next, operator string }{{"R", " ; R", "compose"}, {"true", " and true", "and"}} {
		const links = 60_000
		m, err := Input{Text: link.first + strings.Repeat(link.next, links)}.Load(ruleset.Default())
		if err != nil {
			t.Fatal(err)
		}
		sort := m.Checks[0].Formula.Sort()
		operand, err := m.Store.Read(link.first, sort)
		if err != nil {
			t.Fatal(err)
		}
		short, want := link.first, operand
		for range 2100 {
			short, want = short+link.next, m.Store.Apply(link.operator, want, operand)
		}
		if got, err := m.Store.Read(short, sort); got != want {
			t.Errorf("a chain of %s reads as another term than is built from its operands: %v", link.operator, err)
		}
	}
}
