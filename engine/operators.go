package engine

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"rwx/internal/source"
	"rwx/term"
)

func (l *loader) declareSignature() {
	before, signature := len(l.problems), l.set.signature
	for _, d := range l.sorts.all {
		if err := signature.DeclareSort(term.Sort(d.name), term.SortOptions{Rank: d.value.Rank, Variables: d.value.Variables}); err != nil {
			l.refuse(d.origin.pos(), "%v", err)
		}
	}
	// An operator may name a unit that is declared after it.
	operators := map[string]*term.Operator{}
	for _, d := range l.operators.all {
		operators[d.name] = l.newOperator(d)
	}
	for _, d := range l.operators.all {
		op, unit := operators[d.name], d.value.Unit
		if _, known := operators[unit]; unit != "" && !known {
			l.refuse(d.origin.inside(unit, 0, "unit"), "unknown operator %q%s", unit, source.Suggest(unit, sortedKeys(operators)))
		}
		if op == nil {
			continue
		}
		op.Unit = operators[unit]
		if err := signature.Declare(op); err != nil {
			l.refuse(d.origin.pos(), "operator %s: %v", d.name, err)
		}
	}
	l.fatal = len(l.problems) > before
}

// newOperator returns nil after it has reported a fault.
func (l *loader) newOperator(d *declaration[operatorSpec]) *term.Operator {
	spec, before := d.value, len(l.problems)
	op := &term.Operator{Name: d.name, Doc: spec.Doc, Tags: spec.Tags, Notation: term.Notation(spec.Notation), Precedence: spec.Precedence}
	if err := l.readType(op, spec.Type); err != nil {
		l.refuse(d.origin.inside(spec.Type, 0, "type"), "%v", err)
		return nil
	}
	if spec.Weight != nil {
		op.Weight = *spec.Weight
	} else if len(op.Params) > 0 {
		op.Weight = 1
	}
	laws := map[string]*bool{"associative": &op.Associative, "commutative": &op.Commutative, "nested": &op.Nested}
	for _, law := range spec.Laws {
		if laws[law] == nil {
			l.refuse(d.origin.inside(law, 0, "laws"), "unknown law %q%s", law, source.Suggest(law, sortedKeys(laws)))
		} else {
			*laws[law] = true
		}
	}
	var known bool
	groupings := map[string]term.Grouping{"none": term.GroupNone, "left": term.GroupLeft, "right": term.GroupRight}
	if op.Grouping, known = groupings[cmp.Or(spec.Groups, "none")]; !known {
		l.refuse(d.origin.inside(spec.Groups, 0, "groups"), `groups is "left", "right" or "none"`)
	}
	l.readBinding(op, d)
	if len(l.problems) > before {
		return nil
	}
	return op
}

func (l *loader) readBinding(op *term.Operator, d *declaration[operatorSpec]) {
	op.Binder = d.value.Binds != ""
	if op.Binder && (len(op.Params) == 0 || op.Params[0].Name != d.value.Binds) {
		l.refuse(d.origin.pos("binds"), "binds must name the first parameter")
	}
	for _, name := range d.value.Outside {
		at := slices.IndexFunc(op.Params, func(p term.Param) bool { return p.Name == name })
		if at < 1 || !op.Binder {
			l.refuse(d.origin.inside(name, 0, "outside"), "%s is not a parameter after the one that the operator binds", name)
		} else {
			op.Params[at].Outside = true
		}
	}
}

// readType reads a type such as "xs...: point, r, p: formula -> formula", or the bare sort of a constant.
func (l *loader) readType(op *term.Operator, text string) error {
	params, result, found := strings.Cut(text, "->")
	if !found {
		params, result = "", text
	}
	var err error
	if op.Result, err = l.set.sortNamed(result); err != nil || strings.TrimSpace(params) == "" {
		return err
	}
	typed := 0
	for item := range strings.SplitSeq(params, ",") {
		name, sortName, hasSort := strings.Cut(item, ":")
		name, list := strings.CutSuffix(strings.TrimSpace(name), "...")
		if !isParamName(name) || slices.ContainsFunc(op.Params, func(p term.Param) bool { return p.Name == name }) {
			return fmt.Errorf("%q is not a new parameter name of ASCII letters and digits", name)
		}
		op.Params = append(op.Params, term.Param{Name: name, List: list})
		for ; hasSort && typed < len(op.Params); typed++ {
			if op.Params[typed].Sort, err = l.set.sortNamed(sortName); err != nil {
				return err
			}
		}
	}
	if typed < len(op.Params) {
		return fmt.Errorf("the parameter %s has no sort", op.Params[typed].Name)
	}
	return nil
}

func (s *Set) sortNamed(name string) (term.Sort, error) {
	name = strings.TrimSpace(name)
	if name == "" {
		return "", errors.New(`an operator needs a type, such as "R, S: relation -> relation"`)
	}
	if s.signature.HasSort(term.Sort(name)) {
		return term.Sort(name), nil
	}
	var known []string
	for _, sort := range s.signature.Sorts() {
		known = append(known, string(sort))
	}
	return "", fmt.Errorf("unknown sort %q%s", name, source.Suggest(name, known))
}
