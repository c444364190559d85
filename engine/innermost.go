package engine

import (
	"slices"
	"sync"

	"rwx/term"
)

const (
	// longRun is the number of steps after which a call stops building and remembering every term on its way.
	// Until then a loop is reported with its cycle; after that it meets a limit.
	longRun = 4096
	// worthRemembering is the number of steps that a call may cost each time that it is met.
	worthRemembering = 1024
	// fewRules is the most rules for one operator that are tried in turn, with no index.
	fewRules = 16
)

// normaliser does the work of an innermost strategy for the operators whose rules are all plain.
// It normalises a right-hand side as it builds it, so that only normal forms become terms.
type normaliser struct {
	whole *Strategy
	heads []head // by Operator.Index; an operator past its end has no rules
	mixed bool   // some rule matches any operator
}

type head struct {
	rules   []plainRule
	general bool // some rule is not plain
}

// recogniseInnermost looks for the shape  n = all(n) ; many(rules ; all(n)).
func recogniseInnermost(n *Strategy) {
	isPair := func(s *Strategy) bool { return s.kind == sequence && len(s.parts) == 2 }
	if !isPair(n.parts[0]) {
		return
	}
	inside, loop := n.parts[0].parts[0], n.parts[0].parts[1]
	if inside.kind != allArguments || inside.parts[0] != n || loop.kind != many || !isPair(loop.parts[0]) {
		return
	}
	if table := loop.parts[0].parts[0]; table.kind == rules && loop.parts[0].parts[1] == inside {
		loop.normaliser = sync.OnceValue(func() *normaliser { return newNormaliser(n, table) })
	}
}

func newNormaliser(whole, table *Strategy) *normaliser {
	table.index() // compiles the rules
	n := &normaliser{whole: whole}
	for _, rule := range table.rules {
		op := rule.From.Op()
		if op == nil {
			return &normaliser{mixed: true}
		}
		for op.Index() >= len(n.heads) {
			n.heads = append(n.heads, head{})
		}
		if h := &n.heads[op.Index()]; isPlain(rule) && len(h.rules) < fewRules {
			h.rules = append(h.rules, newPlainRule(rule))
		} else {
			h.general = true
		}
	}
	return n
}

var constructor head

func (n *normaliser) head(op *term.Operator) *head {
	if op.Index() < len(n.heads) {
		return &n.heads[op.Index()]
	}
	return &constructor
}

func (r *Run) isLong(s *Strategy) bool {
	return r.spent > longRun && !r.tracing && !r.options.Timed && !s.contextual && r.suspect.strategy == nil
}

// reduceTerm is reduce for a term whose arguments are normal.
func (r *Run) reduceTerm(n *normaliser, t *term.Term) (*term.Term, bool) {
	if n.mixed || t.Op() == nil || len(n.head(t.Op()).rules) == 0 {
		return t, false
	}
	base := len(r.values)
	r.values = append(r.values, t.Args()...)
	return r.reduce(n, t.Op(), base)
}

// reduce pops the normal arguments from base on, and rewrites the operator's call for as long as its rules are plain.
// The result has normal arguments; reduce reports whether it is known to be normal itself.
func (r *Run) reduce(n *normaliser, op *term.Operator, base int) (*term.Term, bool) {
	for {
		h, variables := n.head(op), len(r.values)
		if h.general {
			return r.pop(op, base), false
		}
		rule := r.firstPlain(h, base)
		if rule == nil {
			return r.popNormal(n, op, base), true
		}
		r.fired(rule.Rule)
		r.memory.loose++
		if op = rule.result.op; op == nil {
			result := r.normalForm(n, &rule.result, variables)
			r.values = r.values[:base]
			return result, true
		}
		top := len(r.values)
		r.pushArguments(n, &rule.result, variables)
		for i, arg := range r.values[top:] {
			r.values[base+i] = arg
		}
		r.values = r.values[:base+len(rule.result.args)]
	}
}

// firstPlain pushes the variables of the first rule that applies to the arguments from base on.
func (r *Run) firstPlain(h *head, base int) *plainRule {
	top := len(r.values)
	for i := range h.rules {
		rule := &h.rules[i]
		if cap(r.values) < top+rule.registers {
			r.values = slices.Grow(r.values[:top], rule.registers)
		}
		r.values = r.values[:top+rule.registers]
		if !rule.matches(r.store, r.values[base:top], r.values[top:]) {
			continue
		}
		r.counts[rule.index].attempts++
		if len(rule.conditions) == 0 || r.guardHolds(rule.Rule, r.values[top:]) {
			return rule
		}
	}
	r.values = r.values[:top]
	return nil
}

func (r *Run) guardHolds(rule *Rule, variables []*term.Term) bool {
	a := r.activate(rule)
	a.values = variables
	holds := a.Holds(0)
	r.deactivate()
	return holds
}

func (r *Run) pushArguments(n *normaliser, t *plainTemplate, variables int) {
	for i := range t.args {
		if arg := &t.args[i]; arg.op == nil && arg.leaf == nil {
			r.values = append(r.values, r.values[variables+arg.register])
		} else {
			value := r.normalForm(n, arg, variables)
			r.values = append(r.values, value)
		}
	}
}

func (r *Run) normalForm(n *normaliser, t *plainTemplate, variables int) *term.Term {
	switch {
	case t.leaf != nil:
		return r.store.Import(t.leaf)
	case t.op == nil:
		return r.values[variables+t.register]
	}
	base := len(r.values)
	r.pushArguments(n, t, variables)
	switch h := n.head(t.op); {
	case h.general:
		return r.apply(n.whole, r.pop(t.op, base))
	case len(h.rules) == 0:
		return r.popNormal(n, t.op, base)
	}
	return r.callPlain(n, t.op, base)
}

// costlyKey is a hash of an operator and its arguments.
type costlyKey uint64

// callPlain remembers only results that were costly. That still keeps a call which is met often from taking exponential time.
func (r *Run) callPlain(n *normaliser, op *term.Operator, base int) *term.Term {
	top, loose := len(r.values), r.memory.loose
	key := costlyKey(op.Index())<<32 + costlyKey(n.whole.id)
	for _, arg := range r.values[base:top] {
		key = (key + costlyKey(arg.ID())) * 0x9e3779b97f4a7c15
		r.values = append(r.values, arg)
	}
	if known := r.memory.costlyCall(key); known != nil && known.Op() == op && slices.Equal(known.Args(), r.values[base:top]) {
		if result := r.memory.get(n.whole, known, nil); result != nil && result != underWay {
			r.values = r.values[:base]
			return result
		}
	}
	r.descend()
	result, normal := r.reduce(n, op, top)
	if r.depth--; !normal {
		result = r.apply(n.whole, result)
	}
	if r.memory.loose-loose >= worthRemembering {
		r.memory.keepCostly(key, n.whole, r.store.Make(op, r.values[base:top]...), result)
		r.memory.loose = loose
	}
	r.values = r.values[:base]
	return result
}

func (r *Run) pop(op *term.Operator, base int) *term.Term {
	t := r.store.Make(op, r.values[base:]...)
	r.values = r.values[:base]
	return t
}

func (r *Run) popNormal(n *normaliser, op *term.Operator, base int) *term.Term {
	t := r.pop(op, base)
	r.memory.set(n.whole, t, nil, t)
	return t
}
