package derive

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"rwx/engine"
)

// Stats sums the work on some files. The zero value is empty.
type Stats struct {
	Files, Statements int
	Before, After     int // operators
	counts            map[*engine.Rule]engine.Count
}

// Stats returns the work on the file.
func (f *File) Stats() Stats {
	stats := Stats{Files: 1, Statements: len(f.Statements)}
	for _, s := range f.Statements {
		stats.Before += s.Formula.Weight()
		stats.After += s.Result.Weight()
	}
	for _, run := range f.Translator.Runs() {
		for _, count := range run.Counts() {
			stats.count(count)
		}
	}
	return stats
}

func (s *Stats) count(more engine.Count) {
	if more.Attempts == 0 {
		return
	}
	if s.counts == nil {
		s.counts = map[*engine.Rule]engine.Count{}
	}
	sum := s.counts[more.Rule]
	s.counts[more.Rule] = engine.Count{Rule: more.Rule, Attempts: sum.Attempts + more.Attempts, Firings: sum.Firings + more.Firings, Time: sum.Time + more.Time}
}

// Add adds other work.
func (s *Stats) Add(other Stats) {
	s.Files += other.Files
	s.Statements += other.Statements
	s.Before += other.Before
	s.After += other.After
	for _, count := range other.counts {
		s.count(count)
	}
}

// Report returns a table of the rules that were tried, then the totals, then which of the reachable rules never fired.
func (s Stats) Report(reachable []*engine.Rule) string {
	var tried []engine.Count
	steps := 0
	for _, count := range s.counts {
		tried, steps = append(tried, count), steps+count.Firings
	}
	slices.SortFunc(tried, func(a, b engine.Count) int {
		return cmp.Or(b.Firings-a.Firings, b.Attempts-a.Attempts, cmp.Compare(a.Rule.Name, b.Rule.Name))
	})
	var out strings.Builder
	table := tabwriter.NewWriter(&out, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "firings\tattempts\tms\t  rule")
	for _, count := range tried {
		fmt.Fprintf(table, "%d\t%d\t%.3f\t  %s\n", count.Firings, count.Attempts, float64(count.Time)/float64(time.Millisecond), count.Rule.Name)
	}
	_ = table.Flush() // a strings.Builder cannot fail
	fmt.Fprintf(&out, "\n%s, %s, %s; %s in, %d out\n", Plural(s.Files, "file"), Plural(s.Statements, "statement"), Plural(steps, "step"), Plural(s.Before, "operator"), s.After)
	var idle []string
	for _, rule := range reachable {
		if s.counts[rule].Firings == 0 {
			idle = append(idle, rule.Name)
		}
	}
	if len(idle) > 0 {
		fmt.Fprintf(&out, "never fired (%d of the %d rules that the strategy reaches):\n%s", len(idle), len(reachable), fill(idle))
	}
	return out.String()
}

// Plural returns a number with its noun.
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// fill sets words in indented lines.
func fill(words []string) string {
	const width = 100
	var out strings.Builder
	line := " "
	for _, word := range words {
		if len(line)+len(word) >= width {
			out.WriteString(line + "\n")
			line = " "
		}
		line += " " + word
	}
	return out.String() + line + "\n"
}
