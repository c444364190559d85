package ground

import (
	"slices"

	"rwx/internal/model"
	"rwx/term"
)

// Unsettled returns the model's declarations and facts, less those that hold in every instance with this layout.
// In a model of many signatures they would be most of the work.
func (l *Layout) Unsettled() (declarations, facts []model.Statement) {
	pools, enums := map[string]*Pool{}, map[string]*model.Signature{}
	for _, pool := range l.Pools {
		if pool.Signature != nil && pool.Signature.Symbol != nil {
			pools[pool.Signature.Symbol.Name()] = pool
		}
	}
	for field, enum := range l.written {
		enums[field.Symbol.Name()] = enum
	}
	poolOf := func(t *term.Term) *Pool {
		if t.Kind() != term.Symbol {
			return nil
		}
		return pools[t.Name()]
	}
	declarations = slices.DeleteFunc(slices.Clone(l.Model.Declarations), func(s model.Statement) bool {
		switch f := s.Formula; {
		case l.Bare:
			return false
		case f.Is("topLevel"):
			return true
		case f.Is("extends") || f.Is("abstract"):
			return !slices.ContainsFunc(f.Arg(1).Args(), func(child *term.Term) bool { return poolOf(child) == nil })
		case f.Is("one"):
			return poolOf(f.Arg(0)) != nil
		case f.Is("field"):
			return f.Arg(1).Kind() == term.Symbol && enums[f.Arg(1).Name()] != nil
		case f.Is("equals"):
			return isEnumOrder(f.Arg(0), enums)
		}
		return false
	})
	for _, fact := range l.Model.Facts {
		if f := fact.Formula; !f.Is("and") || len(f.Args()) != 2 || !f.Arg(0).Is("one") || !isEnumOrder(f.Arg(0).Arg(0), enums) ||
			!f.Arg(1).Is("totalOrder") || f.Arg(1).Arg(1) != f.Arg(0).Arg(0) || !isEnumOrder(f.Arg(1).Arg(2), enums) {
			facts = append(facts, fact)
		}
	}
	return declarations, facts
}

// isEnumOrder recognises Ord.First and Ord.Next of an enum.
func isEnumOrder(t *term.Term, enums map[string]*model.Signature) bool {
	return t.Is("dot") && t.Arg(1).Kind() == term.Symbol && enums[t.Arg(1).Name()] != nil
}
