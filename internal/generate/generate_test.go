package generate

import (
	"math/rand/v2"
	"testing"

	"rwx/internal/alloy"
	"rwx/internal/ruleset"
	"rwx/internal/source"
	"rwx/term"
)

func optionsFor(seed uint64) Options {
	return Options{HigherOrder: seed&1 != 0, Integers: seed&2 != 0, Temporal: seed&4 != 0}
}

func TestModelsLoadAndMostInstancesConform(t *testing.T) {
	const models = 64
	conforming, broken := 0, 0
	for seed := range uint64(models) {
		random := rand.New(rand.NewPCG(seed, 0))
		text := Model(random, optionsFor(seed))
		if again := Model(rand.New(rand.NewPCG(seed, 0)), optionsFor(seed)); again != text {
			t.Fatalf("seed %d gives two texts", seed)
		}
		m, err := alloy.Load(&source.File{Name: "random.als", Text: text}, term.NewStore(ruleset.Default().Signature()))
		if err != nil {
			t.Errorf("seed %d: %s", seed, source.Detail(err))
			continue
		}
		in, conforms := Instance(t.Context(), m, random, 3)
		perturbed := Perturbed(m, in, random)
		if in.Validate() != nil || perturbed.Validate() != nil {
			t.Fatalf("seed %d: %v, %v", seed, in.Validate(), perturbed.Validate())
		}
		if conforms {
			conforming++
			if !Conforms(t.Context(), m, perturbed) {
				broken++
			}
		}
	}
	t.Logf("of %d instances %d conform, and %d of those no longer do when perturbed", models, conforming, broken)
	if conforming < models*2/3 || broken < conforming/2 {
		t.Error("too few")
	}
}
