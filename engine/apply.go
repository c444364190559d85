package engine

import (
	"slices"

	"rwx/term"
)

// apply returns the rewritten term, or nil if the strategy fails.
func (r *Run) apply(s *Strategy, t *term.Term) *term.Term {
	switch s.kind {
	case identity:
		return t
	case rules:
		return r.firstRule(s, t)
	case sequence:
		return r.inSequence(s.parts, t)
	case choice:
		for _, part := range s.parts {
			if result := r.apply(part, t); result != nil {
				return result
			}
		}
	case many:
		return r.repeat(s, t)
	case allArguments, oneArgument:
		return r.traverse(s, t)
	case negation, changed:
		return r.test(s, t)
	case only:
		return r.require(s, t)
	case named:
		return r.call(s, t)
	}
	return nil
}

func (r *Run) inSequence(parts []*Strategy, t *term.Term) *term.Term {
	traced := len(r.steps)
	for _, part := range parts {
		if t = r.apply(part, t); t == nil {
			r.steps = r.steps[:traced]
			break
		}
	}
	return t
}

func (r *Run) test(s *Strategy, t *term.Term) *term.Term {
	traced := len(r.steps)
	result := r.apply(s.parts[0], t)
	if s.kind == changed && result != t {
		return result
	}
	r.steps = r.steps[:traced]
	if s.kind == negation && result == nil {
		return t
	}
	return nil
}

// repeat finds a cycle by Brent's method: it compares each term with one that it keeps for ever longer.
func (r *Run) repeat(s *Strategy, t *term.Term) *term.Term {
	kept := t
	for lap := 1; ; lap++ {
		if s.innermost != nil && r.isLong(s) {
			var normal bool
			if t, normal = r.reduceTerm(s.normaliser(), t); normal {
				return t
			}
		}
		next := r.apply(s.parts[0], t)
		if next == nil {
			// An innermost strategy need not try its rules on its own result again.
			if s.innermost != nil && !s.contextual && r.memory.get(s.innermost, t, nil) == nil {
				r.memory.set(s.innermost, t, nil, t)
			}
			return t
		}
		if t = next; t == kept {
			r.looped(s, t)
		} else if lap&(lap-1) == 0 && r.suspect.strategy == nil {
			kept = t
		}
	}
}

func (r *Run) call(s *Strategy, t *term.Term) *term.Term {
	if !s.remembered {
		return r.enter(s, t)
	}
	scope := r.scope
	switch known := r.memory.get(s, t, scope); {
	case known == underWay:
		r.looped(s, t)
	case known == failed:
		return nil
	case known == t:
		return t
	case known != nil && !r.replays(t):
		r.record(nil, t, known)
		return known
	}
	r.memory.set(s, t, scope, underWay)
	result := r.enter(s, t)
	if result == nil {
		r.memory.set(s, t, scope, failed)
	} else {
		r.memory.set(s, t, scope, result)
	}
	return result
}

func (r *Run) enter(s *Strategy, t *term.Term) *term.Term {
	r.descend()
	stages := r.stages
	if r.tracing && s.stage && (stages == nil || stages.name != s.name) {
		r.stages = &stage{s.name, stages}
	}
	var result *term.Term
	if r.stackIsFull() {
		result = r.applyOnNewStack(s.parts[0], t)
	} else {
		result = r.apply(s.parts[0], t)
	}
	r.stages = stages
	r.depth--
	return result
}

// traverse applies all or one to the arguments of t. The items of a list count as arguments; a binder's variables do not.
func (r *Run) traverse(s *Strategy, t *term.Term) *term.Term {
	op, first := t.Op(), 0
	if op != nil && op.Binder {
		if first = 1; s.contextual || len(r.reserved) > 0 {
			t = r.store.RenameApart(t, r.scope.Args(), r.reserved)
		}
	}
	args, traced, base := t.Args(), len(r.steps), len(r.arguments)
	rebuilt, stays := false, s.kind == allArguments && s.parts[0].remembered && !s.contextual
	for i := first; i < len(args) && (s.kind == allArguments || !rebuilt); i++ {
		if stays && r.memory.get(s.parts[0], args[i], nil) == args[i] && args[i].Op() != term.List {
			continue
		}
		switch result := r.visit(s, t, args, i); {
		case result == nil && s.kind == allArguments:
			r.steps, r.arguments = r.steps[:traced], r.arguments[:base]
			return nil
		case result == nil, result == args[i] && s.kind == allArguments:
		default:
			if !rebuilt {
				r.arguments = append(r.arguments, args...)
				args, rebuilt = r.arguments[base:], true
			}
			args[i] = result
		}
	}
	r.arguments = r.arguments[:base]
	switch {
	case rebuilt:
		return r.store.Make(op, args...)
	case s.kind == oneArgument:
		return nil
	}
	return t
}

// visit applies the strategy inside a traversal to one argument of the parent.
func (r *Run) visit(s *Strategy, parent *term.Term, args []*term.Term, i int) *term.Term {
	inner := s.parts[0]
	if args[i].Op() == term.List {
		inner = s
	}
	if !r.tracing && !s.contextual {
		return r.apply(inner, args[i])
	}
	scope, around := r.scope, r.around
	if s.contextual && parent.Op().Binds(i) {
		r.scope = r.store.List(slices.Concat(scope.Args(), parent.Bound())...)
	}
	if r.tracing {
		r.around = &surrounding{parent.Op(), append([]*term.Term{}, args...), i, around}
	}
	result := r.apply(inner, args[i])
	r.scope, r.around = scope, around
	return result
}

// StuckError says that a strategy ended, with `only`, on a term that has an operator which it should have removed.
type StuckError struct {
	Whole *term.Term   // what `only` was applied to
	Terms []*term.Term // the subterms with such an operator, outermost first
}

func (e *StuckError) Error() string {
	op := e.Terms[0].Op()
	return "no rule removes the operator " + op.Name + " from " + excerpt(e.Terms[0])
}

func (r *Run) require(s *Strategy, t *term.Term) *term.Term {
	var stuck []*term.Term
	term.Walk(func(part *term.Term) bool {
		op := part.Op()
		if op != nil && op != term.List && !slices.ContainsFunc(s.tags, func(tag string) bool { return hasTag(op, tag) }) {
			stuck = append(stuck, part)
		}
		return true
	}, t)
	if stuck != nil {
		r.abort(&StuckError{t, stuck})
	}
	return t
}
