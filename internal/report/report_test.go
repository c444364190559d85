package report

import (
	"bytes"
	"encoding/xml"
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/sebdah/goldie/v2"

	"rwx/internal/finder"
	"rwx/internal/prove"
	"rwx/internal/source"
	"rwx/internal/status"
)

const hostile = "</script><b>&\"\x1b[2J"

// sample has one item of each kind.
func sample() []prove.Item {
	file := &source.File{Name: "library.als", Text: "check Sums { sum b: Book | b.pages }\n"}
	counterexample := &finder.Counterexample{
		Signatures: []finder.Value{{Name: "Book", Tuples: [][]string{{"Book$0"}, {"Book$1"}}}},
		Fields:     []finder.Value{{Name: "sequel", Owner: "Book", Tuples: [][]string{{"Book$0", "Book$1"}}}},
		Witnesses:  []finder.Value{{Name: "b", Tuples: [][]string{{"Book$0"}}}},
	}
	unknown := prove.Result{Check: "Finite", Verdict: prove.Unknown, Reason: "no proof within 10s", Searched: 7, Advice: []string{"allow more time"}, Tried: []prove.Trial{
		{Attempt: "direct", Encoding: "rl", Prover: "e", Outcome: "out of time", Seconds: 2},
		{Attempt: "algebra", Encoding: "fa", Prover: "prover9", Outcome: "failed", Detail: "exit status 1"},
		{Attempt: "direct", Encoding: "rl", Prover: "z3", Outcome: "gave up"},
	}}
	var items []prove.Item
	for i, r := range []prove.Result{
		{Check: "NoCycle", Index: new(2), Verdict: prove.Proved, Prover: "e", Encoding: "rl", Facts: []string{"Acyclic"}, TestedOnly: []string{"myLemma"}},
		{Check: "Anything", Verdict: prove.Proved, Prover: "z3", Encoding: "rl", Vacuous: true, Facts: []string{}, Warnings: []string{"the model has no instance"}},
		{Check: "Promised", Verdict: prove.Proved, Prover: "prover9", Encoding: "fa", ExpectsCounterexample: true},
		{Check: "NoSequel", Verdict: prove.Refuted, Counterexample: counterexample, Kept: "evidence/library/NoSequel"},
		{Check: "Known", Verdict: prove.Refuted, Counterexample: counterexample, ExpectsCounterexample: true},
		unknown, unknown,
		{Check: "Sums", Verdict: prove.Unsupported, Reason: "library.als:1:14: a sum", Construct: source.Errorf(file.At(13), "unsupported: a sum")},
	} {
		r.File, r.Line, r.Seconds = file.Name, 10+i, 0.04
		items = append(items, prove.Item{File: r.File, Result: &r})
	}
	return append(items, prove.Item{File: "empty.als"}, prove.Item{File: "bad.als", Err: errors.New("bad.als:1:5: expected a name")})
}

// render runs on synctest's clock, on which a report takes no time.
func render(t *testing.T, format string, items ...prove.Item) (out, errOut []byte, code status.Code) {
	var stdout, stderr bytes.Buffer
	synctest.Test(t, func(t *testing.T) {
		r, err := New(format, &stdout, &stderr, false)
		for i := 0; i < len(items) && err == nil; i++ {
			err = r.Add(items[i])
		}
		if err != nil {
			t.Fatal(err)
		}
		code = status.Of(r.Finish())
	})
	return stdout.Bytes(), stderr.Bytes(), code
}

func TestEachFormat(t *testing.T) {
	for _, format := range Formats {
		out, errOut, _ := render(t, format, sample()...)
		goldie.New(t).Assert(t, format, out)
		if want := "library.als:11: warning: Anything: the model has no instance\n"; !bytes.HasPrefix(errOut, []byte(want)) || !bytes.HasSuffix(errOut, []byte("expected a name\n")) {
			t.Errorf("%s: standard error has %s", format, errOut)
		}
	}
}

func TestExitCodes(t *testing.T) {
	s := sample()
	proved, expected, unknown, unsupported, empty, bad := s[0], s[4], s[5], s[7], s[8], s[9]
	for want, items := range map[status.Code][]prove.Item{
		status.OK:        {proved, empty},
		status.Undecided: {unknown, unsupported, proved},
		status.Refuted:   {unknown, expected},
		status.BadInput:  {bad, expected},
		status.Internal:  {bad, {Err: &prove.Conflict{}}},
	} {
		if _, _, code := render(t, "json", items...); code != want {
			t.Errorf("got %d, want %d", code, want)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	item := prove.Item{File: hostile, Result: &prove.Result{File: hostile, Check: hostile, Verdict: prove.Unknown, Reason: hostile, Warnings: []string{hostile}}}
	for format, forbidden := range map[string]string{"text": "\x1b", "json": "\x1b", "junit": "<b>&", "html": "<b>&"} {
		out, errOut, _ := render(t, format, item, prove.Item{File: "other", Err: errors.New(hostile)})
		if bytes.Contains(out, []byte(forbidden)) || bytes.Contains(errOut, []byte("\x1b")) {
			t.Errorf("%s: got %q and %q", format, out, errOut)
		}
		if err := xml.Unmarshal(out, new(junitSuites)); format == "junit" && err != nil {
			t.Error(err)
		}
	}
}

func TestANameCannotPassForAVerdict(t *testing.T) {
	const forged = "x\nm.als:1: Safe: proved"
	out, _, _ := render(t, "text", prove.Item{File: forged, Result: &prove.Result{File: forged, Check: forged, Verdict: prove.Unknown}})
	if bytes.Count(out, []byte("\n")) != 1 {
		t.Errorf("got %q", out)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestFailedWriteIsAnError(t *testing.T) {
	for _, format := range Formats {
		r, _ := New(format, fullDisk{}, fullDisk{}, false)
		if err := errors.Join(r.Add(sample()[0]), r.Finish()); err == nil {
			t.Errorf("%s: no error", format)
		}
	}
}

func TestProgressMakesWayForResults(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var terminal strings.Builder
		p := Watch(&terminal, func() int { return 62 }, func() []prove.Activity {
			return []prove.Activity{{Check: "NoCycle", Elapsed: time.Second, Searched: 4, Provers: []string{"e", "z3"}}}
		})
		time.Sleep(redrawEvery + time.Millisecond)
		_ = p.Print(func() error { _, err := terminal.WriteString("result\n"); return err })
		p.Stop()
		const want = "NoCycle 1.0 s, no counterexample up to size 4, trying e and z\x1b[?7h" + eraseLine + "result\n"
		if !strings.HasSuffix(terminal.String(), want) {
			t.Errorf("got %q", terminal.String())
		}
	})
}
