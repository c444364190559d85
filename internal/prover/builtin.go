package prover

import (
	"context"
	"time"

	"rwx/internal/encode"
	"rwx/internal/herbrand"
)

// BuiltinName is the name of the prover that needs nothing installed.
const BuiltinName = "builtin"

// builtins returns the provers that are part of rwx. Each has a solver of its own, in place of a program.
func builtins() []*Prover {
	return []*Prover{{Name: BuiltinName, Input: encode.TPTP, path: func() (string, error) { return "", nil }, solve: solveByHerbrand}}
}

func solveByHerbrand(ctx context.Context, p *Prover, theory *encode.Theory, _ time.Duration) Answer {
	input, err := theory.Text(p.Input)
	if err != nil {
		return failure(err)
	}
	proof, err := herbrand.Prove(ctx, theory)
	switch {
	case proof != nil:
		return Answer{Status: Proved, Traced: true, Used: proof.Used, UsedGoal: proof.UsedGoal, Input: input, Output: proof.String()}
	case ctx.Err() != nil:
		return Answer{Status: Stopped, Input: input}
	case err != nil:
		return failure(err)
	}
	return Answer{Status: GaveUp, Input: input}
}
