package prove

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"rwx/internal/generate"
	"rwx/internal/input"
)

var (
	modelCount = flag.Int("models", 3, "how many generated models the differential test decides")
	firstSeed  = flag.Uint64("seed", 0, "the seed of the first generated model")
	checkTime  = flag.Duration("check-time", 500*time.Millisecond, "the timeout for each generated check")
)

// flavours are the parts of the language that the models take turns to use.
var flavours = []generate.Options{{}, {}, {HigherOrder: true}, {}, {Integers: true}, {Temporal: true}}

// TestNothingIsBothProvedAndRefuted lets the provers go on after a counterexample, and the search after a proof.
// For a long run: go test ./internal/prove -run Both -v -timeout 0 -args -models 500 -seed 1000 -check-time 2s
func TestNothingIsBothProvedAndRefuted(t *testing.T) {
	dir, texts := t.TempDir(), map[string]string{}
	var inputs []input.Input
	for i := range uint64(*modelCount) {
		seed := *firstSeed + i
		text := generate.Model(rand.New(rand.NewPCG(seed, 0)), flavours[seed%uint64(len(flavours))])
		path := write(t, dir, fmt.Sprintf("seed%d.als", seed), text)
		inputs, texts[path] = append(inputs, input.Input{Path: path}), text
	}
	// A check that no load on the machine keeps from either verdict shows that both sides take part.
	control := embeddedSession(t, Options{Timeout: patience})
	for text, want := range map[string]Verdict{holds: Proved, fails: Refuted} {
		for item := range control.Run(t.Context(), []input.Input{{Path: write(t, dir, "control.als", text)}}) {
			if item.Err != nil || item.Result.Verdict != want {
				t.Fatalf("got %+v, want %s", item, want)
			}
		}
	}
	verdicts, vacuous := map[Verdict]int{}, 0
	for item := range embeddedSession(t, Options{Timeout: *checkTime, CrossCheck: true}).Run(t.Context(), inputs) {
		if item.Err != nil {
			t.Errorf("%v\n%s", item.Err, texts[item.File])
			continue
		}
		if verdicts[item.Result.Verdict]++; item.Result.Vacuous {
			vacuous++
		}
	}
	t.Logf("%v, %d of the proofs vacuous", verdicts, vacuous)
}
