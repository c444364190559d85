package prove

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"rwx/engine"
	"rwx/internal/input"
	"rwx/internal/prover"
	"rwx/internal/ruleset"
	"rwx/internal/status"
	"rwx/internal/testenv"
)

const (
	// patience is a timeout that a check with a verdict never reaches.
	patience = time.Minute

	family = `sig Person { parent: lone Person, likes: set Person }
fact NoSelfParent { no p: Person | p in p.parent }
fact Vain { all p: Person | p in p.likes }
`
	holds = family + "check Irreflexive { no iden & parent }\n"
	fails = family + "check Orphans { no parent }\n"
)

// mocks defines provers that misbehave, and one that calls everything proved.
const mocks = `format = 1
[prover]
crash    = { program = "sh", args = ["-c", "exit 9"], input = "tptp", proved = "yes" }
hang     = { program = "sh", args = ["-c", "sleep 600"], input = "tptp", proved = "yes" }
flood    = { program = "sh", args = ["-c", "yes nonsense"], input = "tptp", proved = "yes" }
shrug    = { program = "sh", args = ["-c", "echo no"], input = "tptp", proved = "yes", gaveUp = "no" }
credulous = { program = "sh", args = ["-c", "echo yes"], input = "tptp", proved = "yes" }
`

// oneAttempt replaces the embedded schedule, so that the tests do not depend on how it is tuned.
const oneAttempt = `format = 1
[attempt.only]
order    = 1
encoding = "rl"
provers  = ["e", "z3"]
seconds  = 0.01
prepare  = "toSequents"
open     = "openGoal"
laws     = "unfolding"
finish   = "toFirstOrder"
`

func write(t testing.TB, dir, name, text string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
		t.Fatal(err)
	}
	return path
}

// newSession fills in what the options leave out. Its schedule is oneAttempt.
func newSession(t *testing.T, o Options) *Session {
	t.Helper()
	testenv.Program(t, "sh")
	var err error
	if o.Catalog, err = prover.Load(write(t, t.TempDir(), "mocks.toml", mocks)); err != nil {
		t.Fatal(err)
	}
	o.Rules = &ruleset.Rules{Set: ruleset.Default(), Files: []engine.File{{Name: "schedule.toml", Data: []byte(oneAttempt)}}}
	o.Timeout, o.Jobs = cmp.Or(o.Timeout, patience), cmp.Or(o.Jobs, 2)
	s, err := New(o)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func runAll(t *testing.T, o Options, models ...string) []Item {
	t.Helper()
	var inputs []input.Input
	for _, text := range models {
		inputs = append(inputs, input.Input{Path: write(t, t.TempDir(), "model.als", text)})
	}
	return slices.Collect(newSession(t, o).Run(t.Context(), inputs))
}

func decide(t *testing.T, o Options, model string, want Verdict) *Result {
	t.Helper()
	items := runAll(t, o, model)
	if len(items) != 1 || items[0].Err != nil {
		t.Fatalf("got %+v", items)
	}
	if result := items[0].Result; result.Verdict != want {
		t.Fatalf("got %+v, want %s", result, want)
	}
	return items[0].Result
}

func withE(t *testing.T) Options {
	t.Helper()
	testenv.Program(t, "eprover")
	return Options{Provers: []string{"e"}}
}

func TestProofNamesItsFacts(t *testing.T) {
	r := decide(t, withE(t), holds, Proved)
	if !slices.Equal(r.Facts, []string{"NoSelfParent"}) || r.Vacuous || len(r.Warnings) > 0 || r.Prover != "e" || r.Encoding != "rl" || *r.Index != 0 || r.Line != 4 {
		t.Errorf("got %+v", r)
	}
}

func TestContradictoryFactsAreVacuous(t *testing.T) {
	r := decide(t, withE(t), holds+"fact Someone { some Person }\nfact Modest { no likes }", Proved)
	if !r.Vacuous || len(r.Warnings) != 1 || !strings.HasSuffix(r.Warnings[0], "3 facts: Modest, Someone, Vain") {
		t.Errorf("got %+v", r)
	}
}

func TestFactsWithOnlyInfiniteInstancesGiveAWarning(t *testing.T) {
	const endless = `sig N { less: set N }
fact { some N and less.less in less and no iden & less and all n: N | some n.less }
check { N in N }`
	o := withE(t)
	o.Timeout = 3 * time.Second
	if r := decide(t, o, endless, Proved); r.Vacuous || len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "may be vacuous") {
		t.Errorf("got %+v", r)
	}
}

func TestBadProversCostOnlyTheirOwnAttempts(t *testing.T) {
	for _, jobs := range []int{1, 2} {
		r := decide(t, Options{Provers: []string{"hang", "crash", "flood"}, Jobs: jobs}, fails, Refuted)
		if !strings.Contains(r.Counterexample.String(), "parent = {Person$") {
			t.Errorf("got %s", r.Counterexample)
		}
	}
	o := Options{Provers: []string{"crash", "flood", "shrug", "credulous"}, Jobs: 1}
	if r := decide(t, o, holds, Proved); r.Prover != "credulous" || r.Facts != nil || len(r.Warnings) != 2 {
		t.Errorf("got %+v", r)
	}
}

func TestUnknownSaysWhatWasTried(t *testing.T) {
	r := decide(t, Options{Provers: []string{"shrug", "crash", "hang"}, Timeout: 2 * time.Second}, holds, Unknown)
	var outcomes []string
	for _, trial := range r.Tried {
		outcomes = append(outcomes, trial.Prover+" "+trial.Outcome+" "+trial.Detail)
	}
	slices.Sort(outcomes)
	if want := []string{"crash failed exit status 9", "hang out of time ", "shrug gave up "}; !slices.Equal(outcomes, want) {
		t.Errorf("tried %q", outcomes)
	}
	if !strings.Contains(r.Reason, fmt.Sprintf("no counterexample up to size %d", r.Searched)) || !strings.Contains(r.Advice[0], "--timeout 12s") {
		t.Errorf("got %+v", r)
	}
}

