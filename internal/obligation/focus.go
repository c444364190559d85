package obligation

import (
	"context"
	"maps"
	"slices"
	"sync"

	"rwx/engine"
	"rwx/internal/model"
	"rwx/internal/translate"
	"rwx/term"
)

const (
	// FocusTable holds the laws that say, of the signatures in focus, what a declaration says of many.
	FocusTable = "focusLaws"
	// widestShare is the part of a focus that one statement may fill.
	widestShare = 4
)

// Index finds the declarations and facts of a model that are nearest to a goal. It is safe for concurrent use.
// Sizes count mentions: one for each statement and symbol in it.
type Index struct {
	model      *model.Model
	statements []indexed
	mentioning map[*term.Term][]int // by symbol, the statements in their order
	ground     []int                // those with no symbol
	signatures map[*term.Term]*model.Signature
	size       int

	mutex   sync.Mutex // guards the store
	builder *Builder
}

// indexed is a declaration, or a conjunct of a fact.
type indexed struct {
	model.Statement
	declared bool
	symbols  []*term.Term
}

// NewIndex returns the index of a model. It only reads the model's store.
func NewIndex(set *engine.Set, m *model.Model, limits engine.Options) *Index {
	x := &Index{model: m, mentioning: map[*term.Term][]int{}, signatures: map[*term.Term]*model.Signature{}}
	x.builder = &Builder{set: set, limits: limits, model: model.Model{Store: term.NewStore(set.Signature())}}
	for _, s := range m.Declarations {
		x.add(s, true)
	}
	for _, s := range m.Facts {
		for _, s.Formula = range translate.Conjuncts(s.Formula) {
			x.add(s, false)
		}
	}
	for _, signature := range m.Signatures {
		x.signatures[signature.Symbol] = signature
	}
	return x
}

func (x *Index) add(s model.Statement, declared bool) {
	symbols := symbolsOf(s.Formula)
	for _, symbol := range symbols {
		x.mentioning[symbol] = append(x.mentioning[symbol], len(x.statements))
	}
	if len(symbols) == 0 {
		x.ground = append(x.ground, len(x.statements))
	}
	x.statements, x.size = append(x.statements, indexed{s, declared, symbols}), x.size+len(symbols)
}

// Size returns the size of the whole model.
func (x *Index) Size() int { return x.size }

// Near returns a model of about that size. Its statements follow from the whole model's, so it serves for proofs alone.
func (x *Index) Near(ctx context.Context, goal *term.Term, size int) (*model.Model, error) {
	f := x.gather(symbolsOf(goal), size)
	near := x.model.Restricted(func(symbol *term.Term) bool { return f.reached[symbol] })
	var wide []model.Statement
	for _, i := range slices.Sorted(maps.Keys(f.fits)) {
		switch s := x.statements[i]; {
		case f.fits[i] && s.declared:
			near.Declarations = append(near.Declarations, s.Statement)
		case f.fits[i]:
			near.Facts = append(near.Facts, s.Statement)
		case s.declared:
			wide = append(wide, s.Statement)
		}
	}
	narrowed, err := x.narrow(ctx, wide, near.Signatures[:min(size, len(near.Signatures))])
	near.Declarations = append(narrowed, near.Declarations...)
	return near, err
}

// focus is the neighbourhood of a goal.
type focus struct {
	reached map[*term.Term]bool
	fits    map[int]bool // for each statement that was met, whether it was taken
	turns   []turn
}

// turn is a symbol's right to call for the first of the statements that mention it and that it has not yet called for.
type turn []int

// gather lets the symbols take turns, so that a common one does not crowd out the others, and each gets its declaration first.
func (x *Index) gather(symbols []*term.Term, size int) *focus {
	f := &focus{reached: map[*term.Term]bool{}, fits: map[int]bool{}}
	for _, i := range x.ground {
		f.fits[i] = true
	}
	x.reach(f, symbols)
	for room := size; room > 0 && len(f.turns) > 0; f.turns = f.turns[1:] {
		waiting := f.turns[0]
		if _, met := f.fits[waiting[0]]; !met {
			own := x.statements[waiting[0]].symbols
			if f.fits[waiting[0]] = len(own) <= size/widestShare; f.fits[waiting[0]] {
				room -= len(own)
				x.reach(f, own)
			}
		}
		if len(waiting) > 1 {
			f.turns = append(f.turns, waiting[1:])
		}
	}
	return f
}

// reach gives turns to the symbols that are new, and to their parents: a wide declaration would not lead there.
func (x *Index) reach(f *focus, symbols []*term.Term) {
	for _, symbol := range symbols {
		if f.reached[symbol] {
			continue
		}
		if f.reached[symbol] = true; len(x.mentioning[symbol]) > 0 {
			f.turns = append(f.turns, x.mentioning[symbol])
		}
		if signature := x.signatures[symbol]; signature != nil && signature.Parent != nil && len(signature.Parent.Children) > 1 {
			x.reach(f, []*term.Term{signature.Parent.Symbol})
		}
	}
}

// narrow returns what the laws of the focus table make of the declarations that did not fit.
func (x *Index) narrow(ctx context.Context, wide []model.Statement, signatures []*model.Signature) ([]model.Statement, error) {
	x.mutex.Lock()
	defer x.mutex.Unlock()
	var symbols []*term.Term
	for _, signature := range signatures {
		symbols = append(symbols, signature.Symbol)
	}
	b := x.builder
	// The rule files may lack the operator, or have one of their own by that name.
	op := b.set.Signature().Operator("inFocus")
	if op == nil || !op.Variadic() || op.Check(symbols) != nil {
		return nil, nil
	}
	near := b.model.Store.Make(op, symbols...)
	var narrowed []model.Statement
	for _, s := range wide {
		laws, err := b.instances(ctx, b.run("law", []*term.Term{s.Formula, near}), []string{FocusTable}, nil)
		if err != nil {
			return nil, err
		}
		for _, law := range laws {
			narrowed = append(narrowed, model.Statement{Label: s.Label, Formula: law.Formula, Pos: s.Pos})
		}
	}
	return narrowed, nil
}
