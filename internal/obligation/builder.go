package obligation

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"sync"

	"rwx/engine"
	"rwx/internal/model"
	"rwx/internal/problem"
	"rwx/internal/translate"
	"rwx/term"
)

// Builder makes the problems of one check, in a store of its own. Attempts may run at the same time:
// they share what has been prepared, and which parts of the goal have been proved.
type Builder struct {
	set    *engine.Set
	limits engine.Options

	guessing sync.Mutex // guards the next two
	guessed  bool
	stronger *Builder

	mutex        sync.Mutex // guards all below, and the store
	model        model.Model
	goal         model.Statement
	lemmas       []model.Statement
	invariant    []string // the guess that the goal rests on
	preparations map[preparationKey]*preparation
	proved       map[*term.Term]bool
	busy         map[*term.Term]int // by goal, how often runs are at it
	asking       map[*term.Term][]context.CancelCauseFunc
	tried        map[trial]float64 // the seconds that it was given
	suits        map[string]bool   // by the strategy `requires`
}

// New returns a builder. It only reads the model's store.
func New(set *engine.Set, m *model.Model, goal model.Statement, limits engine.Options) *Builder {
	b := &Builder{set: set, limits: limits, model: *m, goal: goal,
		preparations: map[preparationKey]*preparation{}, proved: map[*term.Term]bool{}, tried: map[trial]float64{}}
	b.model.Store, b.suits = term.NewStore(set.Signature()), map[string]bool{}
	b.busy, b.asking = map[*term.Term]int{}, map[*term.Term][]context.CancelCauseFunc{}
	// All the model's names must be in the store before a rule asks for a fresh one.
	for _, s := range slices.Concat(m.Declarations, m.Facts, []model.Statement{goal}) {
		b.model.Store.Import(s.Formula)
	}
	return b
}

// Assume adds statements that have been proved of the model. It must come before the first attempt.
func (b *Builder) Assume(lemmas ...model.Statement) {
	for _, s := range lemmas {
		b.model.Store.Import(s.Formula)
	}
	b.lemmas = append(b.lemmas, lemmas...)
}

type preparationKey struct{ survey, defines, prepare string }

// preparation is the model and the goal after the attempt's strategy `prepare`.
type preparation struct {
	assumptions []problem.Assumption
	known       []*term.Term // what `defines` states, as it states it
	goal        *term.Term
	dropped     []*translate.Unsupported
	err         error

	opened   map[openKey]*term.Term
	goals    *engine.Run // with the flag goal
	finisher *engine.Run
}

func (b *Builder) prepared(ctx context.Context, a *Attempt) (*preparation, error) {
	key := preparationKey{a.Survey, strings.Join(a.Defines, " "), a.Prepare}
	if p := b.preparations[key]; p != nil {
		return p, p.err
	}
	p := &preparation{opened: map[openKey]*term.Term{}}
	if p.err = b.prepare(ctx, a, p); ctx.Err() == nil {
		b.preparations[key] = p
	}
	return p, p.err
}

func (b *Builder) run(flag string, given []*term.Term) *engine.Run {
	options := b.limits
	options.Flags, options.Given = []string{flag}, given
	return b.set.NewRun(b.model.Store, options)
}

// apply applies a strategy that an attempt may leave out.
func (b *Builder) apply(ctx context.Context, run *engine.Run, text string, t *term.Term) (*term.Term, error) {
	strategy, err := b.set.Strategy(cmp.Or(text, "id"))
	if err != nil {
		return nil, err
	}
	return run.Apply(ctx, strategy, t)
}

// premise is a statement that may be assumed.
type premise struct {
	model.Statement
	origin problem.Origin
}

