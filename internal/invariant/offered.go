package invariant

import (
	"context"
	"slices"

	"rwx/engine"
	"rwx/internal/eval"
	"rwx/internal/instance"
	"rwx/internal/model"
	"rwx/internal/translate"
	"rwx/term"
)

// featuresTable holds laws that state `offered(X)`, for a comprehension X over signatures.
const featuresTable = "features"

// addOffered adds the relations that the rule files offer for this model.
func (s *search) addOffered(ctx context.Context, m *model.Model, limits engine.Options) error {
	limits.Given = nil
	for _, statement := range slices.Concat(m.Declarations, m.Facts) {
		limits.Given = append(limits.Given, translate.Conjuncts(statement.Formula)...)
	}
	run := s.set.NewRun(s.store, limits)
	for _, law := range s.set.Table(featuresTable) {
		if !law.Spec.Kind.IsLaw() {
			continue
		}
		offers, err := run.Instances(ctx, law)
		if err != nil {
			return err
		}
		for _, offer := range offers {
			if offer.Is("offered") && offer.Arg(0).Is("comprehension") {
				s.add(&feature{expr: offer.Arg(0), order: true, offered: true}, boundsOf(m, offer.Arg(0)))
			}
		}
	}
	return nil
}

// boundsOf returns the top-level signature of each variable, or nil if one ranges over anything but a signature.
func boundsOf(m *model.Model, comprehension *term.Term) []*model.Signature {
	var columns []*model.Signature
	for _, bound := range translate.Conjuncts(comprehension.Arg(1)) {
		at := slices.IndexFunc(m.Signatures, func(s *model.Signature) bool {
			return bound.Is("bounded") && bound.Arg(2).Kind() == term.Symbol && bound.Arg(2).Name() == s.Symbol.Name()
		})
		if at < 0 || soleSort(m.Signatures[at]) == nil {
			return nil
		}
		columns = append(columns, soleSort(m.Signatures[at]))
	}
	return columns
}

// evaluated returns no tuple if the evaluator has no answer, which can only make a guess worse.
func (f *feature) evaluated(in *instance.Instance, state int) instance.Relation {
	tuples, _ := eval.NewAlloy(in, eval.Options{}).Value(context.Background(), f.expr, state)
	return tuples
}
