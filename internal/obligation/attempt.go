package obligation

import (
	"context"
	"slices"

	"rwx/internal/problem"
	"rwx/internal/translate"
	"rwx/term"
)

const (
	maxParts    = 64 // a goal that splits into more is left whole
	maxFailures = 2  // the parts that one run of an attempt may fail on before it gives up
	maxVariants = 12 // the ways to apply tactics to one part
)

// Oracle reports whether a prover proved the problem. The problem's terms may be read, but its store is not the oracle's.
// The context ends, for the cause ErrProved, if another run proves the same goal meanwhile.
type Oracle func(context.Context, *problem.Problem) bool

// trial is a problem, as a list of its formulas, that a prover has been given.
type trial struct {
	prover   string
	formulas *term.Term
}

// Run makes one attempt with one prover, and reports whether the check is now proved. The proof then consists of
// problems for which an oracle returned true, in this run or in any other. An attempt that has nothing new to ask
// returns at once. The error is a *translate.Unsupported if the goal cannot be translated.
func (b *Builder) Run(ctx context.Context, a *Attempt, prover string, oracle Oracle) (bool, error) {
	if len(a.Invariants) == 0 {
		return b.prove(ctx, a, prover, oracle)
	}
	stronger, err := b.strengthened(ctx, a)
	if stronger == nil {
		return false, err
	}
	return stronger.prove(ctx, a, prover, oracle)
}

func (b *Builder) prove(ctx context.Context, a *Attempt, prover string, oracle Oracle) (bool, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	p, parts, err := b.parts(ctx, a)
	if err != nil {
		return false, err
	}
	return b.proveEach(parts, maxFailures, func(part *term.Term) error { return b.attack(ctx, a, p, part, prover, oracle) })
}

// parts returns the conjuncts that the goal splits into.
func (b *Builder) parts(ctx context.Context, a *Attempt) (*preparation, []*term.Term, error) {
	p, err := b.prepared(ctx, a)
	if err != nil {
		return nil, nil, err
	}
	if a.Split == "" {
		return p, []*term.Term{p.goal}, nil
	}
	split, err := b.apply(ctx, p.goals, a.Split, p.goal)
	if err != nil {
		return nil, nil, err
	}
	if parts := translate.Conjuncts(split); len(parts) > 0 && len(parts) <= maxParts {
		return p, parts, nil
	}
	return p, []*term.Term{p.goal}, nil
}

// attack tries the variants of one part until one is proved.
func (b *Builder) attack(ctx context.Context, a *Attempt, p *preparation, part *term.Term, prover string, oracle Oracle) error {
	variants, err := b.variants(ctx, a, p, part)
	for i := 0; i < len(variants) && err == nil && !b.proved[part]; i++ {
		var proved bool
		if proved, err = b.proveConjuncts(ctx, a, p, variants[i], prover, oracle); proved {
			b.markProved(part)
		}
	}
	return err
}

// proveConjuncts puts the side conditions of a tactic to the prover one at a time.
func (b *Builder) proveConjuncts(ctx context.Context, a *Attempt, p *preparation, variant *term.Term, prover string, oracle Oracle) (bool, error) {
	goals := []*term.Term{variant}
	if len(a.Tactics) > 0 {
		goals = translate.Conjuncts(variant)
	}
	return b.proveEach(goals, 1, func(goal *term.Term) error {
		asked, err := b.problem(ctx, a, p, goal)
		if err != nil {
			return err
		}
		ctx, cancel := b.untilProved(ctx, goal)
		defer cancel()
		if b.ask(ctx, a, prover, asked, oracle) {
			b.markProved(goal)
		}
		return nil
	})
}

// ask calls the oracle with the lock released, unless the prover has had as long on the same problem.
func (b *Builder) ask(ctx context.Context, a *Attempt, prover string, asked *problem.Problem, oracle Oracle) bool {
	formulas := []*term.Term{asked.Goal}
	for _, assumption := range asked.Assumptions {
		formulas = append(formulas, assumption.Formula)
	}
	key := trial{prover, b.model.Store.List(formulas...)}
	if b.tried[key] >= a.Seconds {
		return false
	}
	b.tried[key] = a.Seconds
	b.mutex.Unlock()
	defer b.mutex.Lock()
	return oracle(ctx, asked)
}

// variants returns the goals of which any one proves the part: the part itself, or what the tactics make of it.
func (b *Builder) variants(ctx context.Context, a *Attempt, p *preparation, part *term.Term) ([]*term.Term, error) {
	if len(a.Tactics) == 0 {
		return []*term.Term{part}, nil
	}
	given := slices.Concat(p.formulas(), p.known, []*term.Term{b.model.Store.Apply("wanted", part)})
	return b.premises(ctx, a.Tactics, given, append(p.formulas(), part), part)
}

// premises returns the premise of each instance of the tactics that reads `premise => goal`.
func (b *Builder) premises(ctx context.Context, tactics []string, given, subjects []*term.Term, goal *term.Term) ([]*term.Term, error) {
	instances, err := b.instances(ctx, b.run("law", given), tactics, subjects)
	var premises []*term.Term
	for _, law := range instances {
		f := law.Formula
		if f.Is("implies") && b.sameSequent(f.Arg(1), goal) && len(f.Free()) == 0 && len(premises) < maxVariants {
			premises = append(premises, f.Arg(0))
		}
	}
	return premises, err
}

// sameSequent is Equal, but allows for a pattern that has picked one of the variables and put it first.
func (b *Builder) sameSequent(found, wanted *term.Term) bool {
	store := b.model.Store
	if found.Op() != wanted.Op() || !wanted.Is("forallIn") || len(found.Bound()) != len(wanted.Bound()) {
		return store.Equal(found, wanted)
	}
	for i := range max(len(found.Bound()), 1) {
		variables := slices.Clone(found.Bound())
		if i > 0 {
			variables = slices.Insert(variables[1:], i, found.Bound()[0])
		}
		if store.Equal(store.Make(found.Op(), store.List(variables...), found.Arg(1), found.Arg(2)), wanted) {
			return true
		}
	}
	return false
}

func (p *preparation) formulas() []*term.Term { return formulasOf(p.assumptions) }

func formulasOf(assumptions []problem.Assumption) []*term.Term {
	formulas := make([]*term.Term, len(assumptions))
	for i, assumption := range assumptions {
		formulas[i] = assumption.Formula
	}
	return formulas
}

// Whole returns the problem of the goal in one piece, without tactics.
func (b *Builder) Whole(ctx context.Context, a *Attempt) (*problem.Problem, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	p, err := b.prepared(ctx, a)
	if err != nil {
		return nil, err
	}
	return b.problem(ctx, a, p, p.goal)
}

// Contradiction returns the problem whose proof shows that the declarations and facts have no instance.
func (b *Builder) Contradiction(ctx context.Context, a *Attempt) (*problem.Problem, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	p, err := b.prepared(ctx, a)
	if err != nil {
		return nil, err
	}
	all := *a
	all.Relevance, all.Laws, all.GoalLaws = 0, append(append([]string{}, a.Laws...), a.GoalLaws...), nil
	return b.problem(ctx, &all, p, b.model.Store.Apply("false"))
}
