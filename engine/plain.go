package engine

import (
	"maps"
	"slices"
	"strings"

	"rwx/term"
)

// plainRule is a rule with no binder, law, list, `given` or `let`. It can be matched against an operator and its
// arguments before they are made a term. It works on a frame of registers, which starts with those arguments.
type plainRule struct {
	*Rule
	tests   []plainTest
	guarded []int       // for each index that the guard reads, the variable's register
	calls   []plainCall // the proper parts of the right-hand side, innermost first
	last    plainCall   // the right-hand side; with no head, it is the register `result`
}

// plainTest says what the term in a register must be. With neither op nor leaf, it must equal that in `other`.
type plainTest struct {
	register int
	op       *term.Operator // its arguments go to the registers from `other` on
	leaf     *term.Term
	other    int
}

// plainCall puts in a register a leaf, or the normal form of an operator on other registers.
type plainCall struct {
	head   *head
	args   []int
	leaf   *term.Term
	result int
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

// plainCompiler gives each part of a rule's patterns a register.
type plainCompiler struct {
	plainRule
	normaliser *normaliser
	registers  map[*term.Term]int
	used       int
}

// compilePlain also returns the size of the rule's frame.
func (n *normaliser) compilePlain(rule *Rule) (plainRule, int) {
	c := plainCompiler{plainRule: plainRule{Rule: rule}, normaliser: n, registers: map[*term.Term]int{}}
	c.matchArguments(rule.From)
	if len(rule.conditions) > 0 {
		for _, v := range rule.From.Free() {
			slot, _ := rule.slot(v.Name())
			c.guarded = append(c.guarded, make([]int, max(slot.Index+1-len(c.guarded), 0))...)
			c.guarded[slot.Index] = c.registers[v]
		}
	}
	if _, matched := c.registers[rule.To]; matched || rule.To.Op() == nil {
		c.last.result = c.build(rule.To)
	} else {
		c.last = c.call(rule.To)
	}
	return c.plainRule, c.used
}

// matchArguments reports whether the pattern has no variable that was met before. Only then is the term that it
// matches the very term that it would build, and not just an equal one.
func (c *plainCompiler) matchArguments(pattern *term.Term) (exact bool) {
	first := c.used
	c.used, exact = c.used+len(pattern.Args()), true
	for i, arg := range pattern.Args() {
		register, reusable := first+i, true
		earlier, met := c.registers[arg]
		switch {
		case arg.Op() != nil:
			c.tests = append(c.tests, plainTest{register: register, op: arg.Op(), other: c.used})
			reusable = c.matchArguments(arg)
		case arg.Kind() != term.Variable:
			c.tests = append(c.tests, plainTest{register: register, leaf: arg})
		case met:
			c.tests, reusable = append(c.tests, plainTest{register: register, other: earlier}), false
		}
		if exact = exact && reusable; reusable {
			c.registers[arg] = register
		}
	}
	return exact
}

// build returns the register that has a part of the right-hand side. What the match has seen is normal already.
func (c *plainCompiler) build(pattern *term.Term) int {
	if register, known := c.registers[pattern]; known {
		return register
	}
	call := plainCall{leaf: pattern}
	if pattern.Op() != nil {
		call = c.call(pattern)
	}
	call.result, c.registers[pattern] = c.used, c.used
	c.calls, c.used = append(c.calls, call), c.used+1
	return call.result
}

func (c *plainCompiler) call(pattern *term.Term) plainCall {
	call := plainCall{head: c.normaliser.headFor(pattern.Op())}
	for _, arg := range pattern.Args() {
		call.args = append(call.args, c.build(arg))
	}
	return call
}
