package workbench

import (
	"context"
	"slices"

	"rwx/engine"
	"rwx/term"
)

// longestList is the most items for which a list in a pattern is tried.
const longestList = 2

// shadow returns an earlier rule that leaves a rule nothing to do, if each of its tables has one.
func shadow(ctx context.Context, set *engine.Set, rule *engine.Rule) *engine.Rule {
	var found *engine.Rule
	for _, table := range rule.Spec.Tables {
		members := set.Table(table)
		at := slices.IndexFunc(members[:slices.Index(members, rule)], func(earlier *engine.Rule) bool { return covers(ctx, set, earlier, rule) })
		if at < 0 {
			return nil
		}
		found = members[at]
	}
	return found
}

// covers reports whether a rule applies wherever a later one does: to its example, and to its pattern with the variables held fixed.
func covers(ctx context.Context, set *engine.Set, earlier, later *engine.Rule) bool {
	a, b := earlier.Spec, later.Spec
	if a.Kind != engine.Rewrite || earlier.From.Op() != nil && earlier.From.Op() != later.From.Op() {
		return false
	}
	if b.Example != nil {
		if _, err := set.TryOnExample(ctx, earlier, later); err != nil {
			return false
		}
	}
	if conditional := a.When != "" || len(a.Given)+len(a.Let)+len(a.Sorts) > 0; conditional || hasBinder(earlier.From) {
		// Whether a bound variable would escape is a condition too, and it depends on the replacement.
		return earlier.From == later.From && a.When == b.When && slices.Equal(a.Given, b.Given) && slices.Equal(a.Let, b.Let) &&
			len(a.Sorts) == 0 && (!hasBinder(earlier.From) || earlier.To == later.To)
	}
	store := term.NewStore(set.Signature())
	run := set.NewRun(store, engine.Options{})
	for length := range longestList + 1 {
		f := freezer{store: store, rule: later, length: length, numbers: map[string]int{}}
		if frozen := f.freeze(later.From, ""); len(frozen) == 1 && frozen[0].Op() == later.From.Op() {
			if _, err := run.Rewrite(ctx, earlier, frozen[0]); err != nil {
				return false
			}
		} else if length == longestList {
			return false
		}
	}
	return true
}

func hasBinder(pattern *term.Term) (found bool) {
	term.Walk(func(t *term.Term) bool {
		found = found || t.Op() != nil && t.Op().Binder
		return !found
	}, pattern)
	return found
}

// freezer makes a term of a pattern, with a different leaf for each variable and lists of one length.
type freezer struct {
	store   *term.Store
	rule    *engine.Rule
	length  int
	numbers map[string]int
}

// unusualNumber starts a range of numbers that no pattern is likely to spell out.
const unusualNumber = 7919

func (f freezer) freeze(pattern *term.Term, suffix string) []*term.Term {
	var args []*term.Term
	switch {
	case pattern.Kind() == term.Variable:
		return []*term.Term{f.leaf(pattern.Name()+suffix, f.rule.Sorts[pattern.Name()])}
	case pattern.Op() == nil:
		return []*term.Term{f.store.Import(pattern)}
	case pattern.Op() == term.Repeat:
		for range f.length {
			suffix += "'"
			args = append(args, f.freeze(pattern.Arg(0), suffix)...)
		}
		return args
	}
	for _, arg := range pattern.Args() {
		args = append(args, f.freeze(arg, suffix)...)
	}
	if op := pattern.Op(); op.Variadic() || len(args) == len(op.Params) {
		if t := f.store.Make(op, args...); t != nil {
			return []*term.Term{t}
		}
	}
	return nil
}

func (f freezer) leaf(name string, sort term.Sort) *term.Term {
	switch sort {
	case term.NumberSort:
		if f.numbers[name] == 0 {
			f.numbers[name] = unusualNumber + len(f.numbers)
		}
		return f.store.Number(f.numbers[name])
	case term.TextSort:
		return f.store.Text(name)
	}
	return f.store.Variable(name, 1)
}
