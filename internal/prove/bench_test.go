package prove

import (
	"testing"

	"rwx/internal/input"
	"rwx/internal/prover"
	"rwx/internal/ruleset"
	"rwx/internal/testenv"
)

// BenchmarkStudents decides a sample of the students' submissions in one batch.
func BenchmarkStudents(b *testing.B) {
	var inputs []input.Input
	for i, row := range testenv.Table(b, "students.tsv") {
		if i%5 == 0 && row["truth"] != "open" {
			inputs = append(inputs, input.Input{Path: row["path"]})
		}
	}
	s := embeddedSession(b, Options{Timeout: referenceBudget})
	for b.Loop() {
		for item := range s.Run(b.Context(), inputs) {
			if item.Err != nil {
				b.Fatal(item.Err)
			}
		}
	}
	b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N*len(inputs)), "ms/check")
}

// embeddedSession has the schedule and the provers that `rwx prove` has.
func embeddedSession(t testing.TB, o Options) *Session {
	t.Helper()
	var err error
	if o.Catalog, err = prover.Load(); err != nil {
		t.Fatal(err)
	}
	o.Rules, o.Jobs = &ruleset.Rules{Set: ruleset.Default(), Files: ruleset.Embedded()}, 2
	s, err := New(o)
	if err != nil {
		t.Fatal(err)
	}
	return s
}
