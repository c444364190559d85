package sat

import (
	"strings"
	"testing"

	"github.com/crillab/gophersat/explain"
	"github.com/crillab/gophersat/solver"
)

// These are the faults that the package works around. If one is mended, its workaround can go.

func TestLibraryForgetsUnitsUnderAssumptions(t *testing.T) {
	s := solver.New(solver.ParseSlice([][]int{{1}, {2, 3}}))
	s.Assume([]solver.Lit{solver.IntToLit(-1)})
	if s.Solve() != solver.Sat {
		t.Error("Assume respects unit clauses")
	}
}

func TestLibraryPanicsOnNewVariables(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("AppendClause takes new variables")
		}
	}()
	s := solver.New(solver.ParseSlice([][]int{{1}}))
	for signs := range 8 {
		var clause []solver.Lit
		for i := range 3 {
			clause = append(clause, solver.Var(1+i).SignedLit(signs>>i&1 == 1))
		}
		s.AppendClause(solver.NewClause(clause))
	}
	s.Solve()
}

func TestLibraryAcceptsAnEmptyCertificate(t *testing.T) {
	satisfiable, err := explain.ParseCNF(strings.NewReader("p cnf 2 1\n1 2 0\n"))
	if err != nil {
		t.Fatal(err)
	}
	if refuted, err := satisfiable.Unsat(strings.NewReader("")); !refuted || err != nil {
		t.Errorf("got %v, %v", refuted, err)
	}
}