func TestProofAndCounterexampleConflict(t *testing.T) {
	keep := t.TempDir()
	items := runAll(t, Options{Provers: []string{"credulous"}, CrossCheck: true, Keep: keep}, fails)
	if _, conflict := errors.AsType[*Conflict](items[0].Err); !conflict || items[0].Result != nil || items[0].Code() != status.Internal {
		t.Fatalf("got %+v", items)
	}
	for _, name := range []string{"proof-1.txt", "counterexample.txt"} {
		if _, err := os.Stat(filepath.Join(keep, "model", "0-Orphans", name)); err != nil {
			t.Error(err)
		}
	}
}

// recursive is a construct that no rule translates, and that the evaluator refuses too.
const recursive = "pred endless[p: Person] { endless[p.parent] }\n"

func TestUnsupportedGoalHasAPosition(t *testing.T) {
	r := decide(t, Options{Provers: []string{"credulous"}}, family+recursive+"check { all p: Person | endless[p] }", Unsupported)
	if !strings.Contains(r.Reason, "model.als:") || !strings.Contains(r.Reason, "recurs") {
		t.Errorf("got %+v", r)
	}
}

func TestUntranslatableFactIsDroppedOnlyForAProof(t *testing.T) {
	const fact = recursive + "fact { all p: Person | endless[p] }\n"
	o := withE(t)
	o.Timeout = 3 * time.Second
	decide(t, o, holds+fact, Proved)
	decide(t, Options{Provers: []string{"shrug"}, Timeout: time.Second}, fails+fact, Unsupported)
}

func TestPassedLimitIsNoError(t *testing.T) {
	r := decide(t, Options{Provers: []string{"credulous"}, Limits: engine.Options{MaxSteps: 1}}, holds, Unknown)
	if len(r.Tried) != 1 || !strings.Contains(r.Tried[0].Detail, "limit") || !strings.Contains(r.Reason, "limit") {
		t.Errorf("got %+v", r)
	}
}

func TestBatchKeepsItsOrderAndSurvivesABadFile(t *testing.T) {
	many := fails + "assert Unnamed { some Person }\nrun {}\ncheck Third { one Person }\n"
	var got []string
	for _, item := range runAll(t, Options{Provers: []string{"shrug"}}, many, "sig {", "sig A {}", fails) {
		if item.Result != nil {
			got = append(got, item.Result.Check)
		} else {
			got = append(got, fmt.Sprint(int(item.Code())))
		}
	}
	if want := []string{"Orphans", "Third", "Unnamed", "2", "0", "Orphans"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCancellingYieldsNoVerdict(t *testing.T) {
	s := newSession(t, Options{Provers: []string{"hang"}})
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		defer cancel()
		for !slices.ContainsFunc(s.Activities(), func(a Activity) bool { return len(a.Provers) > 0 }) && ctx.Err() == nil {
			time.Sleep(time.Millisecond)
		}
	}()
	for item := range s.Run(ctx, []input.Input{{Path: write(t, t.TempDir(), "model.als", holds+"check { no iden & parent }")}}) {
		t.Errorf("got %+v", item)
	}
	if left := s.Activities(); len(left) > 0 {
		t.Errorf("still at work: %+v", left)
	}
}

func TestKeptEvidenceReplaysAndReplacesTheOld(t *testing.T) {
	o := withE(t)
	o.Keep = t.TempDir()
	stale := write(t, o.Keep, "model/0-Irreflexive/counterexample.txt", "stale")
	notes := write(t, o.Keep, "model/0-Irreflexive/notes.txt", "mine")
	items := runAll(t, o, holds, holds)
	if first, second := items[0].Result.Kept, items[1].Result.Kept; first != filepath.Dir(stale) || second != first+".2" {
		t.Fatalf("kept in %s and %s", first, second)
	}
	output, err := exec.Command("sh", filepath.Join(items[0].Result.Kept, "replay.sh")).Output()
	if err != nil || !strings.Contains(string(output), "SZS status Theorem") {
		t.Errorf("the replay gave %s, error %v", output, err)
	}
	if _, err := os.Stat(stale); err == nil {
		t.Error("the evidence of an earlier run is still there")
	}
	if _, err := os.Stat(notes); err != nil {
		t.Error(err)
	}
}

func TestReplayQuotesItsWords(t *testing.T) {
	if got, want := replay([]string{"/my provers/it's", "-f={file}", "$HOME"}, "p.p"), `'/my provers/it'\''s' -f=p.p '$HOME'`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestFoldersStandForTheirModels(t *testing.T) {
	dir := t.TempDir()
	want := []input.Input{{Path: write(t, dir, "a/z.als", "")}, {Path: write(t, dir, "b.als", "")}, {Path: "absent.als"}}
	write(t, dir, ".git/c.als", "")
	write(t, dir, "empty/readme.txt", "")
	if got, err := ExpandFolders([]input.Input{{Path: dir}, {Path: "absent.als"}}); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, error %v", got, err)
	}
	if _, err := ExpandFolders([]input.Input{{Path: filepath.Join(dir, "empty")}}); err == nil {
		t.Error("a folder with no model passed")
	}
}

func TestAnyNumberOfJobs(t *testing.T) {
	decide(t, Options{Provers: []string{"shrug"}, Jobs: math.MaxInt}, fails, Refuted)
}
