package matcher

import "rwx/term"

// matchSequence matches arguments in order. A list variable takes any number; a plain variable takes one or
// more under an associative operator, and all the rest at the end of a nested list that has no list variable.
func (b *Builder) matchSequence(it items) {
	op, patterns := it.pattern.Op(), it.pattern.Args()
	openStart := it.extends && !isSegment(patterns[0])
	openEnd := it.extends && !isSegment(patterns[len(patterns)-1])
	start := b.begin(it, openStart)
	cursor := start
	for i, p := range patterns {
		r := run{from: cursor, to: next(&b.program.registers.cursors), least: 1, toEnd: !openEnd}
		for _, later := range patterns[i+1:] {
			if !isSegment(later) {
				r.leave++
			}
			r.toEnd = r.toEnd && !isSegment(later) && !takesSeveral(later, it, later == patterns[len(patterns)-1])
		}
		switch {
		case isSegment(p):
			r.least = 0
			b.matchSegment(p, it, b.cut(p, it, r), true)
		case takesSeveral(p, it, i == len(patterns)-1):
			b.absorb(p, it, b.cut(p, it, r))
		default:
			b.match(p, b.step(p, it, r), false)
		}
		cursor = r.to
	}
	if !openEnd {
		b.add(it.pattern, it.register, func(next step) step {
			return func(f *Frame) bool { return f.cursors[cursor] == len(f.lists[it.list]) && next(f) }
		})
	}
	if it.extends {
		b.surround = func(f *Frame, result *term.Term) *term.Term {
			base, all := len(f.scratch), f.lists[it.list]
			f.scratch = append(append(append(f.scratch, all[:f.cursors[start]]...), result), all[f.cursors[cursor]:]...)
			return f.makeFromScratch(op, base)
		}
	}
}

func takesSeveral(pattern *term.Term, it items, last bool) bool {
	op := it.pattern.Op()
	return pattern.Kind() == term.Variable && (op.Associative || op.Nested && last && it.segments == 0)
}

// run describes a stretch of arguments between two cursors.
type run struct {
	from, to int
	least    int  // its least length
	leave    int  // the arguments that later patterns need
	toEnd    bool // later patterns take no more than they need, so its length is known
}

// begin adds the step that tries each start, or only the first, and returns its cursor.
func (b *Builder) begin(it items, anywhere bool) int {
	cursor := next(&b.program.registers.cursors)
	b.add(it.pattern, it.register, func(next step) step {
		return func(f *Frame) bool {
			for at := 0; at == 0 || anywhere && at < len(f.lists[it.list]); at++ {
				if f.cursors[cursor] = at; next(f) {
					return true
				}
			}
			return false
		}
	})
	return cursor
}

// step adds the step that takes one argument, and returns the register where it puts it.
func (b *Builder) step(pattern *term.Term, it items, r run) int {
	register := b.newTerm()
	b.add(pattern, it.register, func(next step) step {
		return func(f *Frame) bool {
			at := f.cursors[r.from]
			if at+r.leave >= len(f.lists[it.list]) {
				return false
			}
			f.terms[register], f.cursors[r.to] = f.lists[it.list][at], at+1
			return next(f)
		}
	})
	return register
}

// cut adds the step that tries each length of a run, shortest first, and returns the list register where it puts it.
func (b *Builder) cut(pattern *term.Term, it items, r run) int {
	list := b.newList()
	b.add(pattern, it.register, func(next step) step {
		return func(f *Frame) bool {
			all, from := f.lists[it.list], f.cursors[r.from]
			to, last := from+r.least, len(all)-r.leave
			if r.toEnd {
				to = max(to, last)
			}
			for ; to <= last; to++ {
				f.choose()
				f.lists[list], f.cursors[r.to] = all[from:to:to], to
				if next(f) {
					return true
				}
			}
			return false
		}
	})
	return list
}
