package alloy

import (
	"slices"

	"rwx/internal/model"
	"rwx/term"
)

// declareStrings says that the literals are different atoms of String. As in the Analyzer, one that no fact or
// declaration has need exist only for the checks that have it, so each of those gets that as a premise.
func (l *lowering) declareStrings() {
	if len(l.model.Strings) == 0 {
		return
	}
	shared := literalsOf(slices.Concat(l.model.Declarations, l.model.Facts)...)
	literals := each(l.model.Strings, func(text string) *term.Term { return l.apply("string", l.store.Text(text)) })
	l.addDeclaration("String", l.apply("extends", l.apply("strings"), l.store.List(literals...)))
	exists := func(literal *term.Term) *term.Term { return l.apply("one", literal) }
	for _, literal := range literals {
		if slices.Contains(shared, literal) {
			l.addDeclaration("String", exists(literal))
		} else {
			l.addDeclaration("String", l.apply("lone", literal))
		}
	}
	for i, check := range l.model.Checks {
		own := slices.DeleteFunc(literalsOf(check.Statement), func(literal *term.Term) bool { return slices.Contains(shared, literal) })
		if len(own) > 0 {
			l.site = check.Pos
			l.model.Checks[i].Formula = l.apply("implies", l.apply("and", each(own, exists)...), check.Formula)
		}
	}
}

func literalsOf(statements ...model.Statement) []*term.Term {
	var literals []*term.Term
	term.Walk(func(t *term.Term) bool {
		if t.Is("string") {
			literals = append(literals, t)
		}
		return true
	}, each(statements, func(s model.Statement) *term.Term { return s.Formula })...)
	return literals
}
