package prove

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"
	"time"

	"rwx/internal/finder"
	"rwx/internal/model"
	"rwx/internal/obligation"
	"rwx/internal/problem"
	"rwx/internal/prover"
	"rwx/internal/race"
	"rwx/internal/translate"
)

const (
	// retryGrowth is by how much a slice grows when an attempt comes round again.
	retryGrowth = 3
	// mostKeptFailures bounds the unsolved problems that --keep holds for one check.
	mostKeptFailures = 40
)

// contest is the work on one check.
type contest struct {
	*subject
	file    string
	check   model.Check
	lease   *race.Lease
	cores   int
	builder *obligation.Builder
	entries []entry // those of the plan that are meant for this check

	mutex sync.Mutex // guards the findings, which work that was left behind may still add to
	findings
}

// findings is what the entrants of the race have found out.
type findings struct {
	proved   bool
	proofs   []exchange // of parts of the goal, in the order in which they came
	helped   []exchange // a proof with a part of the model, or with lemmas and after theirs; it takes the place of the others
	failures []exchange // only under --keep
	trials   []Trial
	working  []string // provers

	counterexample *finder.Counterexample
	searched       int
	searchNote     string // why the search ended early
	searchFault    error

	// For each attempt that has been prepared: the construct that stops it or that it leaves out, or nil.
	obstacles []*translate.Unsupported
}

// isBlocked reports whether each attempt so far has met a construct that it cannot translate.
func (f findings) isBlocked() bool { return len(f.obstacles) > 0 && !slices.Contains(f.obstacles, nil) }

// exchange is a problem that a prover was asked, with its answer.
type exchange struct {
	entry
	problem *problem.Problem
	answer  prover.Answer
}

func (c *contest) record(change func(*findings)) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	change(&c.findings)
}

func (c *contest) snapshot() findings {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	f := c.findings
	f.trials, f.working = slices.Clone(f.trials), slices.Clone(f.working)
	if f.helped != nil {
		f.proofs = f.helped
	}
	return f
}

func (c *contest) activity() Activity {
	f := c.snapshot()
	return Activity{c.check.Label, c.lease.Elapsed(), f.searched, f.working}
}

func (c *contest) decide(ctx context.Context) (*Result, error) {
	if c.isLarge() && len(c.plan.entries) > 0 {
		if err := (race.Race{Queue: []race.Work{c.glance}, Until: c.Timeout}).Run(ctx, c.lease); err != nil {
			return nil, err
		}
	}
	if !c.snapshot().proved || c.CrossCheck {
		c.takeWholeModel(ctx)
		if err := (race.Race{Search: c.search, Queue: c.queue(), Until: c.Timeout, LateStart: c.lateStart()}).Run(ctx, c.lease); err != nil {
			return nil, err
		}
	}
	result, err := c.conclude(ctx, c.snapshot())
	if result != nil {
		result.Seconds = seconds(c.lease.Elapsed())
	}
	return result, err
}

// takeWholeModel sets the builder and the entries.
func (c *contest) takeWholeModel(ctx context.Context) {
	if c.builder != nil {
		return
	}
	ctx, cancel := context.WithTimeout(ctx, c.Timeout-c.lease.Elapsed())
	defer cancel()
	c.builder = c.newBuilder(c.model, c.check.Statement)
	c.entries = slices.DeleteFunc(slices.Clone(c.plan.entries), func(e entry) bool { return !c.builder.Suits(ctx, e.attempt) })
}

// attempt returns the work of one entry. If the prover only lacked time, it comes round again with more.
func (c *contest) attempt(e entry, slice time.Duration) race.Work {
	return func(ctx context.Context, task *race.Task) race.Ending {
		var last prover.Answer
		timed, cutShort := *e.attempt, false
		timed.Seconds = slice.Seconds()
		proved, err := c.builder.Run(ctx, &timed, e.prover.String(), func(ctx context.Context, asked *problem.Problem) bool {
			answer := c.ask(ctx, task, e, asked, slice)
			if errors.Is(context.Cause(ctx), obligation.ErrProved) {
				return false
			} else if answer.Status != prover.Proved {
				last, cutShort = answer, cutShort || answer.Status == prover.Stopped
			}
			c.note(exchange{e, asked, answer})
			return answer.Status == prover.Proved
		})
		if proved {
			c.record(func(f *findings) { f.proved = true })
			return race.Ending{Decisive: !c.CrossCheck}
		}
		c.noteObstacle(ctx, e.attempt, err)
		c.noteTrial(ctx, e, last, err, task.Elapsed())
		if cutShort && err == nil && slice < c.Timeout {
			return race.Ending{Again: c.attempt(e, retryGrowth*slice)}
		}
		return race.Ending{}
	}
}

func (c *contest) ask(ctx context.Context, task *race.Task, e entry, asked *problem.Problem, slice time.Duration) prover.Answer {
	name := e.prover.String()
	c.record(func(f *findings) { f.working = append(f.working, name) })
	defer c.record(func(f *findings) {
		at := slices.Index(f.working, name)
		f.working = slices.Delete(f.working, at, at+1)
	})
	ctx, cancel := task.Slice(ctx, slice)
	defer cancel()
	answer := e.prover.Prove(ctx, *asked, min(slice, c.Timeout-c.lease.Elapsed()))
	if c.Keep == "" {
		answer.Input, answer.Output = "", ""
	}
	return answer
}

func (c *contest) note(x exchange) {
	c.record(func(f *findings) {
		if x.answer.Status == prover.Proved {
			f.proofs = append(f.proofs, x)
		} else if x.answer.Input != "" && len(f.failures) < mostKeptFailures {
			x.answer.Output = x.answer.Output[:min(len(x.answer.Output), longestKeptFailure)]
			f.failures = append(f.failures, x)
		}
	})
}

func (c *contest) noteObstacle(ctx context.Context, a *obligation.Attempt, err error) {
	obstacle, stuck := errors.AsType[*translate.Unsupported](err)
	if !stuck {
		dropped, err := c.builder.Dropped(ctx, a)
		if err != nil {
			return
		} else if len(dropped) > 0 {
			obstacle = dropped[0]
		}
	}
	c.record(func(f *findings) { f.obstacles = append(f.obstacles, obstacle) })
}

// noteTrial keeps one record for each entry, however often it comes round.
func (c *contest) noteTrial(ctx context.Context, e entry, last prover.Answer, err error, took time.Duration) {
	if err != nil && ctx.Err() != nil {
		last = prover.Answer{Status: prover.Stopped}
	} else if _, unsupported := errors.AsType[*translate.Unsupported](err); unsupported {
		last = prover.Answer{Status: prover.GaveUp, Detail: err.Error()}
	} else if err != nil {
		last = prover.Answer{Status: prover.Failed, Detail: err.Error()}
	} else if last.Status == "" {
		return
	}
	trial := Trial{e.attempt.Name, e.attempt.Encoding, e.prover.String(), string(last.Status), last.Detail, seconds(took)}
	c.record(func(f *findings) {
		at := slices.IndexFunc(f.trials, func(t Trial) bool { return t.Attempt == trial.Attempt && t.Prover == trial.Prover })
		if at < 0 {
			f.trials = append(f.trials, trial)
		} else {
			trial.Seconds = seconds(took + time.Duration(f.trials[at].Seconds*float64(time.Second)))
			f.trials[at] = trial
		}
	})
}

func seconds(d time.Duration) float64 { return math.Round(d.Seconds()*1000) / 1000 }
