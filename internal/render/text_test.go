package render_test

import (
	"bytes"
	"strings"
	"testing"

	"rwx/engine"
	"rwx/internal/derive"
	"rwx/internal/input"
	"rwx/internal/render"
	"rwx/internal/ruleset"
)

func TestColourTakesThePlaceOfBrackets(t *testing.T) {
	set := ruleset.Default()
	m, err := input.Input{Text: "a R b or not not b R a"}.Load(set)
	if err != nil {
		t.Fatal(err)
	}
	strategy, err := set.Strategy("once(notNot)")
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	render.Formats[0].File(&out, derive.Rewrite(t.Context(), set, strategy, m, m.Checks, engine.Options{Trace: true}), render.Options{Trace: true, Colour: true})
	if wanted := "--   - a R b or \x1b[1;31mnot not b R a\x1b[0m\n--   + a R b or \x1b[1;32mb R a\x1b[0m\n"; !strings.Contains(out.String(), wanted) {
		t.Errorf("got %q, want %q in it", out.String(), wanted)
	}
}
