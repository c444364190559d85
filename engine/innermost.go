package engine

import (
	"cmp"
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
	heads []*head // by Operator.Index; nil for an operator that no rule mentions
	mixed bool    // some rule matches any operator
	frame int     // the most registers that a rule needs
	reach int     // frame, and the most that a rule writes past it: the arguments of a call or of a guard
}

// head is an operator with its rules.
type head struct {
	op      *term.Operator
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
		loop.innermost = n
		loop.normaliser = sync.OnceValue(func() *normaliser { return newNormaliser(n, table) })
	}
}

func newNormaliser(whole, table *Strategy) *normaliser {
	table.index() // compiles the rules
	n := &normaliser{whole: whole}
	for _, rule := range table.rules {
		if rule.From.Op() == nil {
			return &normaliser{mixed: true}
		}
		h := n.headFor(rule.From.Op())
		if !isPlain(rule) || len(h.rules) == fewRules {
			h.general = true
			continue
		}
		plain, registers := n.compilePlain(rule)
		h.rules, n.frame, n.reach = append(h.rules, plain), max(n.frame, registers), max(n.reach, len(plain.guarded))
	}
	n.reach += n.frame
	return n
}

func (n *normaliser) headFor(op *term.Operator) *head {
	for op.Index() >= len(n.heads) {
		n.heads = append(n.heads, nil)
	}
	if n.heads[op.Index()] == nil {
		n.heads[op.Index()], n.reach = &head{op: op}, max(n.reach, len(op.Params))
	}
	return n.heads[op.Index()]
}

func (r *Run) isLong(s *Strategy) bool {
	return r.spent > longRun && !r.tracing && !r.options.Timed && !s.contextual && r.suspect.strategy == nil
}

// reduceTerm is reduce for a term whose arguments are normal.
func (r *Run) reduceTerm(n *normaliser, t *term.Term) (*term.Term, bool) {
	if n.mixed || t.Op() == nil || t.Op().Index() >= len(n.heads) {
		return t, false
	}
	h, base := n.heads[t.Op().Index()], r.registersUsed
	if h == nil || h.general || len(h.rules) == 0 {
		return t, false
	}
	r.reserve(base + n.reach)
	copy(r.registers[base:], t.Args())
	result, normal := r.reduce(n, h, base)
	r.registersUsed = base
	return result, normal
}

func (r *Run) reserve(registers int) {
	if registers > len(r.registers) {
		r.registers = append(r.registers, make([]*term.Term, registers)...)
	}
}

// reduce rewrites the call whose normal arguments are in the registers from base on, for as long as its rules are plain.
// The result has normal arguments; reduce reports whether it is known to be normal itself.
func (r *Run) reduce(n *normaliser, h *head, base int) (*term.Term, bool) {
	top := base + n.frame
	r.reserve(base + n.reach)
	for !h.general {
		rule := r.firstPlain(h, base, top)
		if rule == nil {
			return r.makeNormal(n, h, base), true
		}
		r.fired(rule.Rule)
		r.memory.loose++
		for i := range rule.calls {
			result := r.normalForm(n, &rule.calls[i], base)
			r.registers[base+rule.calls[i].result] = result
		}
		if h = rule.last.head; h == nil {
			return r.registers[base+rule.last.result], true
		}
		for i, arg := range r.gather(rule.last.args, base, top) {
			r.registers[base+i] = arg
		}
	}
	return r.store.Make(h.op, r.registers[base:base+len(h.op.Params)]...), false
}

// gather copies some registers of the frame at base to those from top on.
func (r *Run) gather(wanted []int, base, top int) []*term.Term {
	frame, gathered := r.registers[base:top], r.registers[top:top+len(wanted)]
	for i, register := range wanted {
		gathered[i] = frame[register]
	}
	return gathered
}

// firstPlain is one function because a call for each rule would cost as much as its tests.
func (r *Run) firstPlain(h *head, base, top int) *plainRule {
	frame := r.registers[base:top]
rules:
	for i := range h.rules {
		rule := &h.rules[i]
		for _, test := range rule.tests {
			t := frame[test.register]
			if test.op == nil {
				if r.store.Equal(t, cmp.Or(test.leaf, frame[test.other])) {
					continue
				}
				continue rules
			} else if test.op != t.Op() {
				continue rules
			}
			for j, arg := range t.Args() {
				frame[test.other+j] = arg
			}
		}
		r.counts[rule.index].attempts++
		if len(rule.conditions) == 0 || r.guardHolds(rule, base, top) {
			return rule
		}
		frame = r.registers[base:top] // the guard may have moved the stack
	}
	return nil
}

func (r *Run) guardHolds(rule *plainRule, base, top int) bool {
	if compare := rule.conditions[0].holds; compare != nil {
		r.comparing.values = r.gather(rule.guarded, base, top)
		return compare(&r.comparing)
	}
	a := r.activate(rule.Rule)
	a.values, r.registersUsed = r.gather(rule.guarded, base, top), top+len(rule.guarded)
	holds := a.Holds(0)
	r.deactivate()
	return holds
}

func (r *Run) normalForm(n *normaliser, call *plainCall, base int) *term.Term {
	h, top := call.head, base+n.frame
	if h == nil {
		return r.store.Import(call.leaf)
	}
	args := r.gather(call.args, base, top)
	if h.general {
		return r.finish(n, r.store.Make(h.op, args...), top)
	} else if len(h.rules) == 0 {
		return r.makeNormal(n, h, top)
	}
	key, loose := keyOfCall(n.whole, h.op, args), r.memory.loose
	if r.memory.mayBeCostly(key) {
		if result := r.memory.costlyResult(key, n.whole, h.op, args); result != nil {
			return result
		}
	}
	r.descend()
	result, normal := r.reduce(n, h, top)
	if r.depth--; !normal {
		result = r.finish(n, result, top)
	}
	// Remembering only costly results still keeps a call which is met often from taking exponential time.
	if r.memory.loose-loose >= worthRemembering {
		r.memory.keepCostly(key, n.whole, r.store.Make(h.op, r.gather(call.args, base, top)...), result)
		r.memory.loose = loose
	}
	return result
}

// finish hands a term to the whole strategy, which may use the registers from top on.
func (r *Run) finish(n *normaliser, t *term.Term, top int) *term.Term {
	r.registersUsed = top
	return r.apply(n.whole, t)
}

func (r *Run) makeNormal(n *normaliser, h *head, base int) *term.Term {
	t := r.store.Make(h.op, r.registers[base:base+len(h.op.Params)]...)
	r.memory.set(n.whole, t, nil, t)
	return t
}
