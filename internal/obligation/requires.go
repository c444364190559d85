package obligation

import (
	"context"
	"errors"
	"slices"

	"rwx/engine"
	"rwx/internal/translate"
	"rwx/term"
)

// Suits reports whether the attempt is for this check: its strategy `requires` must not fail on `declarations and facts => goal`.
func (b *Builder) Suits(ctx context.Context, a *Attempt) bool {
	if a.Requires == "" {
		return true
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if _, known := b.suits[a.Requires]; !known {
		var assumed []*term.Term
		for _, s := range slices.Concat(b.model.Declarations, b.model.Facts) {
			assumed = append(assumed, s.Formula)
		}
		store := b.model.Store
		check := store.Import(store.Apply("implies", store.Apply("and", assumed...), b.goal.Formula))
		_, err := b.apply(ctx, b.run(string(translate.Goal), nil), a.Requires, check)
		b.suits[a.Requires] = !errors.Is(err, engine.ErrFailed)
	}
	return b.suits[a.Requires]
}
