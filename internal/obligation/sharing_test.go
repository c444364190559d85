package obligation_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"rwx/engine"
	"rwx/internal/obligation"
	"rwx/internal/problem"
	"rwx/internal/ruleset"
)

func TestRunsSideBySideDivideThePartsAndTheSlowOneIsCalledOff(t *testing.T) {
	m := load(t, "sig A, B, C {} check { some A and some B and some C }")
	builder, parts := obligation.New(ruleset.Default(), m, m.Checks[0].Statement, engine.Options{}), attemptNamed(t, "parts")
	taken, ended := make(chan *problem.Problem), make(chan error, 1)
	go func() {
		_, _ = builder.Run(t.Context(), parts, "slow", func(ctx context.Context, p *problem.Problem) bool {
			taken <- p
			<-ctx.Done()
			ended <- context.Cause(ctx)
			return false
		})
	}()
	slow := <-taken
	var same []bool
	proved, err := builder.Run(t.Context(), parts, "quick", func(_ context.Context, p *problem.Problem) bool {
		same = append(same, p.Goal == slow.Goal)
		return true
	})
	if cause := <-ended; !proved || err != nil || !slices.Equal(same, []bool{false, false, true}) || !errors.Is(cause, obligation.ErrProved) {
		t.Errorf("proved %t, error %v; the slow one's goal came at %v, and it ended for %v", proved, err, same, cause)
	}
}

func TestAProblemCarriesItsGuessAsAlloyThatGivesTheGoal(t *testing.T) {
	m := load(t, tokenPassing+"check { all m: Moment | no m.holding & m.rested }")
	var guess []string
	_, err := obligation.New(ruleset.Default(), m, m.Checks[0].Statement, engine.Options{}).Run(t.Context(), attemptNamed(t, "invariant"), "",
		func(_ context.Context, p *problem.Problem) bool { guess = p.Invariant; return false })
	if err != nil || len(guess) == 0 {
		t.Fatalf("got %q, error %v", guess, err)
	}
	m = load(t, tokenPassing+"check { all m: Moment | no m.holding & m.rested } fact { ("+strings.Join(guess, ") and (")+") }")
	if !proves(t, m, m.Checks[0], *attemptNamed(t, "relations"), time.Minute) {
		t.Errorf("%q does not give the goal", guess)
	}
}
