package report

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"rwx/internal/prove"
	"rwx/internal/source"
)

type junit struct{}

type junitCounts struct {
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
	Skipped  int    `xml:"skipped,attr"`
	Time     string `xml:"time,attr"`
}

type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	Name    string   `xml:"name,attr"`
	junitCounts
	Suites []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name string `xml:"name,attr"`
	junitCounts
	Cases []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string     `xml:"name,attr"`
	Class   string     `xml:"classname,attr"`
	File    string     `xml:"file,attr"`
	Line    int        `xml:"line,attr,omitempty"`
	Time    string     `xml:"time,attr"`
	Failure *junitNote `xml:"failure"`
	Error   *junitNote `xml:"error"`
	Skipped *junitNote `xml:"skipped"`
	Output  string     `xml:"system-out,omitempty"`
}

type junitNote struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

func (junit) add(io.Writer, prove.Item) error { return nil }

func (junit) finish(w io.Writer, s *summary) error {
	all := junitSuites{Name: "rwx prove", junitCounts: countsOf(s.Total, s.Seconds)}
	for _, file := range s.Files {
		all.Suites = append(all.Suites, suiteOf(file))
	}
	document, err := xml.MarshalIndent(all, "", "  ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, document)
	}
	return err
}

func countsOf(t tally, seconds float64) junitCounts {
	return junitCounts{t.Checks() + t.Errors, t.Refuted - t.Expected + t.Surprising, t.Errors, t.Unknown + t.Unsupported, junitTime(seconds)}
}

func junitTime(seconds float64) string { return fmt.Sprintf("%.3f", seconds) }

func suiteOf(file *fileSummary) junitSuite {
	suite := junitSuite{Name: file.Name, junitCounts: countsOf(file.tally, file.Seconds)}
	// CI servers merge cases of one name.
	seen := map[string]int{}
	add := func(c junitCase) {
		if seen[c.Name]++; seen[c.Name] > 1 {
			c.Name = fmt.Sprintf("%s (%d)", c.Name, seen[c.Name])
		}
		c.Class, c.File = file.Name, file.Name
		suite.Cases = append(suite.Cases, c)
	}
	for _, item := range file.Items {
		if item.Result != nil {
			add(caseOf(item.Result))
		}
		if item.Err != nil {
			message, _, _ := strings.Cut(item.Err.Error(), "\n")
			add(junitCase{Name: "(file)", Time: junitTime(0), Error: &junitNote{message, source.Detail(item.Err)}})
		}
	}
	return suite
}

func caseOf(r *prove.Result) junitCase {
	c := junitCase{Name: r.Check, Line: r.Line, Time: junitTime(r.Seconds)}
	note := &junitNote{headline(r), strings.Join(append(evidence(r), r.Warnings...), "\n")}
	switch {
	case r.Verdict == prove.Unknown || r.Verdict == prove.Unsupported:
		note.Message += ": " + r.Reason
		c.Skipped = note
	case (r.Verdict == prove.Refuted) != r.ExpectsCounterexample:
		c.Failure = note
	default:
		c.Output = strings.TrimSpace(fmt.Sprintf("%s (%s)\n%s", note.Message, credit(r), note.Text))
	}
	return c
}
