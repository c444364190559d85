package sat

import (
	"bufio"
	"io"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/crillab/gophersat/solver"

	"rwx/internal/process"
)

// StepConflicts is the length of one step of a search.
const StepConflicts = 256

// workerGCPercent is high because gophersat allocates two bytes for every variable at every conflict.
const workerGCPercent = 400

func init() {
	process.Serve(workerName, func(requests io.Reader, replies io.Writer) error {
		// The goroutine that runs init is locked to its thread, which makes each switch of goroutines slow.
		ended := make(chan error)
		go func() { ended <- serve(bufio.NewReader(requests), replies) }()
		return <-ended
	})
}

func serve(requests io.Reader, replies io.Writer) error {
	debug.SetGCPercent(workerGCPercent)
	var current session
	for {
		request, err := readMessage(requests)
		if err != nil {
			return err
		}
		if request.kind != proceed {
			current = session{certified: request.kind == beginCertified}
		}
		if current.learnt == nil {
			current.add(CNF{Vars: request.vars, data: request.data})
			current.start()
		}
		if err := current.step().write(replies); err != nil {
			return err
		}
	}
}

// session is the worker's side of a Solver.
type session struct {
	clauses  CNF
	solver   *solver.Solver
	capacity int // gophersat fails on a variable that it was not told of at the start
	status   solver.Status

	// learnt carries a line for each conflict of the running search. Not reading it is the one way to pause gophersat.
	learnt    chan string
	certified bool
	lemmas    CNF
}

func (s *session) add(added CNF) {
	s.clauses = CNF{Vars: added.Vars, data: append(s.clauses.data, added.data...)}
	switch {
	case s.status == solver.Unsat:
	case s.solver == nil:
		s.solver, s.capacity = load(s.clauses, added.Vars), added.Vars
	case added.Vars > s.capacity:
		s.capacity = added.Vars + added.Vars/2
		s.solver = load(s.clauses, s.capacity)
	default:
		for clause := range added.Clauses() {
			lits := make([]solver.Lit, len(clause))
			for i, l := range clause {
				lits[i] = solver.IntToLit(int32(toDIMACS(l)))
			}
			s.solver.AppendClause(solver.NewClause(lits))
		}
	}
}

func (s *session) start() {
	learnt := make(chan string, StepConflicts/4)
	s.learnt, s.solver.Certified, s.solver.CertChan = learnt, true, learnt
	go func() {
		s.status = s.solver.Solve()
		close(learnt)
	}()
}

func (s *session) step() message {
	for range StepConflicts {
		line, searching := <-s.learnt
		if !searching {
			s.learnt = nil
			return s.verdict()
		}
		if s.certified {
			s.lemmas.Add(parseClause(line)...)
		}
	}
	return message{kind: undecided}
}

func (s *session) verdict() message {
	if s.status != solver.Sat {
		return message{kind: unsatisfiable, data: s.lemmas.data}
	}
	reply := message{kind: satisfied}
	for variable, value := range s.solver.Model()[:s.clauses.Vars] {
		if value {
			reply.data = append(reply.data, Positive(variable))
		}
	}
	return reply
}

func load(f CNF, vars int) *solver.Solver {
	var clauses [][]int
	numbers := make([]int, 0, f.Size())
	for clause := range f.Clauses() {
		for _, l := range clause {
			numbers = append(numbers, toDIMACS(l))
		}
		clauses = append(clauses, numbers[len(numbers)-len(clause):])
	}
	return solver.New(solver.ParseSliceNb(clauses, max(vars, 1)))
}

func parseClause(line string) []Lit {
	var clause []Lit
	for word := range strings.FieldsSeq(line) {
		if number, err := strconv.Atoi(word); err == nil && number != 0 {
			clause = append(clause, Positive(max(number, -number)-1).NotIf(number < 0))
		}
	}
	return clause
}

func toDIMACS(l Lit) int {
	if l.Negated() {
		return -l.Var() - 1
	}
	return l.Var() + 1
}
