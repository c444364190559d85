// Package invariant guesses what holds in every state of a model's traces and implies a goal.
//
// It asks the finder for a small trace that starts anywhere and goes wrong, and excludes its first state by the
// smallest pattern that no real trace shows; until no such trace is left. A guess proves nothing: provers must.
package invariant

import (
	"context"
	"errors"
	"slices"

	"rwx/engine"
	"rwx/internal/finder"
	"rwx/internal/finder/ground"
	"rwx/internal/instance"
	"rwx/internal/model"
	"rwx/internal/translate"
	"rwx/term"
)

const (
	maxCubes     = 20
	maxAtoms     = 3 // of each signature, in a trace that goes wrong
	goalSteps    = 4 // in a trace on which the goal fails
	realSteps    = 5 // in a real trace
	maxSamples   = 400
	shortPattern = 5 // literals
)

// searchStrategy makes the formulas that the finder grounds.
const searchStrategy = "toRL"

// errStuck ends a search that cannot go on.
var errStuck = errors.New("no invariant was found")

// Guess returns a formula that says something of every state, or nil. It builds in the model's store.
// The model's facts must have their top-level conjuncts in the open.
func Guess(ctx context.Context, set *engine.Set, m *model.Model, goal *term.Term, limits engine.Options) (*term.Term, error) {
	orders := slices.DeleteFunc(ground.NewLayout(m).Pools, func(p *ground.Pool) bool { return !p.Ordered() })
	candidates := orders
	if m.Temporal && uses(goal, promises...) {
		return nil, nil
	} else if m.Temporal {
		candidates = []*ground.Pool{{Signature: ground.Time}}
	}
	for _, states := range candidates {
		s := &search{vocabulary: newVocabulary(m, states, orders), set: set, translator: translate.New(set, m, limits)}
		err := errors.Join(s.addOffered(ctx, m, limits), s.prepare(ctx, m))
		if err == nil {
			err = s.run(ctx, goal)
		}
		_, unsupported := errors.AsType[*translate.Unsupported](err)
		switch {
		case err == nil && len(s.cubes) > 0:
			s.prune(ctx, goal)
			return s.everywhere(s.cubes...), nil
		case err != nil && !unsupported && !errors.Is(err, errStuck):
			return nil, err
		}
	}
	return nil, nil
}

type search struct {
	*vocabulary
	set        *engine.Set
	translator *translate.Translator

	finder  *finder.Finder // of traces that start anywhere
	initial []*term.Term   // what makes them real

	reachable []*snapshot
	samples   int
	cubes     []cube
	shelved   []cube
}

// prepare sets apart the facts about the first state: those that mention it and not its successors.
func (s *search) prepare(ctx context.Context, m *model.Model) error {
	var general []*term.Term
	for _, statement := range slices.Concat(m.Declarations, m.Facts) {
		for _, conjunct := range translate.Conjuncts(statement.Formula) {
			formula, err := s.ground(ctx, translate.Fact, conjunct)
			switch _, unsupported := errors.AsType[*translate.Unsupported](err); {
			case unsupported || uses(conjunct, promises...):
			case err != nil:
				return err
			case s.isInitial(conjunct):
				s.initial = append(s.initial, formula)
			default:
				general = append(general, formula)
			}
		}
	}
	if len(s.initial) == 0 {
		return errStuck
	}
	s.finder = finder.New(s.set, m, general)
	return nil
}

func (s *search) isInitial(fact *term.Term) bool {
	if s.isTemporal() {
		return uses(fact, "mutable") && !uses(fact, "always")
	}
	first, next, changing := false, false, false
	term.Walk(func(t *term.Term) bool {
		if t.Kind() == term.Symbol {
			first, next = first || t.Name() == s.states.First.Symbol.Name(), next || t.Name() == s.states.Next.Symbol.Name()
			changing = changing || slices.ContainsFunc(s.features, func(f *feature) bool { return f.symbol == t.Name() && f.state != noColumn })
		}
		return true
	}, fact)
	return first && changing && !next
}

func (s *search) ground(ctx context.Context, role translate.Role, formula *term.Term) (*term.Term, error) {
	name := searchStrategy
	if s.isTemporal() {
		name = prefixStrategy
	}
	strategy, err := s.set.Strategy(name)
	if err != nil {
		return nil, err
	}
	return s.translator.Apply(ctx, strategy, role, model.Statement{Formula: formula})
}

// over returns the formula which says that no state of a set fits any of the cubes.
func (s *search) over(states *term.Term, cubes []cube) *term.Term {
	state := s.store.Fresh("s", 1)
	var parts []*term.Term
	for _, c := range cubes {
		parts = append(parts, s.excluded(c, state))
	}
	return s.store.Apply("all", s.store.List(state), oneOf(s.store, state, states), s.store.Apply("and", parts...))
}

