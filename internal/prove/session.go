package prove

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"os"
	"slices"
	"sync"
	"time"

	"rwx/engine"
	"rwx/internal/input"
	"rwx/internal/model"
	"rwx/internal/obligation"
	"rwx/internal/prover"
	"rwx/internal/race"
	"rwx/internal/ruleset"
	"rwx/internal/status"
)

const (
	// lookahead is how many results may wait for a slower one before them.
	lookahead = 4096
	// leastFullCores is what a hard check gets in a batch, if there are as many.
	leastFullCores = 2
	// mostJobs is more than any plan can use.
	mostJobs = 4096
)

// Options configures a Session.
type Options struct {
	Rules   *ruleset.Rules
	Limits  engine.Options
	Catalog *prover.Catalog

	Provers   []string // none for all that are installed
	Encodings []string // none for all
	Check     string   // as input.Select takes it
	Timeout   time.Duration
	Jobs      int

	Keep       string   // the folder for evidence, or ""
	TestedOnly []string // see Result
	// CrossCheck lets the race go on after a verdict, so that a wrong one may meet its opposite.
	CrossCheck bool
}

// Session decides checks under one set of options.
type Session struct {
	Options
	plan  plan
	cores *race.Cores

	mutex  sync.Mutex
	active []*contest
}

// New returns a session. Its errors are faults of the options or the rule files.
func New(o Options) (*Session, error) {
	attempts, err := obligation.Schedule(o.Rules.Set, o.Rules.Files)
	if err != nil {
		return nil, err
	}
	p, err := newPlan(o, attempts)
	if err != nil {
		return nil, err
	}
	if o.Keep != "" {
		if err := os.MkdirAll(o.Keep, 0o777); err != nil {
			return nil, fmt.Errorf("cannot keep the evidence: %w", err)
		}
	}
	o.Jobs = min(o.Jobs, mostJobs)
	return &Session{Options: o, plan: p, cores: race.NewCores(o.Jobs)}, nil
}

// Warnings returns what is amiss with the session as a whole.
func (s *Session) Warnings() []string {
	if len(s.plan.entries) > 0 {
		return s.plan.warnings
	}
	return append(slices.Clip(s.plan.warnings), "no prover was found, so checks can only be refuted; install "+s.Catalog.InstallHint(2))
}

// Run decides the checks of the inputs in parallel, and yields the items in the inputs' order. It ends early
// with the context.
func (s *Session) Run(ctx context.Context, inputs []input.Input) iter.Seq[Item] {
	return func(yield func(Item) bool) {
		ctx, cancel := context.WithCancel(ctx)
		b := batch{Session: s, files: len(inputs), pending: make(chan chan Item, lookahead), keeper: newKeeper(s, inputs)}
		defer b.work.Wait()
		defer cancel()
		b.work.Go(func() {
			defer close(b.pending)
			for i := 0; i < len(inputs) && ctx.Err() == nil; i++ {
				b.startFile(ctx, inputs[i])
			}
		})
		for {
			next, _ := receive(ctx, b.pending)
			if next == nil {
				return
			}
			if item, ok := receive(ctx, next); !ok || !yield(item) {
				return
			}
		}
	}
}

func receive[T any](ctx context.Context, channel chan T) (value T, ok bool) {
	select {
	case value, ok = <-channel:
	case <-ctx.Done():
	}
	return value, ok && ctx.Err() == nil
}

// batch is one call of Run.
type batch struct {
	*Session
	files   int
	keeper  *keeper
	pending chan chan Item
	work    sync.WaitGroup
}

// reserve returns the place of the next item in the output.
func (b *batch) reserve(ctx context.Context) chan<- Item {
	place := make(chan Item, 1)
	select {
	case b.pending <- place:
	case <-ctx.Done():
	}
	return place
}

// loaded is a model with its selected checks.
type loaded struct {
	model  *model.Model
	checks []model.Check
	err    error
}

// load gives up when the context ends, though reading standard input cannot be stopped.
func (b *batch) load(ctx context.Context, in input.Input) loaded {
	done := make(chan loaded, 1)
	go func() {
		var l loaded
		l.err = status.Guard(func() (err error) {
			if l.model, err = in.LoadClosed(b.Rules.Set); err == nil {
				l.checks, err = input.Select(l.model, b.Check)
			}
			return err
		})
		done <- l
	}()
	l, _ := receive(ctx, done)
	return l
}

func (b *batch) startFile(ctx context.Context, in input.Input) {
	l := b.load(ctx, in)
	if len(l.checks) == 0 {
		b.reserve(ctx) <- Item{File: in.Name(), Err: l.err}
		return
	}
	subject, even := newSubject(b.Session, l.model), b.Jobs/(b.files*len(l.checks))
	for _, check := range l.checks {
		place, folder, full := b.reserve(ctx), b.keeper.folder(in.Name(), check), max(even, leastFullCores)
		lease, err := b.cores.Lease(ctx, max(even, 1), full)
		if err != nil {
			return
		}
		c := &contest{subject: subject, file: in.Name(), check: check, lease: lease, cores: min(full, b.Jobs)}
		b.work.Go(func() { place <- b.decide(ctx, c, folder) })
	}
}

func (b *batch) decide(ctx context.Context, c *contest, folder string) Item {
	defer c.lease.Release()
	defer b.watch(c)()
	item := Item{File: c.file}
	item.Err = status.Guard(func() (err error) {
		if item.Result, err = c.decide(ctx); ctx.Err() != nil || folder == "" {
			return err
		}
		if failed := b.keeper.keep(folder, c, item.Result); failed != nil {
			return errors.Join(err, fmt.Errorf("cannot keep the evidence: %w", failed))
		} else if item.Result != nil {
			item.Result.Kept = folder
		}
		return err
	})
	return item
}

func (s *Session) watch(c *contest) (done func()) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.active = append(s.active, c)
	return func() {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		s.active = slices.DeleteFunc(s.active, func(other *contest) bool { return other == c })
	}
}

// Activity is the state of a check that is being decided.
type Activity struct {
	Check    string
	Elapsed  time.Duration
	Searched int
	Provers  []string // at work, or suspended
}

// Activities returns the checks that are being decided, oldest first. It is safe for concurrent use.
func (s *Session) Activities() []Activity {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	activities := make([]Activity, len(s.active))
	for i, c := range s.active {
		activities[i] = c.activity()
	}
	return activities
}
