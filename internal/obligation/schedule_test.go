package obligation_test

import (
	"slices"
	"strings"
	"testing"

	"rwx/engine"
	"rwx/internal/obligation"
	"rwx/internal/ruleset"
)

func TestShippedAttemptsHaveNoUnknownKey(t *testing.T) {
	files := ruleset.Embedded()
	// A changed file is read whole and strictly.
	for i := range files {
		files[i].Data = append(slices.Clone(files[i].Data), '\n')
	}
	strict, err := obligation.Schedule(ruleset.Default(), files)
	if err != nil {
		t.Fatal(err)
	}
	quick, err := obligation.Schedule(ruleset.Default(), ruleset.Embedded())
	if err != nil || len(quick) != len(strict) || len(quick) == 0 {
		t.Errorf("got %d and %d attempts, %v", len(quick), len(strict), err)
	}
}

func schedule(text string) ([]*obligation.Attempt, error) {
	return obligation.Schedule(ruleset.Default(), append(ruleset.Embedded(), engine.File{Name: "mine.toml", Data: []byte(text), Layer: 1}))
}

func TestAnAttemptTakesWhatItLeavesOutFromTheOneThatItIsLike(t *testing.T) {
	attempts, err := schedule("[attempt.mine]\nlike = 'relations'\norder = 1\nlaws = []\nseconds = 3")
	if err != nil {
		t.Fatal(err)
	}
	if a := attempts[0]; a.Name != "mine" || a.Prepare != "toSequents" || len(a.Laws) != 0 || a.Seconds != 3 {
		t.Errorf("got %+v", a)
	}
}

func TestFaultyAttemptsAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"like = 'relatons'":                    `mine.toml:3:1: attempt mine: unknown attempt "relatons"; did you mean "relations"?`,
		"like = 'mine'":                        "it is like itself",
		"like = 'relations'\nlaw = 'x'":        `mine.toml:4:1: unknown key "law"`,
		"like = 'relations'\nlaws = 'x'":       `unknown table "x"`,
		"like = 'relations'\nsplit = 'splitt'": `unknown strategy "splitt"`,
		"encoding = 'rl'":                      "it needs provers, seconds and prepare",
	} {
		if _, err := schedule("[attempt.mine]\norder = 1\n" + text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}
