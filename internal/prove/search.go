package prove

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"rwx/internal/finder"
	"rwx/internal/finder/ground"
	"rwx/internal/model"
	"rwx/internal/obligation"
	"rwx/internal/race"
	"rwx/internal/status"
	"rwx/internal/translate"
	"rwx/term"
)

// searchStrategy makes the formulas that the finder grounds.
const searchStrategy = "toSearch"

// exampleShare is the part of the timeout for which the search first looks for an instance of the facts alone.
// A proof needs one to show that it is not vacuous, and finding it now overlaps with the provers' work.
const exampleShare = 40

// subject is what the checks of one model share.
type subject struct {
	*Session
	model   *model.Model
	index   func() *obligation.Index
	library library

	inhabited     atomic.Bool              // the facts have an instance
	contradiction atomic.Pointer[exchange] // the proof that they have none
	inconclusive  atomic.Bool              // a full look has shown neither

	translating sync.Mutex // guards all below, and the model's store
	translator  *translate.Translator
	pending     func() (declarations, facts []model.Statement)
	translated  int // how many of those
	assumptions []*term.Term
}

func newSubject(s *Session, m *model.Model) *subject {
	return &subject{
		Session: s, model: m, translator: translate.New(s.Rules.Set, m, s.Limits),
		index:   sync.OnceValue(func() *obligation.Index { return obligation.NewIndex(s.Rules.Set, m, s.Limits) }),
		pending: sync.OnceValues(func() (_, _ []model.Statement) { return ground.NewLayout(m).Unsettled() }),
	}
}

func (s *subject) newBuilder(m *model.Model, goal model.Statement) *obligation.Builder {
	return obligation.New(s.Rules.Set, m, goal, s.Limits)
}

// newFinder returns a finder for one search, since a suspended search must hold nothing that another waits for.
// A statement that cannot be translated does not steer the search, but the evaluator still holds each candidate to it.
func (s *subject) newFinder(ctx context.Context) (*finder.Finder, error) {
	s.translating.Lock()
	defer s.translating.Unlock()
	declarations, facts := s.pending()
	statements := slices.Concat(declarations, facts)
	for ; s.translated < len(statements); s.translated++ {
		role := translate.Fact
		if s.translated < len(declarations) {
			role = translate.Declaration
		}
		formulas, err := s.translateConjuncts(ctx, role, statements[s.translated])
		if err != nil {
			return nil, err
		}
		s.assumptions = append(s.assumptions, formulas...)
	}
	return finder.New(s.Rules.Set, s.model, s.assumptions), nil
}

func (s *subject) translateConjuncts(ctx context.Context, role translate.Role, statement model.Statement) ([]*term.Term, error) {
	var formulas []*term.Term
	for _, statement.Formula = range translate.Conjuncts(statement.Formula) {
		formula, err := s.translate(ctx, role, statement)
		if _, unsupported := errors.AsType[*translate.Unsupported](err); unsupported {
			continue
		} else if err != nil {
			return nil, err
		}
		formulas = append(formulas, formula)
	}
	return formulas, nil
}

func (s *subject) goal(ctx context.Context, check model.Check) (*term.Term, error) {
	s.translating.Lock()
	defer s.translating.Unlock()
	return s.translate(ctx, translate.Goal, check.Statement)
}

func (s *subject) translate(ctx context.Context, role translate.Role, statement model.Statement) (*term.Term, error) {
	strategy, err := s.Rules.Set.Strategy(searchStrategy)
	if err != nil {
		return nil, err
	}
	return s.translator.Apply(ctx, strategy, role, statement)
}

// findExample looks for an instance of the facts until the context ends.
func (s *subject) findExample(ctx context.Context, f *finder.Finder) (finder.Outcome, error) {
	outcome, err := f.Example(ctx)
	if outcome.Counterexample != nil {
		s.inhabited.Store(true)
	}
	return outcome, err
}

// search is the work of looking for a counterexample.
func (c *contest) search(ctx context.Context, task *race.Task) race.Ending {
	outcome, err := c.refute(ctx, task)
	c.record(func(f *findings) {
		f.counterexample, f.searched, f.searchNote = outcome.Counterexample, max(f.searched, outcome.Searched), outcome.Note
		if obstacle, ok := errors.AsType[*translate.Unsupported](err); ok && len(c.entries) == 0 {
			f.obstacles = append(f.obstacles, obstacle)
		} else if status.Of(err) == status.Internal {
			f.searchFault = err
		} else if err != nil && ctx.Err() == nil {
			f.searchNote = err.Error()
		}
	})
	return race.Ending{Decisive: outcome.Counterexample != nil && !c.CrossCheck}
}

func (c *contest) refute(ctx context.Context, task *race.Task) (finder.Outcome, error) {
	f, err := c.newFinder(ctx)
	if err != nil {
		return finder.Outcome{}, err
	}
	if c.vacuityIsOpen() && !c.isLarge() {
		glance, cancel := task.Slice(ctx, c.Timeout/exampleShare)
		// What goes wrong here goes wrong again below, or when a proof makes the instance matter.
		_, _ = c.findExample(glance, f)
		cancel()
	}
	goal, err := c.goal(ctx, c.check)
	if err != nil {
		return finder.Outcome{}, err
	}
	if !c.CrossCheck {
		f.Confirmed = task.Lead
	}
	return f.Refute(ctx, c.check, goal, func(size int) { c.record(func(f *findings) { f.searched = size }) })
}
