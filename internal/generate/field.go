package generate

import (
	"slices"

	"rwx/internal/eval"
	"rwx/internal/instance"
	"rwx/internal/model"
	"rwx/term"
)

// The symbols that stand for `this` and for its value while one is drawn. No model can declare them.
const thisName, valueName = " this", " value"

func (f *filler) fillField(field *model.Field) {
	this, value := f.m.Store.Symbol(thisName, 1), f.m.Store.Symbol(valueName, field.Symbol.Rank()-1)
	constraint := f.constraintOf(field, this, value)
	f.retry(field.Symbol, valueTries/4, func() instance.Relation {
		var tuples instance.Relation
		for _, owner := range f.atomsOf(field.Owner) {
			f.in.Relations[thisName] = instance.Relation{owner}
			for _, rest := range f.drawValue(field, constraint) {
				tuples = append(tuples, slices.Concat(owner, rest))
			}
		}
		delete(f.in.Relations, thisName)
		delete(f.in.Relations, valueName)
		return tuples
	})
}

// constraintOf returns what a field's declaration says of one owner's value: a bound or an equation, or else true.
func (f *filler) constraintOf(field *model.Field, this, value *term.Term) *term.Term {
	store := f.m.Store
	for _, declaration := range f.m.Declarations {
		t := declaration.Formula
		if t.Is("always") {
			t = t.Arg(0)
		}
		switch {
		case t.Is("field") && mentions(t.Arg(1), field.Symbol):
			return store.Apply("bounded", value, t.Arg(3), store.Substitute(t.Arg(4), t.Bound(), []*term.Term{this}))
		case t.Is("definedField") && mentions(t.Arg(1), field.Symbol):
			return store.Apply("equals", value, store.Substitute(t.Arg(3), t.Bound(), []*term.Term{this}))
		}
	}
	return store.Apply("true")
}

func (f *filler) drawValue(field *model.Field, constraint *term.Term) instance.Relation {
	pool := f.poolOf(field)
	if parts := constraint.Args(); len(parts) > 0 {
		f.in.Relations[valueName] = pool
		inside := f.m.Store.Apply("intersection", parts[0], parts[len(parts)-1])
		if narrowed, err := eval.NewAlloy(f.in, eval.Options{Budget: budget}).Value(f.ctx, inside, 0); err == nil {
			pool = narrowed.Sorted()
		}
	}
	if constraint.Is("equals") {
		return pool
	}
	for range valueTries {
		if f.in.Relations[valueName] = f.part(pool); !f.denies(constraint) {
			break
		}
	}
	return f.in.Relations[valueName]
}

const maxPool = 4096

// poolOf returns the tuples that the field's type allows after the owner, up to a limit.
func (f *filler) poolOf(field *model.Field) instance.Relation {
	var pool instance.Relation
	for _, product := range field.Type {
		tuples := instance.Relation{nil}
		for _, column := range product[1:] {
			var longer instance.Relation
			for _, last := range f.atomsOf(column) {
				for _, start := range tuples[:min(len(tuples), maxPool)] {
					longer = append(longer, slices.Concat(start, last))
				}
			}
			tuples = longer
		}
		pool = append(pool, tuples...)
	}
	return pool.Sorted()
}

// part draws some of the tuples, in one of the ways that multiplicities ask for.
func (f *filler) part(pool instance.Relation) instance.Relation {
	if len(pool) == 0 {
		return nil
	}
	pool = slices.Clone(pool)
	f.Shuffle(len(pool), func(i, j int) { pool[i], pool[j] = pool[j], pool[i] })
	switch f.IntN(6) {
	case 0:
		pool = pool[:1]
	case 1, 2:
		pool = pool[:f.IntN(len(pool)+1)]
	default:
		pool = f.functional(pool)
		if f.IntN(2) == 0 {
			pool = pool[:f.IntN(len(pool)+1)]
		}
	}
	return pool.Sorted()
}

// functional keeps one tuple for each start, or for each end, or for both.
func (f *filler) functional(pool instance.Relation) instance.Relation {
	if len(pool[0]) == 1 {
		return pool
	}
	cut, side := 1+f.IntN(len(pool[0])-1), f.IntN(3)
	var kept instance.Relation
	for _, t := range pool {
		if !slices.ContainsFunc(kept, func(other instance.Tuple) bool {
			return side != 0 && slices.Equal(t[:cut], other[:cut]) || side != 1 && slices.Equal(t[cut:], other[cut:])
		}) {
			kept = append(kept, t)
		}
	}
	return kept
}
