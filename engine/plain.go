package engine

import (
	"maps"
	"slices"
	"strings"

	"rwx/term"
)

// plainRule is a rule with no binder, law, list, `given` or `let`. It can be matched against
// an operator and its arguments before they are made a term.
type plainRule struct {
	*Rule
	tests     []plainTest
	result    plainTemplate
	registers int // the first ones hold the variables, at the indices that the guard reads
}

// plainTest takes an argument of the call, or of the term in a register, and puts it in a register.
type plainTest struct {
	parent, argument, register int
	op                         *term.Operator // what it must apply, if set
	leaf                       *term.Term     // what it must be, if set
	repeats                    bool           // it must equal what the register has
}

const theCall = -1

// plainTemplate is an application, a literal leaf, or else the variable in a register.
type plainTemplate struct {
	op       *term.Operator
	args     []plainTemplate
	leaf     *term.Term
	register int
}

func isFree(op *term.Operator) bool {
	return !op.Variadic() && !op.Commutative && !op.Binder && op != term.Repeat && op != term.Substitution
}

func hasOnlyFreeOperators(pattern *term.Term) bool {
	return pattern.Op() == nil || isFree(pattern.Op()) &&
		!slices.ContainsFunc(pattern.Args(), func(arg *term.Term) bool { return !hasOnlyFreeOperators(arg) })
}

func isPlain(rule *Rule) bool {
	return len(rule.Given)+len(rule.Spec.Let) == 0 && !strings.Contains(rule.Spec.When, "fresh") &&
		hasOnlyFreeOperators(rule.From) && hasOnlyFreeOperators(rule.To) &&
		!slices.Contains(slices.Collect(maps.Values(rule.Sorts)), term.NameSort)
}

func newPlainRule(rule *Rule) plainRule {
	p := plainRule{Rule: rule}
	for _, v := range rule.From.Free() {
		p.registers = max(p.registers, p.registerOf(v)+1)
	}
	p.addTests(rule.From, theCall, map[string]bool{})
	p.result = p.template(rule.To)
	return p
}

func (p *plainRule) registerOf(variable *term.Term) int {
	slot, _ := p.slot(variable.Name())
	return slot.Index
}

func (p *plainRule) addTests(pattern *term.Term, parent int, seen map[string]bool) {
	for i, arg := range pattern.Args() {
		test := plainTest{parent: parent, argument: i, register: p.registers, op: arg.Op()}
		if arg.Kind() == term.Variable {
			test.register, test.repeats = p.registerOf(arg), seen[arg.Name()]
			seen[arg.Name()] = true
		} else if p.registers++; arg.Op() == nil {
			test.leaf = arg
		}
		p.tests = append(p.tests, test)
		p.addTests(arg, test.register, seen)
	}
}

func (p *plainRule) template(pattern *term.Term) plainTemplate {
	switch {
	case pattern.Kind() == term.Variable:
		return plainTemplate{register: p.registerOf(pattern)}
	case pattern.Op() == nil:
		return plainTemplate{leaf: pattern}
	}
	t := plainTemplate{op: pattern.Op()}
	for _, arg := range pattern.Args() {
		t.args = append(t.args, p.template(arg))
	}
	return t
}

func (p *plainRule) matches(store *term.Store, args, registers []*term.Term) bool {
	for i := range p.tests {
		test, siblings := &p.tests[i], args
		if test.parent != theCall {
			siblings = registers[test.parent].Args()
		}
		switch t := siblings[test.argument]; {
		case test.op != nil && t.Op() != test.op, test.leaf != nil && !store.Equal(t, test.leaf):
			return false
		case !test.repeats:
			registers[test.register] = t
		case !store.Equal(t, registers[test.register]):
			return false
		}
	}
	return true
}
