package verify

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"rwx/internal/source"
	"rwx/internal/status"
)

// Select keeps the items that a pattern names, by their name, table, file or kind. No pattern keeps all.
func Select(items []*Item, patterns []string) ([]*Item, error) {
	if len(patterns) == 0 {
		return items, nil
	}
	picked := map[*Item]bool{}
	for _, pattern := range patterns {
		var known []string
		found := false
		for _, item := range items {
			known = append(known, item.labels()...)
			if slices.ContainsFunc(item.labels(), func(label string) bool { return matches(pattern, label) }) {
				picked[item], found = true, true
			}
		}
		if !found {
			return nil, fmt.Errorf("no rule, table or file is called %q%s", pattern, source.Suggest(pattern, known))
		}
	}
	return slices.DeleteFunc(slices.Clone(items), func(item *Item) bool { return !picked[item] }), nil
}

func matches(pattern, label string) bool {
	matched, _ := path.Match(pattern, label) // a malformed pattern matches only itself
	return matched || pattern == label
}

func (item *Item) kind() string {
	if item.law != nil {
		return "law"
	}
	return item.Spec.Kind.String()
}

func (item *Item) labels() []string {
	labels := append([]string{item.Name, item.kind()}, item.Spec.Tables...)
	if file := item.Place().File; file != "" {
		labels = append(labels, file, filepath.Base(file))
	}
	return labels
}

// Report prints results.
type Report struct {
	Out            io.Writer
	JSON           bool // one line for each result, and no summary
	WithoutProvers bool
}

// Write prints each result as it comes. Its error is the exit code, unless printing fails or the context ends.
func (p Report) Write(ctx context.Context, results iter.Seq[Result]) error {
	code, counts := status.OK, map[Verdict]int{}
	for r := range results {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err := p.result(r); err != nil {
			return err
		}
		code = status.Worst(code, r.code())
		counts[r.Verdict]++
	}
	if !p.JSON {
		if _, err := fmt.Fprintln(p.Out, p.summary(counts)); err != nil {
			return err
		}
	}
	return code.Err()
}

func (p Report) result(r Result) error {
	if p.JSON {
		encoder := json.NewEncoder(p.Out)
		encoder.SetEscapeHTML(false)
		return encoder.Encode(r)
	}
	_, err := io.WriteString(p.Out, r.String())
	return err
}

func (p Report) summary(counts map[Verdict]int) string {
	var parts []string
	for _, verdict := range []Verdict{Proved, Tested, Refuted, Unchecked} {
		parts = append(parts, fmt.Sprintf("%d %s", counts[verdict], verdict))
	}
	summary := strings.Join(parts, ", ")
	if p.WithoutProvers && counts[Tested] > 0 {
		summary += "; no prover was asked"
	}
	return summary
}

// code is the exit code for one result. An argument stands in for a check that no program can make.
func (r Result) code() status.Code {
	switch {
	case r.Panic != nil:
		return status.Internal
	case r.Verdict == Refuted:
		return status.Refuted
	case r.Verdict == Unchecked && r.Argument == "":
		return status.Undecided
	}
	return status.OK
}

// String is a line for the verdict, and more for a counterexample or an argument that the verdict rests on.
func (r Result) String() string {
	var text strings.Builder
	notes := []string{r.Reason}
	switch r.Verdict {
	case Refuted:
		notes = []string{r.place()}
	case Proved, Tested:
		notes = []string{plural(r.Cases, "case"), r.Reason}
	}
	if r.Preserves != "" {
		notes = append(notes, "keeps only "+r.Preserves)
	}
	notes = slices.DeleteFunc(notes, func(note string) bool { return note == "" })
	fmt.Fprintln(&text, strings.TrimRight(fmt.Sprintf("%-9s %-34s %s", r.Verdict, r.title(), strings.Join(notes, "; ")), " "))
	switch {
	case r.Counterexample != nil:
		text.WriteString(r.Counterexample.String())
	case r.Verdict != Proved && r.Argument != "":
		fmt.Fprintf(&text, "%10sargument: %s\n", "", strings.Join(strings.Fields(r.Argument), " "))
	}
	return text.String()
}

func (r Result) title() string {
	if r.Kind == "axiom" || r.Kind == "lemma" {
		return r.Kind + " " + r.Name
	}
	return r.Name
}

func (r Result) place() string {
	if r.File == "" {
		return ""
	}
	return fmt.Sprintf("%s:%d", r.File, r.Line)
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
