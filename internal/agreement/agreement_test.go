package agreement

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"rwx/engine"
	"rwx/internal/alloy"
	"rwx/internal/generate"
	"rwx/internal/model"
	"rwx/internal/ruleset"
	"rwx/internal/source"
	"rwx/internal/testenv"
	"rwx/term"
)

var (
	models    = flag.Uint64("models", 16, "how many models to generate")
	firstSeed = flag.Uint64("seed", 0, "the seed of the first generated model")
	every     = flag.Int("every", 100, "take every so many files of the corpus")
	perFile   = flag.Duration("budget", time.Second, "the time for one file of the corpus")
)

const steps = 500_000

var routes = []Route{{"toRL"}, {"translate"}, {"translatePlain"}, {"translate", "pointwise"}, {lassoStrategy}}

func load(t *testing.T, set *engine.Set, file *source.File) *model.Model {
	t.Helper()
	m, err := alloy.Load(file, term.NewStore(set.Signature()))
	if err != nil {
		t.Fatal(source.Detail(err))
	}
	return m
}

func trialsFor(ctx context.Context, m *model.Model, random *rand.Rand, sizes ...int) []Trial {
	var trials []Trial
	for _, size := range sizes {
		in, conforms := generate.Instance(ctx, m, random, size)
		perturbed := generate.Perturbed(m, in, random)
		trials = append(trials, Trial{in, conforms}, Trial{perturbed, generate.Conforms(ctx, m, perturbed)})
	}
	return trials
}

func TestGeneratedModels(t *testing.T) {
	checker := NewChecker(ruleset.Default(), steps, routes...)
	for seed := *firstSeed; seed < *firstSeed+*models; seed++ {
		random := rand.New(rand.NewPCG(seed, 0))
		text := generate.Model(random, generate.Options{HigherOrder: seed%2 == 1, Integers: seed%8 == 6, Temporal: seed%8 == 4})
		m := load(t, checker.Set, &source.File{Name: fmt.Sprintf("seed%d.als", seed), Text: text})
		for _, fault := range checker.Check(t.Context(), m, trialsFor(t.Context(), m, random, 1, 2, 2, 3, 3, 3)) {
			t.Errorf("%v\n%s", fault, text)
		}
	}
	t.Logf("\n%s", checker.Tally)
	for _, route := range routes {
		for _, role := range []string{"declaration", "fact", "goal"} {
			if counts := checker.Agreed[fmt.Sprintf("%s, %s", route, role)]; counts[0] == 0 || counts[1] == 0 {
				t.Errorf("%s, %s: %d false and %d true", route, role, counts[0], counts[1])
			}
		}
	}
}

func TestCorpus(t *testing.T) {
	checker, seen := NewChecker(ruleset.Default(), steps, routes...), map[string]bool{}
	for _, table := range []string{"traps.tsv", "students.tsv", "models.tsv"} {
		for _, row := range testenv.Table(t, table) {
			if seen[row["path"]] {
				continue
			}
			if seen[row["path"]] = true; len(seen)%*every == 0 {
				checkFile(t, checker, row["path"])
			}
		}
	}
	t.Logf("%d of %d files\n%s", len(seen) / *every, len(seen), checker.Tally)
	if len(checker.Agreed) == 0 {
		t.Skip("nothing was compared within the budget")
	}
}

func checkFile(t *testing.T, checker *Checker, path string) {
	file, err := source.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	m := load(t, checker.Set, file)
	ctx, cancel := context.WithTimeout(t.Context(), *perFile)
	defer cancel()
	for _, fault := range checker.Check(ctx, m, trialsFor(ctx, m, rand.New(rand.NewPCG(*firstSeed, 0)), 1, 2, 2, 3)) {
		t.Error(fault)
	}
	if ctx.Err() != nil {
		t.Logf("%s was cut short", path)
	}
}

func TestAWrongRuleIsCaught(t *testing.T) {
	for _, test := range []struct {
		from, to, model string
		blamed          bool
	}{
		{"u elem univ", "true", "sig A {} check { A = univ - Int }", true},
		{"(u, v) elem *X", "(u, v) elem ^X or u id v", "sig A { r: set A } check { *r in univ -> univ }", true},
		{"u elem X ++ Y", "u elem X + Y", "sig A { r, s: set A } check { r in r ++ s }", true},
		{"all x with D | some s with E | p", "some s with E | all x with D | p", "sig A {} fact { all x: A | some s: set A | s = x }", false},
	} {
		rule := fmt.Sprintf("format = 1\n[rule.wrong]\nfrom = %q\nto = %q\n", test.from, test.to)
		set, err := engine.Load(append(ruleset.Embedded(), engine.File{Name: "wrong.toml", Data: []byte(rule), Layer: 1}),
			engine.LoadOptions{Foreign: ruleset.Foreign})
		if err != nil {
			t.Fatal(err)
		}
		m := load(t, set, &source.File{Name: "small.als", Text: test.model})
		trials := trialsFor(t.Context(), m, rand.New(rand.NewPCG(1, 0)), 2, 2, 3, 3, 3)
		faults := NewChecker(set, steps, Route{"topdown(many(wrong | alloy))", "toRL"}).Check(t.Context(), m, trials)
		if report := fmt.Sprint(faults); !strings.Contains(report, "after translation") || test.blamed && !strings.Contains(report, "rule wrong:") {
			t.Errorf("%s ~> %s: %v", test.from, test.to, faults)
		}
	}
}

func TestTenVariablesDeep(t *testing.T) {
	formula := "x9 in x0.*(r - x4 -> x7) and x2 -> x5 in x8.t"
	for i := 9; i > 0; i-- {
		formula = fmt.Sprintf("%s x%d: x%d.r | %s", []string{"all", "some"}[i%2], i, i-1, formula)
	}
	checker := NewChecker(ruleset.Default(), steps, Route{"translatePlain"})
	m := load(t, checker.Set, &source.File{Name: "deep.als", Text: "sig A { r: set A, t: A -> A } check { all x0: A | " + formula + " }"})
	if faults := checker.Check(t.Context(), m, trialsFor(t.Context(), m, rand.New(rand.NewPCG(1, 0)), 1, 1, 2, 2, 3, 3, 4, 4)); faults != nil {
		t.Error(faults)
	}
	if counts := checker.Agreed["translatePlain, goal"]; counts[0] == 0 || counts[1] == 0 || len(checker.Skipped) > 0 {
		t.Errorf("\n%s", checker.Tally)
	}
}
