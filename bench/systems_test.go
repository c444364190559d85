package main

import (
	"slices"
	"strings"
	"testing"

	"rwx/internal/testenv"
)

func TestSystemsAgreeWithMaude(t *testing.T) {
	b := &bench{maude: testenv.Program(t, "maude")}
	for _, s := range systems {
		inputs := s.inputs(min(s.size/10, 60))
		var own strings.Builder
		if err := reduce(s.name, strings.NewReader(strings.Join(inputs, "\n")), &own); err != nil {
			t.Fatal(err)
		}
		peer, err := b.measure(b.maudeJob(s, inputs))
		if err != nil {
			t.Fatal(err)
		}
		if got, want := results(own.String()), results(peer.output); len(want) != len(inputs) || !slices.Equal(got, want) {
			t.Errorf("%s: got %.200q, Maude has %.200q", s.name, got, want)
		}
	}
}
