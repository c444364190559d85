package verify

import (
	"slices"

	"rwx/internal/lazy"
	"rwx/term"
)

// obligation is a claim in a form that the evaluator reads. It must hold for some values of the fresh symbols.
type obligation struct {
	claim
	fresh []*term.Term
	spare int    // the atoms that the fresh symbols may need, to name outsiders
	note  string // what its failure means, if it is not that the sides differ
}

// The weaker things that a rule can keep.
const (
	validity       = "validity"
	satisfiability = "satisfiability"
)

var makesSymbols = lazy.Regexp(`\b(freshSymbol|symbolFor)\s*\(`)

// obligations says what the trial must satisfy. Of a rule that keeps only validity or satisfiability it asks
// the direction that a proof relies on.
func (s *search) obligations() []obligation {
	f, c := &functions{bench: s.bench}, s.claim
	c.premises = slices.Clone(c.premises)
	for i, premise := range c.premises {
		c.premises[i] = f.remove(s.withPlainSums(premise))
	}
	if c.left != nil {
		c.left = f.remove(s.withPlainSums(c.left))
	}
	known := len(f.constants)
	c.right = f.remove(s.withPlainSums(c.right))
	fresh := s.freshSymbols()
	isFresh := func(symbol *term.Term) bool { return slices.Contains(fresh, symbol) }
	c.premises = append(c.premises, f.totality(func(symbol *term.Term) bool { return !isFresh(symbol) })...)
	if s.rule.Spec.Preserves == "" && (c.left != nil || len(fresh) == 0) {
		c.premises = append(c.premises, f.totality(isFresh)...)
		return []obligation{{claim: withAntecedent(c)}}
	}
	// The constants that the rule found stay fixed; those that it makes are for it to choose.
	closed := func(p *term.Term) *term.Term {
		return s.forall(slices.DeleteFunc(slices.Clone(p.Free()), func(v *term.Term) bool { return slices.Contains(f.constants, v) }), p)
	}
	extends := func(premise, consequence *term.Term, note string) obligation {
		o := obligation{fresh: fresh, spare: s.spareFor(fresh), note: note}
		o.premises = slices.DeleteFunc(append(slices.Clone(c.premises), premise), func(p *term.Term) bool { return p == nil })
		o.right = s.apply("exists", s.store.List(f.constants[known:]...), s.apply("and", append(f.totality(isFresh), consequence)...))
		return o
	}
	// A table cannot give a new symbol one value for each value of a free point.
	open := len(fresh) > 0 && len(s.store.List(slices.Concat(s.trial.given, s.trial.subjects)...).Free()) > 0
	if open && s.rule.Spec.Preserves != validity {
		return nil
	}
	if c.left == nil {
		return []obligation{extends(nil, closed(c.right), "no values of its new symbols make it true")}
	}
	var all []obligation
	if s.mustKeep(validity, "goal") {
		all = append(all, extends(s.apply("not", closed(c.left)), s.apply("not", closed(c.right)), "the result is always true, but what it came from is false"))
	}
	if s.mustKeep(satisfiability, "fact", "declaration") || len(all) == 0 {
		all = append(all, extends(closed(c.left), closed(c.right), "the result is never true, but what it came from is"))
	}
	return all
}

// mustKeep reports whether the rule says that it keeps the property, or was let into a statement that needs it.
func (s *search) mustKeep(property string, roles ...string) bool {
	flags := s.trial.flags
	return s.rule.Spec.Preserves == property || len(flags) == 1 && slices.Contains(roles, flags[0])
}

// withAntecedent makes a premise of a law's own antecedent, so that the search steers towards it.
func withAntecedent(c claim) claim {
	for c.left == nil && c.right.Is("implies") {
		c.premises, c.right = append(c.premises, c.right.Arg(0)), c.right.Arg(1)
	}
	return c
}

// freshSymbols returns the symbols that the rule has made.
func (s *search) freshSymbols() []*term.Term {
	if !makesSymbols().MatchString(s.code()) {
		return nil
	}
	old := symbolsOf(slices.Concat(s.trial.subjects, s.trial.given, []*term.Term{s.store.Import(s.rule.To)})...)
	return slices.DeleteFunc(symbolsOf(s.trial.right), func(symbol *term.Term) bool { return slices.Contains(old, symbol) })
}

// spareFor counts the fresh symbols that stand as relations of the algebra: each may have to single out one point.
func (s *search) spareFor(fresh []*term.Term) int {
	var relations []*term.Term
	term.Walk(func(t *term.Term) bool {
		for i, arg := range t.Args() {
			if t.Op().Param(i).Sort == relationSort && slices.Contains(fresh, arg) && !slices.Contains(relations, arg) {
				relations = append(relations, arg)
			}
		}
		return true
	}, s.trial.right)
	return len(relations)
}

func symbolsOf(roots ...*term.Term) []*term.Term {
	var symbols []*term.Term
	term.Walk(func(t *term.Term) bool {
		if t.Kind() == term.Symbol {
			symbols = append(symbols, t)
		}
		return true
	}, roots...)
	return symbols
}
