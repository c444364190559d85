package engine_test

import (
	"testing"

	"rwx/engine"
	"rwx/internal/ruleset"
)

func BenchmarkLoad(b *testing.B) {
	files := ruleset.Embedded()
	for b.Loop() {
		if _, err := engine.Load(files, engine.LoadOptions{Foreign: ruleset.Foreign, Faultless: true}); err != nil {
			b.Fatal(err)
		}
	}
}
