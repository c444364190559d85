package verify

import (
	"slices"

	"rwx/internal/problem"
	"rwx/term"
)

// goal is a first-order formula to prove, for all values of its free variables, from closed premises.
type goal struct {
	premises []*term.Term
	formula  *term.Term
}

// split divides a goal into parts that together imply it.
func (b *bench) split(g goal) []goal {
	p := g.formula
	with := func(formulas ...*term.Term) (parts []goal) {
		for _, formula := range formulas {
			parts = append(parts, b.split(goal{g.premises, formula})...)
		}
		return parts
	}
	switch p.Name() {
	case "forall":
		return with(p.Arg(1))
	case "and":
		return with(p.Args()...)
	case "iff":
		return with(b.apply("implies", p.Arg(0), p.Arg(1)), b.apply("implies", p.Arg(1), p.Arg(0)))
	case "implies":
		if len(p.Arg(0).Free()) == 0 {
			return b.split(goal{append(slices.Clip(g.premises), p.Arg(0)), p.Arg(1)})
		}
	}
	return []goal{g}
}

// maxInductions bounds the uses of a closure for which induction is offered in one problem.
const maxInductions = 4

// problem adds to a goal what is true of its pairs and closures.
func (u *unfolder) problem(g goal, inductive bool) (problem.Problem, error) {
	assumptions := slices.Clone(g.premises)
	// Unfolding the step of one closure can bring another.
	for i := 0; i < len(u.closures); i++ {
		c := u.closures[i]
		step, err := u.step(c)
		if err != nil {
			return problem.Problem{}, err
		}
		assumptions = append(assumptions, u.closureAxioms(c, step)...)
		if inductive {
			assumptions = append(assumptions, u.inductions(c, step, g.formula)...)
		}
	}
	if u.splitsPoints || mentions(u.store.List(append(assumptions, g.formula)...), "tuple") {
		assumptions = append(assumptions, u.pairingAxioms()...)
	}
	return u.question("rl", assumptions, u.forall(g.formula.Free(), g.formula)), nil
}

func (b *bench) question(encoding string, assumptions []*term.Term, goal *term.Term) problem.Problem {
	p := problem.Problem{Encoding: encoding, Goal: goal}
	for _, formula := range assumptions {
		p.Assumptions = append(p.Assumptions, problem.Assumption{Label: "law", Origin: problem.Law, Formula: formula})
	}
	return p
}

// inductions takes each place where the goal assumes a path. The invariant is that the goal holds if
// that path is the one from x to y.
func (u *unfolder) inductions(c closure, step binary, formula *term.Term) []*term.Term {
	ends := []*term.Term{u.store.Variable("from$", 1), u.store.Variable("to$", 1)}
	general := slices.DeleteFunc(slices.Clone(formula.Free()), func(v *term.Term) bool { return slices.Contains(c.params, v) })
	variants := u.assuming(formula, false, func(atom *term.Term) *term.Term {
		if atom.Arg(0).Name() != c.name {
			return nil
		}
		points := atom.Arg(1).Args()[len(c.params):]
		return u.apply("and", u.apply("same", points[0], ends[0]), u.apply("same", points[1], ends[1]))
	})
	var instances []*term.Term
	for _, variant := range variants[:min(len(variants), maxInductions)] {
		instances = append(instances, u.induction(c, step, u.binary(u.forall(general, variant), ends), formula.Free())...)
	}
	return instances
}

// assuming returns the formula once for each assumed atom that can be replaced, with only that one replaced.
func (b *bench) assuming(p *term.Term, assumed bool, replace func(atom *term.Term) *term.Term) []*term.Term {
	if p.Is("predicate") && assumed {
		if replacement := replace(p); replacement != nil {
			return []*term.Term{replacement}
		}
	}
	var variants []*term.Term
	for i, arg := range p.Args() {
		if arg.Sort() != formulaSort {
			continue
		}
		flips := p.Is("not") || p.Is("implies") && i == 0
		for _, variant := range b.assuming(arg, assumed != flips, replace) {
			args := slices.Clone(p.Args())
			args[i] = variant
			variants = append(variants, b.store.Make(p.Op(), args...))
		}
	}
	return variants
}
