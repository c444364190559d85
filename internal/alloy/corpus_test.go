package alloy_test

import (
	"errors"
	"strconv"
	"testing"

	"rwx/internal/alloy"
	"rwx/internal/model"
	"rwx/internal/source"
	"rwx/internal/testenv"
	"rwx/term"
)

func loadPath(t testing.TB, path string) (*model.Model, error) {
	t.Helper()
	file, err := source.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return alloy.Load(file, newStore())
}

func TestCorpusLoadsWithItsChecks(t *testing.T) {
	for _, table := range []string{"models.tsv", "students.tsv", "temporal.tsv", "traps.tsv"} {
		models := map[string]*model.Model{}
		for _, row := range testenv.Table(t, table) {
			if _, seen := models[row["path"]]; !seen {
				loaded, err := loadPath(t, row["path"])
				if models[row["path"]] = loaded; err != nil {
					t.Error(source.Detail(err))
					continue
				}
				requireClosedAndLocated(t, loaded)
			}
			if loaded := models[row["path"]]; loaded != nil && labelAt(loaded, row["index"]) != row["check"] {
				t.Errorf("%s: check %s is %q, want %q", row["file"], row["index"], labelAt(loaded, row["index"]), row["check"])
			}
		}
	}
}

func labelAt(m *model.Model, index string) string {
	for _, check := range m.Checks {
		if strconv.Itoa(check.Index) == index {
			return check.Label
		}
	}
	return ""
}

func formulas(m *model.Model) []*term.Term {
	var all []*term.Term
	for _, statements := range [][]model.Statement{m.Declarations, m.Facts} {
		for _, statement := range statements {
			all = append(all, statement.Formula)
		}
	}
	for _, check := range m.Checks {
		all = append(all, check.Formula)
	}
	return all
}

func requireClosedAndLocated(t testing.TB, m *model.Model) {
	t.Helper()
	for _, formula := range formulas(m) {
		if len(formula.Free()) > 0 || formula.Sort() != "formula" {
			t.Errorf("%s: not a closed formula: %s", m.File, formula)
		}
	}
	term.Walk(func(part *term.Term) bool {
		if part.Op() != nil && part.Op() != term.List && m.Positions[part].File == nil {
			t.Errorf("%s: %s has no position", m.File, part)
		}
		return true
	}, formulas(m)...)
}

func TestRejectedModelsFailOnTheAnalyzersLine(t *testing.T) {
	for _, row := range testenv.Table(t, "rejected.tsv") {
		_, err := loadPath(t, row["path"])
		if first, ok := errors.AsType[*source.Error](err); !ok || strconv.Itoa(first.Pos.Line) != row["line"] {
			t.Errorf("%s: got %v, want line %s: %s", row["file"], err, row["line"], row["message"])
		}
	}
}
