package eval_test

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"rwx/internal/eval"
	"rwx/internal/generate"
	"rwx/internal/instance"
	"rwx/internal/model"
	"rwx/internal/source"
	"rwx/internal/testenv"
)

// BenchmarkRecheck evaluates every statement of the five longest corpus models in an instance of about 30 atoms.
func BenchmarkRecheck(b *testing.B) {
	var files []*source.File
	for _, row := range testenv.Table(b, "models.tsv") {
		file, err := source.Read(row["path"])
		if err != nil {
			b.Fatal(err)
		}
		files = append(files, file)
	}
	slices.SortStableFunc(files, func(x, y *source.File) int { return len(y.Text) - len(x.Text) })
	for _, file := range slices.CompactFunc(files, func(x, y *source.File) bool { return x.Name == y.Name })[:5] {
		b.Run(filepath.Base(file.Name), func(b *testing.B) {
			m := loadFile(b, file)
			in := instanceOfAtLeast(b, m, 30)
			for b.Loop() {
				recheck(b, m, in)
			}
			b.ReportMetric(float64(len(in.Atoms)), "atoms")
			b.ReportMetric(float64(recheck(b, m, in)), "unanswered")
		})
	}
}

func instanceOfAtLeast(b *testing.B, m *model.Model, atoms int) *instance.Instance {
	random := rand.New(rand.NewPCG(1, 0))
	for size := 2; ; size++ {
		if in, _ := generate.Instance(b.Context(), m, random, size); len(in.Atoms) >= atoms || size == atoms {
			return in
		}
	}
}

func recheck(b *testing.B, m *model.Model, in *instance.Instance) (unanswered int) {
	statements := slices.Concat(m.Declarations, m.Facts)
	for _, check := range m.Checks {
		statements = append(statements, check.Statement)
	}
	e := eval.NewAlloy(in, eval.Options{})
	for _, s := range statements {
		if _, err := e.Holds(b.Context(), s.Formula); err != nil {
			unanswered++
		}
	}
	return unanswered
}