func (b *Builder) prepare(ctx context.Context, a *Attempt, p *preparation) error {
	premises, err := b.survey(ctx, a)
	if err != nil {
		return err
	}
	options := b.limits
	if len(a.Defines) > 0 {
		definitions, err := b.define(ctx, a, premises)
		if err != nil {
			return err
		}
		options.Given = []*term.Term{}
		for _, d := range definitions {
			options.Given = append(options.Given, translate.Conjuncts(d.Formula)...)
		}
		premises, p.known = append(premises, definitions...), options.Given
		options.Given = slices.Concat(p.known, b.declared())
	}
	strategy, err := b.set.Strategy(a.Prepare)
	if err != nil {
		return err
	}
	translator := translate.New(b.set, &b.model, options)
	if p.goal, err = translator.Apply(ctx, strategy, translate.Goal, b.goal); err != nil {
		return err
	}
	for _, s := range premises {
		role := translate.Declaration
		if s.origin == problem.Fact || s.origin == problem.Lemma {
			role = translate.Fact
		}
		if err := p.assume(ctx, translator, strategy, role, s); err != nil {
			return err
		}
	}
	p.finisher = b.run("finish", nil)
	p.goals, err = translator.Run(ctx, translate.Goal)
	return err
}

// assume leaves out the conjuncts that cannot be translated, which is safe for a proof.
func (p *preparation) assume(ctx context.Context, translator *translate.Translator, strategy *engine.Strategy, role translate.Role, s premise) error {
	for _, conjunct := range translate.Conjuncts(s.Formula) {
		result, err := translator.Apply(ctx, strategy, role, model.Statement{Label: s.Label, Formula: conjunct, Pos: s.Pos})
		if unsupported, ok := errors.AsType[*translate.Unsupported](err); ok {
			p.dropped = append(p.dropped, unsupported)
			continue
		} else if err != nil {
			return err
		}
		for _, part := range translate.Conjuncts(result) {
			p.assumptions = append(p.assumptions, problem.Assumption{Label: s.Label, Origin: s.origin, Formula: part})
		}
	}
	return nil
}

// survey rewrites the declarations and facts so that `defines` can see their top-level conjuncts.
func (b *Builder) survey(ctx context.Context, a *Attempt) ([]premise, error) {
	var premises []premise
	for _, s := range b.model.Declarations {
		premises = append(premises, premise{s, problem.Declaration})
	}
	run := b.run(string(translate.Fact), b.declared())
	for i, s := range slices.Concat(b.model.Facts, b.lemmas) {
		origin := problem.Fact
		if i >= len(b.model.Facts) {
			origin = problem.Lemma
		}
		var err error
		if s.Formula, err = b.apply(ctx, run, a.Survey, s.Formula); err != nil {
			return nil, err
		}
		premises = append(premises, premise{s, origin})
	}
	return premises, nil
}

func (b *Builder) declared() []*term.Term {
	var conjuncts []*term.Term
	for _, s := range b.model.Declarations {
		conjuncts = append(conjuncts, translate.Conjuncts(s.Formula)...)
	}
	return conjuncts
}

func (b *Builder) define(ctx context.Context, a *Attempt, premises []premise) ([]premise, error) {
	var given []*term.Term
	for _, s := range premises {
		given = append(given, translate.Conjuncts(s.Formula)...)
	}
	instances, err := b.instances(ctx, b.run("law", given), a.Defines, nil)
	definitions := make([]premise, len(instances))
	for i, law := range instances {
		definitions[i] = premise{model.Statement{Label: law.Label, Formula: law.Formula, Pos: b.goal.Pos}, problem.Law}
	}
	return definitions, err
}

// instances returns what the laws of some tables state about the subjects.
func (b *Builder) instances(ctx context.Context, run *engine.Run, tables []string, subjects []*term.Term) ([]problem.Assumption, error) {
	var all []problem.Assumption
	var laws []*engine.Rule
	for _, table := range tables {
		for _, law := range b.set.Table(table) {
			if !law.Spec.Kind.IsLaw() || slices.Contains(laws, law) {
				continue
			}
			laws = append(laws, law)
			found, err := run.Instances(ctx, law, subjects...)
			if err != nil {
				return nil, err
			}
			for _, formula := range found {
				all = append(all, problem.Assumption{Label: law.Name, Origin: problem.Law, Formula: formula})
			}
		}
	}
	return all, nil
}

// Dropped returns the constructs for which an attempt leaves out a declaration or a fact.
// Its error is a *translate.Unsupported if the goal itself cannot be translated.
func (b *Builder) Dropped(ctx context.Context, a *Attempt) ([]*translate.Unsupported, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	p, err := b.prepared(ctx, a)
	return p.dropped, err
}
