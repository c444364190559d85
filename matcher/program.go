// Package matcher matches patterns against terms, modulo associativity, commutativity and the renaming
// of bound variables, and builds terms from what it matched.
//
// A Builder compiles patterns to a chain of steps. A step that has choices tries each with the rest
// of the chain, so a condition that fails late sends the search back into the match.
package matcher

import "rwx/term"

// Host supplies what a Program leaves open.
type Host interface {
	// Holds evaluates a condition that was added with Builder.Condition.
	Holds(condition int) bool
	// Candidates returns the terms that a pattern added with Builder.Search is tried on.
	Candidates(search int, pattern *term.Term) []*term.Term
	// Accept is called for each complete match. The search goes on if it returns false.
	Accept() bool
	// Poll is called now and then during a long search, so that the host can abandon it.
	Poll()
}

// pollEvery is the number of choices between two calls of Host.Poll.
const pollEvery = 4096

// Frame holds the state of one match. It can serve any number of matches, one after another.
type Frame struct {
	Store *term.Store
	Host  Host
	// Reserved lists variables that no matched binder and no fresh variable may be.
	Reserved []*term.Term

	terms   []*term.Term
	lists   [][]*term.Term
	cursors []int
	used    [][]bool
	tables  []keyTable
	opened  []*term.Term // the variables of matched binders, and fresh ones
	scratch []*term.Term // arguments of the terms being built
	choices int
	doomed  int // if not 0, no other values of the term registers from this one on can pass the conditions
}

// Slot says where the value of a pattern variable is kept.
type Slot struct {
	Index int
	List  bool
}

// Term returns the value of a plain variable.
func (f *Frame) Term(index int) *term.Term { return f.terms[index] }

// List returns the value of a list variable.
func (f *Frame) List(index int) []*term.Term { return f.lists[index] }

// SetTerm gives a value to a plain variable that was added with Builder.Define.
func (f *Frame) SetTerm(index int, value *term.Term) { f.terms[index] = value }

// SetList gives a value to a list variable that was added with Builder.Define.
func (f *Frame) SetList(index int, values []*term.Term) { f.lists[index] = values }

// Subject returns the term being matched.
func (f *Frame) Subject() *term.Term { return f.terms[subjectRegister] }

// Fresh returns a variable that is not free in the subject and differs from all that the match has met.
func (f *Frame) Fresh(hint string, rank int) *term.Term {
	v := f.Store.Fresh(hint, rank, f.outerVariables(), f.Reserved, f.opened)
	f.opened = append(f.opened, v)
	return v
}

// Blame tells the search, from Host.Holds, that the condition fails as long as the plain variables up to that index
// keep their values. The search then skips the other choices for the later ones.
func (f *Frame) Blame(index int) { f.doomed = index + 1 }

// tryWith goes on with a term in a register. If that fails, it reports whether another term could do better.
func (f *Frame) tryWith(register int, t *term.Term, next step) (matched, hopeless bool) {
	f.choose()
	f.terms[register], f.doomed = t, 0
	matched = next(f)
	return matched, f.doomed != 0 && f.doomed <= register
}

func (f *Frame) outerVariables() []*term.Term {
	if subject := f.Subject(); subject != nil {
		return subject.Free()
	}
	return nil
}

func (f *Frame) choose() {
	if f.choices++; f.choices%pollEvery == 0 {
		f.Host.Poll()
	}
}

const subjectRegister = 0

type step func(*Frame) bool

// stage is a step that waits for the rest of its chain.
type stage struct {
	link      func(next step) step
	pattern   *term.Term // what it tries to match, if anything
	register  int        // holds the term that it looks at
	condition int        // or -1
	bound     int        // the variables that have a value before it
}

// Program is a compiled chain of patterns and conditions. It is safe for concurrent use with a Frame each.
type Program struct {
	start     step
	stages    []stage
	names     []string // the variables, in the order in which they get their values
	slots     map[string]Slot
	registers registerCounts
}

type registerCounts struct{ terms, lists, cursors, bags, tables int }

func accept(f *Frame) bool { return f.Host.Accept() }

// Run reports whether the host accepted a match. The subject is nil if the program has only searches.
func (p *Program) Run(f *Frame, subject *term.Term) bool {
	p.prepare(f, subject)
	return p.start(f)
}

func (p *Program) prepare(f *Frame, subject *term.Term) {
	if len(f.terms) < p.registers.terms || len(f.lists) < p.registers.lists ||
		len(f.cursors) < p.registers.cursors || len(f.used) < p.registers.bags || len(f.tables) < p.registers.tables {
		f.terms = atLeast(f.terms, p.registers.terms)
		f.lists = atLeast(f.lists, p.registers.lists)
		f.cursors = atLeast(f.cursors, p.registers.cursors)
		f.used = atLeast(f.used, p.registers.bags)
		f.tables = atLeast(f.tables, p.registers.tables)
	}
	f.terms[subjectRegister], f.opened, f.scratch = subject, f.opened[:0], f.scratch[:0]
}

func atLeast[T any](items []T, length int) []T {
	return append(items, make([]T, max(0, length-len(items)))...)
}

// Binding is the value of a pattern variable: one term, or any number for a list.
type Binding struct {
	Name   string
	List   bool
	Values []*term.Term
}

// Miss is the point at which the best attempt at a match ended.
type Miss struct {
	Passed    int        // the steps that succeeded
	Pattern   *term.Term // the part of the pattern that did not match, or nil
	Subject   *term.Term // what it was tried on; nil if a search found no candidate
	Condition int        // the condition that failed, or -1
	Bindings  []Binding
}

// Explain runs the program like Run, and returns nil if the host accepted a match. If the host
// refused a complete match, the miss has neither pattern nor condition.
func (p *Program) Explain(f *Frame, subject *term.Term) *Miss {
	best := &Miss{Passed: -1}
	probe := func(passed int, s stage, next step) step {
		return func(f *Frame) bool {
			if passed > best.Passed {
				*best = Miss{passed, s.pattern, nil, s.condition, p.bindings(f, s.bound)}
				if s.register >= 0 {
					best.Subject = f.terms[s.register]
				}
			}
			return next(f)
		}
	}
	chain := probe(len(p.stages), stage{condition: -1, bound: len(p.names)}, accept)
	for i := len(p.stages) - 1; i >= 0; i-- {
		chain = probe(i, p.stages[i], p.stages[i].link(chain))
	}
	p.prepare(f, subject)
	if chain(f) {
		return nil
	}
	return best
}

func (p *Program) bindings(f *Frame, count int) []Binding {
	bindings := make([]Binding, count)
	for i, name := range p.names[:count] {
		slot := p.slots[name]
		bindings[i] = Binding{Name: name, List: slot.List}
		if slot.List {
			bindings[i].Values = f.lists[slot.Index]
		} else {
			bindings[i].Values = []*term.Term{f.terms[slot.Index]}
		}
	}
	return bindings
}