func (s *search) everywhere(cubes ...cube) *term.Term {
	if s.isTemporal() {
		return s.store.Apply("always", s.now(cubes))
	}
	return s.over(s.states.Signature.Symbol, cubes)
}

func (s *search) atFirst(cubes []cube) *term.Term {
	if s.isTemporal() {
		return s.now(cubes)
	}
	return s.over(firstOf(s.store, s.states), cubes)
}

// sample returns a trace on which the assumed formulas hold and the denied one fails, or nil.
func (s *search) sample(ctx context.Context, atoms, steps int, assumed []*term.Term, denied *term.Term) (*instance.Instance, error) {
	if s.samples++; s.samples > maxSamples {
		return nil, errStuck
	}
	formula, err := s.ground(ctx, translate.Fact, s.store.Apply("not", denied))
	if err != nil {
		return nil, err
	}
	return s.finder.Sample(ctx, finder.Bounds{Atoms: atoms, States: s.states.Signature, Steps: steps}, append(slices.Clone(assumed), formula)...)
}

// reach adds the states of a real trace that shows the pattern, if it finds one.
func (s *search) reach(ctx context.Context, pattern cube) error {
	trace, err := s.sample(ctx, maxAtoms, realSteps, s.initial, s.everywhere(pattern))
	for atoms := maxAtoms - 1; atoms <= maxAtoms && trace == nil && err == nil && s.isTemporal(); atoms++ {
		trace, err = s.sample(ctx, atoms, realTemporalSteps, s.initial, s.everywhere(pattern))
	}
	// A long pattern uses up the atoms of a small trace, and so may be absent from all of them by accident.
	if trace == nil && err == nil && !s.isTemporal() && len(pattern.literals) > shortPattern {
		trace, err = s.sample(ctx, maxAtoms+1, realSteps, s.initial, s.everywhere(pattern))
	}
	if trace != nil {
		s.reachable = append(s.reachable, s.snapshots(trace)...)
	}
	return err
}

func (s *search) run(ctx context.Context, goal *term.Term) error {
	for len(s.cubes) <= maxCubes {
		trace, err := s.wrongTrace(ctx, goal)
		if trace == nil {
			return err
		}
		if err := s.exclude(ctx, s.snapshots(trace)[0]); err != nil {
			return err
		}
	}
	return errStuck
}

// exclude changes the guesses so that they rule out a state.
func (s *search) exclude(ctx context.Context, bad *snapshot) error {
	if at := slices.IndexFunc(s.shelved, func(c cube) bool { return c.fitter().fits(bad) && !s.isReached(c) }); at >= 0 {
		s.cubes = append(s.cubes, s.shelved[at])
		s.shelved = slices.Delete(s.shelved, at, at+1)
		return nil
	}
	found, err := s.generalise(ctx, bad)
	if err != nil {
		return err
	}
	// A later sample can show that an earlier guess was wrong.
	before := len(s.cubes)
	if s.cubes = slices.DeleteFunc(s.cubes, s.isReached); found == nil && len(s.cubes) == before {
		return errStuck
	} else if found != nil {
		s.shelve(*found)
		found.reason = bad
		s.cubes = append(s.cubes, *found)
	}
	return nil
}

func (s *search) isReached(c cube) bool { return slices.ContainsFunc(s.reachable, c.fitter().fits) }

// shelve sets aside, once each, the guesses whose reason a new one also rules out. A guess that is not needed
// would have to be kept by every step, and so call for more guesses.
func (s *search) shelve(newer cube) {
	s.cubes = slices.DeleteFunc(s.cubes, func(c cube) bool {
		if c.reason == nil || !newer.fitter().fits(c.reason) {
			return false
		}
		c.reason = nil
		s.shelved = append(s.shelved, c)
		return true
	})
}

// wrongTrace returns a smallest trace whose first state meets the guesses, and on which the goal or a guess then fails.
func (s *search) wrongTrace(ctx context.Context, goal *term.Term) (*instance.Instance, error) {
	start, err := s.ground(ctx, translate.Fact, s.atFirst(s.cubes))
	if err != nil {
		return nil, err
	}
	for atoms := 1; atoms <= maxAtoms; atoms++ {
		var trace *instance.Instance
		if len(s.cubes) > 0 {
			trace, err = s.sample(ctx, atoms, 2, []*term.Term{start}, s.everywhere(s.cubes...))
		}
		for _, steps := range []int{1, 2, goalSteps} {
			if trace == nil && err == nil {
				trace, err = s.sample(ctx, atoms, steps, []*term.Term{start}, goal)
			}
		}
		if trace != nil || err != nil {
			return trace, err
		}
	}
	return nil, nil
}
