package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"rwx/internal/prove"
)

const green, red, yellow, faint = "32", "31", "33", "2"

var verdictColours = map[prove.Verdict]string{prove.Proved: green, prove.Refuted: red, prove.Unknown: yellow, prove.Unsupported: yellow}

type text struct {
	colour  bool
	advised map[string]bool
}

// withNewAdvice returns the result without the advice that the reader has had already.
func (t text) withNewAdvice(r prove.Result) *prove.Result {
	r.Advice = slices.DeleteFunc(slices.Clone(r.Advice), func(advice string) bool { return t.advised[advice] })
	for _, advice := range r.Advice {
		t.advised[advice] = true
	}
	return &r
}

func (t text) paint(colour, words string) string {
	if !t.colour {
		return words
	}
	return "\x1b[" + colour + "m" + words + "\x1b[0m"
}

func (t text) add(w io.Writer, item prove.Item) error {
	var b strings.Builder
	if r := item.Result; r != nil {
		colour := verdictColours[r.Verdict]
		if r.Vacuous {
			colour = yellow
		}
		fmt.Fprintf(&b, "%s: %s %s\n", oneLine(place(r)+": "+r.Check), t.paint(colour, headline(r)), t.paint(faint, "("+credit(r)+")"))
		for _, line := range evidence(t.withNewAdvice(*r)) {
			b.WriteString(strings.TrimRight("    "+harmless(line), " ") + "\n")
		}
	} else if item.Err == nil {
		b.WriteString(oneLine(noAssertion(item.File)) + "\n")
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// finish sums up, unless there is only one thing to sum.
func (t text) finish(w io.Writer, s *summary) error {
	if s.Total.Checks() == 0 || s.Total.Checks()+s.Total.Errors == 1 {
		return nil
	}
	var b strings.Builder
	if len(s.Files) > 1 {
		b.WriteString("\nproved  refuted  unknown  unsupported  errors  seconds  file\n")
		for _, f := range s.Files {
			fmt.Fprintf(&b, "%6d  %7d  %7d  %11d  %6d  %7.2f  %s\n", f.Proved, f.Refuted, f.Unknown, f.Unsupported, f.Errors, f.Seconds, oneLine(f.Name))
		}
	}
	fmt.Fprintf(&b, "\n%s, in %.2f s\n", s.Total.Sentence(), s.Seconds)
	_, err := io.WriteString(w, b.String())
	return err
}
