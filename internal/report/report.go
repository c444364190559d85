// Package report writes the results of `rwx prove` for people and for programs.
package report

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"time"

	"rwx/internal/prove"
	"rwx/internal/source"
	"rwx/internal/status"
)

// Formats lists the formats, the default first.
var Formats = []string{"text", "json", "junit", "html"}

// format writes results to standard output.
type format interface {
	// add writes an item, if the format can before the end.
	add(w io.Writer, item prove.Item) error
	finish(w io.Writer, s *summary) error
}

// Report takes the items of one run in order.
type Report struct {
	out, errOut io.Writer
	format      format
	text        bool
	summary     summary
	begun       time.Time
	code        status.Code
}

// New returns a report. Faults and warnings go to errOut, whatever the format.
func New(name string, out, errOut io.Writer, colour bool) (*Report, error) {
	formats := map[string]format{"text": text{colour, map[string]bool{}}, "json": jsonLines{}, "junit": junit{}, "html": page{}}
	if formats[name] == nil {
		return nil, fmt.Errorf("unknown format %q; the formats are %s", name, strings.Join(Formats, ", "))
	}
	return &Report{out: out, errOut: errOut, format: formats[name], text: name == "text", begun: time.Now()}, nil
}

// Add reports an item. Its error is that of writing to standard output.
func (r *Report) Add(item prove.Item) error {
	r.summary.add(item)
	r.code = status.Worst(r.code, item.Code())
	if err := r.format.add(r.out, item); err != nil {
		return err
	}
	if item.Result != nil {
		for _, warning := range item.Result.Warnings {
			r.remark(fmt.Sprintf("%s: warning: %s: %s", place(item.Result), item.Result.Check, warning))
		}
	}
	if item.Err != nil {
		r.remark(source.Detail(item.Err))
	} else if item.Result == nil && !r.text {
		r.remark(noAssertion(item.File))
	}
	return nil
}

// remark ignores errors: there is nowhere left to report them.
func (r *Report) remark(message string) { _, _ = fmt.Fprintln(r.errOut, harmless(message)) }

// Finish ends the report, and returns the run's exit code as an error, or the error of writing.
func (r *Report) Finish() error {
	r.summary.Seconds = time.Since(r.begun).Seconds()
	if err := r.format.finish(r.out, &r.summary); err != nil {
		return err
	}
	return r.code.Err()
}

type jsonLines struct{}

func (jsonLines) add(w io.Writer, item prove.Item) error {
	if item.Result == nil {
		return nil
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(item.Result)
}

func (jsonLines) finish(io.Writer, *summary) error { return nil }
