package sat

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

func randomClause(rng *rand.Rand, vars int) []Lit {
	clause := make([]Lit, 1+min(rng.IntN(12), 2))
	for i := range clause {
		clause[i] = Lit(rng.IntN(2 * vars))
	}
	return clause
}

func pigeonhole(holes int) CNF {
	var f CNF
	for pigeon := range holes + 1 {
		var somewhere []Lit
		for hole := range holes {
			somewhere = append(somewhere, Positive(pigeon*holes+hole))
			for other := range pigeon {
				f.Add(Positive(pigeon*holes+hole).Not(), Positive(other*holes+hole).Not())
			}
		}
		f.Add(somewhere...)
	}
	return f
}

func mustSolve(t *testing.T, s *Solver) Status {
	t.Helper()
	status, err := s.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return status
}

// Solve checks each model itself, so with the certificates every answer is confirmed.
func TestIncrementalAnswersAreCertified(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 60 {
		s := &Solver{Certify: true}
		for round := 0; mustSolve(t, s) == Satisfiable; round++ {
			for range 8 {
				s.Add(randomClause(rng, min(4+3*round, 60))...)
			}
		}
		s.Close()
		refutation, err := Check(t.Context(), s.CNF, s.Lemmas)
		if err != nil {
			t.Fatal(err)
		}
		core, clauses := &Solver{}, slices.Collect(s.Clauses())
		for _, position := range refutation.Core {
			core.Add(clauses[position]...)
		}
		if mustSolve(t, core) != Unsatisfiable {
			t.Fatal("the core has a model")
		}
		core.Close()
	}
}

func TestCheckRejectsBadCertificates(t *testing.T) {
	s := NewSolver(pigeonhole(5))
	s.Certify = true
	defer s.Close()
	mustSolve(t, s)
	if _, err := Check(t.Context(), s.CNF, s.Lemmas); err != nil {
		t.Fatal(err)
	}
	lemmas := slices.Collect(s.Lemmas.Clauses())
	var short, invented, weakened CNF
	for _, lemma := range lemmas[:len(lemmas)/2] {
		short.Add(lemma...)
	}
	invented.Add(Positive(0))
	invented.Add(Positive(0).Not())
	for _, clause := range slices.Collect(s.Clauses())[1:] {
		weakened.Add(clause...)
	}
	for name, pair := range map[string][2]CNF{"none": {s.CNF, {}}, "short": {s.CNF, short}, "invented": {s.CNF, invented}, "weakened": {weakened, s.Lemmas}} {
		if _, err := Check(t.Context(), pair[0], pair[1]); !errors.Is(err, ErrBadCertificate) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestSearchPausesAndIsCancelled(t *testing.T) {
	hard := NewSolver(pigeonhole(14))
	defer hard.Close()
	if status, err := hard.Step(t.Context()); status != Undecided || err != nil {
		t.Fatalf("got %v, %v", status, err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := hard.Solve(ctx); !errors.Is(err, context.DeadlineExceeded) {
		t.Fatalf("got %v", err)
	}
	if hard.Add(); mustSolve(t, hard) != Unsatisfiable {
		t.Fatal("the empty clause has a model")
	}
}

// Each gate carries its truth table over six inputs.
func TestEncodingAgreesWithTruthTables(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 300 {
		c := NewCircuit()
		lits, tables := []Lit{True}, []uint64{^uint64(0)}
		for _, table := range []uint64{0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000} {
			lits, tables = append(lits, c.Input()), append(tables, table)
		}
		conjunction := func(from int) ([]Lit, uint64) {
			operands, table := make([]Lit, 2+rng.IntN(2)), ^uint64(0)
			for i := range operands {
				at, negated := from+rng.IntN(len(lits)-from), rng.Uint64N(2)
				operands[i], table = lits[at].NotIf(negated == 1), table&(tables[at]^-negated)
			}
			return operands, table
		}
		for range 25 {
			operands, table := conjunction(0)
			lits, tables = append(lits, c.And(operands...)), append(tables, table)
		}
		outputs, table := conjunction(len(lits) - 8)
		encoding := c.Encode(outputs...)
		s := NewSolver(encoding.CNF)
		status, row := mustSolve(t, s), 0
		s.Close()
		for i, input := range lits[1:7] {
			if encoding.Holds(s.Model, input) {
				row |= 1 << i
			}
		}
		if (status == Satisfiable) != (table != 0) || table != 0 && table>>row&1 == 0 {
			t.Fatalf("status %v and row %d for the table %x", status, row, table)
		}
	}
}
