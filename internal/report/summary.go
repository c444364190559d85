package report

import (
	"fmt"
	"strings"

	"rwx/internal/prove"
)

// summary is all the items of a run, by file.
type summary struct {
	Files   []*fileSummary
	Total   tally
	Seconds float64
}

type fileSummary struct {
	Name  string
	Items []prove.Item
	tally
}

type tally struct {
	Proved, Refuted, Unknown, Unsupported, Errors int

	Vacuous    int // among the proved
	Surprising int // among the proved: `expect 1` promised a counterexample
	Expected   int // among the refuted
	Seconds    float64
}

func (s *summary) add(item prove.Item) {
	if len(s.Files) == 0 || s.Files[len(s.Files)-1].Name != item.File {
		s.Files = append(s.Files, &fileSummary{Name: item.File})
	}
	file := s.Files[len(s.Files)-1]
	file.Items = append(file.Items, item)
	file.count(item)
	s.Total.count(item)
}

func (t *tally) count(item prove.Item) {
	t.Errors += oneIf(item.Err != nil)
	r := item.Result
	if r == nil {
		return
	}
	t.Seconds += r.Seconds
	t.Proved += oneIf(r.Verdict == prove.Proved)
	t.Refuted += oneIf(r.Verdict == prove.Refuted)
	t.Unknown += oneIf(r.Verdict == prove.Unknown)
	t.Unsupported += oneIf(r.Verdict == prove.Unsupported)
	t.Vacuous += oneIf(r.Vacuous)
	t.Surprising += oneIf(r.Verdict == prove.Proved && r.ExpectsCounterexample)
	t.Expected += oneIf(r.Verdict == prove.Refuted && r.ExpectsCounterexample)
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// Checks counts the results.
func (t tally) Checks() int { return t.Proved + t.Refuted + t.Unknown + t.Unsupported }

// Sentence says what the tally counts: "3 checks: 2 proved, 1 refuted (1 expected)".
func (t tally) Sentence() string {
	parts := counted(
		count{t.Proved, "proved" + aside(count{t.Vacuous, "vacuously"}, count{t.Surprising, "against `expect 1`"})},
		count{t.Refuted, "refuted" + aside(count{t.Expected, "expected"})},
		count{t.Unknown, "unknown"}, count{t.Unsupported, "unsupported"})
	sentence := prove.Plural(t.Checks(), "check")
	if parts != "" {
		sentence += ": " + parts
	}
	if t.Errors > 0 {
		sentence += "; " + prove.Plural(t.Errors, "error")
	}
	return sentence
}

type count struct {
	number int
	what   string
}

func counted(counts ...count) string {
	var parts []string
	for _, c := range counts {
		if c.number > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", c.number, c.what))
		}
	}
	return strings.Join(parts, ", ")
}

func aside(counts ...count) string {
	if parts := counted(counts...); parts != "" {
		return " (" + parts + ")"
	}
	return ""
}
