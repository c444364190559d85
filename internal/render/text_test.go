package render_test

import (
	"bytes"
	"fmt"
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

func TestTheTraceOfASharedTermGrowsWithItsSteps(t *testing.T) {
	set, text := ruleset.Default(), "$0 := a R b\n"
	const depth = 100
	for i := range depth {
		text += fmt.Sprintf("$%d := not not ($%d <=> ($%[2]d => a S%[2]d b))\n", i+1, i)
	}
	m, err := input.Input{Text: text + fmt.Sprint("$", depth)}.Load(set)
	if err != nil {
		t.Fatal(err)
	}
	strategy, err := set.Strategy("bottomup(try(notNot))")
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	file := derive.Rewrite(t.Context(), set, strategy, m, m.Checks, engine.Options{Trace: true})
	render.Formats[0].File(&out, file, render.Options{Trace: true})
	if steps := len(file.Statements[0].Steps); steps < depth || out.Len() > 1500*steps {
		t.Errorf("%d steps take %d bytes", steps, out.Len())
	}
}
