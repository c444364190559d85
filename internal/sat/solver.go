package sat

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"rwx/internal/process"
)

// Status is what is known of some clauses.
type Status uint8

// The statuses.
const (
	Undecided Status = iota
	Satisfiable
	Unsatisfiable
)

// Solver decides a set of clauses that may grow after each decision. It is not safe for concurrent use.
type Solver struct {
	CNF
	// Certify, if it is set from the start, makes the solver keep Lemmas.
	Certify bool

	Model  Model // after Satisfiable; it has been checked
	Lemmas CNF   // after Unsatisfiable: the certificate that Check needs

	worker *worker
	sent   int  // how much of the clauses the worker has
	paused bool // the worker is in the middle of a search
}

// NewSolver returns a solver that starts with some clauses, which it does not change.
func NewSolver(clauses CNF) *Solver {
	clauses.data = slices.Clip(clauses.data)
	return &Solver{CNF: clauses}
}

// Solve searches until it has decided.
func (s *Solver) Solve(ctx context.Context) (Status, error) {
	for {
		if status, err := s.Step(ctx); err != nil || status != Undecided {
			return status, err
		}
	}
}

// Step searches on for StepConflicts conflicts. The outcome does not depend on the machine or its load.
func (s *Solver) Step(ctx context.Context) (Status, error) {
	reply, err := s.ask(ctx)
	if err != nil {
		return Undecided, err
	}
	switch s.paused = reply.kind == undecided; reply.kind {
	case undecided:
		return Undecided, nil
	case unsatisfiable:
		s.Lemmas = CNF{Vars: s.Vars, data: reply.data}
		return Unsatisfiable, nil
	}
	s.Model = make(Model, s.Vars)
	for _, l := range reply.data {
		s.Model[l.Var()] = true
	}
	for clause := range s.Clauses() {
		if !slices.ContainsFunc(clause, s.Model.Holds) {
			return Undecided, errors.New("the SAT solver gave a wrong model")
		}
	}
	return Satisfiable, nil
}

// Close gives up the solver's process. A later step starts afresh.
func (s *Solver) Close() {
	switch {
	case s.worker == nil:
	case s.paused || s.Size() > maxReused:
		s.worker.kill()
	default:
		s.worker.release()
	}
	s.worker, s.sent, s.paused = nil, 0, false
}

func (s *Solver) ask(ctx context.Context) (reply message, err error) {
	if err := process.Yield(ctx); err != nil {
		return message{}, err
	}
	if s.paused && s.sent < s.Size() {
		s.Close()
	}
	request := message{proceed, s.Vars, s.data[s.sent:]}
	if s.worker == nil {
		if s.worker, err = acquire(); err != nil {
			return message{}, err
		}
		if request = (message{begin, s.Vars, s.data}); s.Certify {
			request.kind = beginCertified
		}
	}
	s.sent = s.Size()
	if reply, err = s.worker.exchange(ctx, request); err != nil {
		s.worker = nil
		s.Close()
		if ctx.Err() == nil {
			err = fmt.Errorf("the SAT solver stopped: %w", err)
		}
	}
	return reply, err
}
