package render_test

import (
	"bytes"
	"flag"
	"path/filepath"
	"slices"
	"testing"

	"rwx/engine"
	"rwx/internal/derive"
	"rwx/internal/input"
	"rwx/internal/render"
	"rwx/internal/ruleset"
	"rwx/internal/source"
	"rwx/internal/testenv"
)

var every = flag.Int("every", 25, "read back every Nth file of the corpus")

var mainStrategies = []string{"id", "toRL", "translate", "translatePlain", "translate ; pointwise"}

func TestTextReadsBackAfterEveryStrategy(t *testing.T) {
	strategies := slices.Clone(mainStrategies)
	for _, d := range ruleset.Default().Definitions() {
		if len(d.Params) == 0 {
			strategies = append(strategies, "try("+d.Name+")", "toRL ; try("+d.Name+")")
		}
	}
	for _, name := range []string{"models/constructs.als", "formats/repeated.als"} {
		for _, strategy := range strategies {
			readsBack(t, filepath.Join(testenv.Root(t), "golden", name), strategy)
		}
	}
}

func TestTextOfTheCorpusReadsBack(t *testing.T) {
	var paths []string
	for _, table := range []string{"models.tsv", "traps.tsv", "students.tsv"} {
		for _, row := range testenv.Table(t, table) {
			paths = append(paths, row["path"])
		}
	}
	slices.Sort(paths)
	for i, path := range slices.Compact(paths) {
		for j, strategy := range mainStrategies {
			if (i+j)%*every == 0 {
				readsBack(t, path, strategy)
			}
		}
	}
}

func readsBack(t *testing.T, path, strategyText string) {
	t.Helper()
	set := ruleset.Default()
	m, err := input.Input{Path: path}.Load(set)
	if err != nil {
		t.Fatal(err)
	}
	strategy, err := set.Strategy(strategyText)
	if err != nil {
		t.Fatal(err)
	}
	file := derive.Rewrite(t.Context(), set, strategy, m, m.Checks, engine.Options{MaxSteps: 50_000})
	var text bytes.Buffer
	render.Formats[0].File(&text, file, render.Options{})
	back, err := input.Input{Text: text.String()}.Load(set)
	if err != nil {
		t.Errorf("%s after %s: %s", path, strategyText, source.Detail(err))
		return
	}
	written, read := slices.DeleteFunc(file.Statements, func(s derive.Statement) bool { return s.Fatal }), derive.Statements(back, back.Checks)
	if len(read) != len(written) {
		t.Fatalf("%s after %s: %d statements read back as %d", path, strategyText, len(written), len(read))
	}
	for i, s := range written {
		if got := read[i]; got.Role != s.Role || got.Label != s.Label || !m.Store.Equal(m.Store.Import(got.Formula), s.Result) {
			t.Errorf("%s after %s: %s\n%s\nreads back as %s\n%s", path, strategyText, s.Label, s.Result, got.Label, got.Formula)
		}
	}
}
