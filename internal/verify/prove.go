package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"rwx/engine"
	"rwx/internal/problem"
	"rwx/internal/prover"
	"rwx/term"
)

// preferred orders the provers by how well they do on the small problems of rules. Only the first few are asked.
var preferred = []string{prover.BuiltinName, "e", "vampire", "z3", "cvc5", "spass", "prover9"}

const maxProvers = 3

// Choose picks the installed provers that suit rules best.
func Choose(installed []*prover.Prover) []*prover.Prover {
	place := func(p *prover.Prover) int { return slices.Index(append(slices.Clip(preferred), p.Name), p.Name) }
	installed = slices.Clone(installed)
	slices.SortStableFunc(installed, func(a, b *prover.Prover) int { return place(a) - place(b) })
	return installed[:min(len(installed), maxProvers)]
}

// proof is one attempt to prove all trials of a rule.
type proof struct {
	*bench
	options Options
	context context.Context
	provers []string // those that had a part in it

	// The trials of a rule are alike, so what worked for one is tried first on the next.
	lastProver      *prover.Prover
	splits, inducts bool
}

var errNoProof = errors.New("no prover found a proof")

// briefly is the share of the time for a problem that has a second chance in another form.
const briefly = 0.125

// ask gives each prover a share of the time for one problem.
func (p *proof) ask(question problem.Problem, share float64) bool {
	last := p.lastProver
	return last != nil && p.askOne(last, question, share) ||
		slices.ContainsFunc(p.options.Provers, func(other *prover.Prover) bool { return other != last && p.askOne(other, question, share) })
}

func (p *proof) askOne(candidate *prover.Prover, question problem.Problem, share float64) bool {
	if candidate.Name == prover.BuiltinName {
		share = briefly // it is quick or it is lost
	}
	budget := scale(p.options.Timeout, share)
	ctx, cancel := context.WithTimeout(p.context, budget)
	defer cancel()
	if candidate.Prove(ctx, question, budget).Status != prover.Proved {
		return false
	}
	if p.lastProver = candidate; !slices.Contains(p.provers, candidate.Name) {
		p.provers = append(p.provers, candidate.Name)
	}
	return true
}

// eachGeneral calls prove for a set of trials of which all the others are instances.
func (p *proof) eachGeneral(trials []*trial, prove func(*trial, claim) error) error {
	done := map[*term.Term]bool{}
	for _, t := range trials {
		c, err := p.claimOf(t.general)
		if err != nil {
			return err
		}
		if key := p.canonical(p.formulaOf(c)); !done[key] {
			if err := prove(t.general, c); err != nil {
				return err
			}
			done[key] = true
		}
	}
	return nil
}

// canonical numbers the names of a term, so that terms which differ only in their names come out alike.
func (b *bench) canonical(t *term.Term) *term.Term {
	renamed := map[*term.Term]*term.Term{}
	var rename func(*term.Term) *term.Term
	rename = func(t *term.Term) *term.Term {
		switch {
		case renamed[t] != nil:
		case t.Kind() == term.Variable:
			renamed[t] = b.store.Variable(fmt.Sprint("$", len(renamed)), t.Rank())
		case t.Kind() == term.Symbol && !strings.HasPrefix(t.Name(), timePrefix):
			renamed[t] = b.store.Symbol(fmt.Sprint("$", len(renamed)), t.Rank())
		case t.Op() == nil:
			return t
		default:
			args := slices.Clone(t.Args())
			for i := range args {
				args[i] = rename(args[i])
			}
			return b.store.Make(t.Op(), args...)
		}
		return renamed[t]
	}
	return rename(t)
}

// pointwise proves a claim from the meanings of its operators.
func (p *proof) pointwise(_ *trial, c claim) error {
	u := &unfolder{bench: p.bench, context: p.context, meanings: meanings(p.set)}
	formula, err := u.unfold(p.formulaOf(c))
	switch {
	case err != nil:
		return err
	case formula.Is("iff") && p.rewrite == nil && p.store.Equal(formula.Arg(0), formula.Arg(1)):
		return nil
	case len(p.options.Provers) == 0:
		return errNoProver
	}
	whole := goal{formula: formula}
	if u.unknown != nil {
		// Only logic can prove it now, which the first prover sees at once or not at all.
		if question, err := u.problem(whole, false); err == nil && p.askOne(p.options.Provers[0], question, briefly) {
			return nil
		}
		return u.unknown
	}
	if len(u.closures) == 0 && !p.splits {
		if question, err := u.problem(whole, false); err != nil || p.ask(question, briefly) {
			return err
		}
		p.splits = true
	}
	for _, part := range p.split(whole) {
		if err := p.part(u, part); err != nil {
			return err
		}
	}
	return nil
}

var errNoProver = errors.New("no prover was asked")

func (p *proof) part(u *unfolder, g goal) error {
	if len(u.closures) > 0 {
		for _, inductive := range []bool{p.inducts, !p.inducts} {
			if question, err := u.problem(g, inductive); err != nil || p.ask(question, briefly) {
				p.inducts = inductive
				return err
			}
		}
	}
	if question, err := u.problem(g, true); err != nil || p.ask(question, 1) {
		return err
	}
	return errNoProof
}

func meanings(set *engine.Set) []*engine.Rule {
	return slices.DeleteFunc(set.Rules(), func(r *engine.Rule) bool { return r.Spec.Kind != engine.Meaning })
}

// derivedFrom proves a claim from laws, with each operator as a function of which nothing else is known.
func (p *proof) derivedFrom(laws []*engine.Rule, share float64) func(*trial, claim) error {
	return func(t *trial, c claim) error {
		formula := p.formulaOf(c)
		if len(formula.Free()) > 0 || slices.ContainsFunc(operatorsOf(formula), func(op *term.Operator) bool { return op != term.List && !isAlgebraic(op) }) {
			return errNoProof
		}
		instances := p.instances(p.context, laws, &setting{subjects: append(slices.Clip(c.premises), c.right), given: c.premises, flags: t.flags})
		if !p.ask(p.question("fa", instances, formula), share) {
			return errNoProof
		}
		return nil
	}
}

func isAlgebraic(op *term.Operator) bool { return slices.Contains(op.Tags, "fa") }

// instances returns what the laws state of the subjects, if that is in fork algebra. An instance that needs an
// assumption has all of them as its premise.
func (b *bench) instances(ctx context.Context, laws []*engine.Rule, s *setting) []*term.Term {
	var all []*term.Term
	for _, law := range laws {
		instances, _ := b.run(s).Instances(ctx, law, s.subjects...)
		for _, instance := range instances {
			if slices.ContainsFunc(operatorsOf(instance), func(op *term.Operator) bool { return !isAlgebraic(op) }) {
				continue
			}
			if len(law.Given) > 0 {
				instance = b.apply("implies", b.apply("and", s.given...), instance)
			}
			all = append(all, instance)
		}
	}
	return all
}

func (p *proof) by(method string) string {
	if len(p.provers) == 0 {
		return "by unfolding the meanings"
	}
	slices.Sort(p.provers)
	return method + " by " + strings.Join(p.provers, " and ")
}
