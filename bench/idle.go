package main

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"rwx/engine"
	"rwx/internal/alloy"
	"rwx/internal/ruleset"
	"rwx/internal/source"
	"rwx/internal/translate"
	"rwx/term"
)

const idleCount = 1000

// idlePatterns have the heads that a translation meets most, and a symbol, #, that no model has.
var idlePatterns = []string{"R ; `idle#`", "`idle#` & R", "(R ; `idle#`)~", "u `idle#` v", "p and u `idle#` v", "not u `idle#` v", "exists ws... :: u `idle#` v"}

func idleFile() engine.File {
	rules := lines(idleCount, func(i int) string {
		pattern := strings.ReplaceAll(idlePatterns[i%len(idlePatterns)], "#", fmt.Sprint(i))
		return fmt.Sprintf("[rule.idle%d]\ntable = [\"fol\", \"algebra\"]\nfrom = %q\nto = %[2]q", i, pattern)
	}, "\n")
	return engine.File{Name: "idle.toml", Data: []byte("format = 1\n" + rules), Layer: 1}
}

// idleRules times rewriting alone, inside this process, and takes the best of several rounds.
func (b *bench) idleRules() error {
	var sets [2]*engine.Set
	for i, files := range [][]engine.File{append(ruleset.Embedded(), idleFile()), ruleset.Embedded()} {
		var err error
		if sets[i], err = engine.Load(files, engine.LoadOptions{Foreign: ruleset.Foreign}); err != nil {
			return err
		}
	}
	var times [2][]time.Duration
	for range 15 {
		for i, set := range sets {
			elapsed, err := timeTranslation(set, checksModel(200))
			if err != nil {
				return err
			}
			times[i] = append(times[i], elapsed)
		}
	}
	with, without := slices.Min(times[0]), slices.Min(times[1])
	row(fmt.Sprintf("Rewriting with %d rules that never match", idleCount), sample{time: with}.String(), "without: "+sample{time: without}.String(),
		ratio(with, without), "≤ 1.2×")
	return nil
}

func timeTranslation(set *engine.Set, text string) (time.Duration, error) {
	strategy, err := set.Strategy("translate")
	if err != nil {
		return 0, err
	}
	file, err := source.Decode("idle.als", []byte(text))
	if err != nil {
		return 0, err
	}
	m, err := alloy.Load(file, term.NewStore(set.Signature()))
	if err != nil {
		return 0, err
	}
	runtime.GC()
	started, translator := time.Now(), translate.New(set, m, engine.Options{})
	for _, check := range m.Checks {
		if _, err := translator.Apply(context.Background(), strategy, translate.Goal, check.Statement); err != nil {
			return 0, err
		}
	}
	return time.Since(started), nil
}
