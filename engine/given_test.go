package engine_test

import (
	"fmt"
	"testing"

	"rwx/engine"
	"rwx/term"
)

func TestTheRightOneOfManyAssumptionsIsFound(t *testing.T) {
	set := testSet(t)
	store := term.NewStore(set.Signature())
	given := []*term.Term{read(t, store, "s~ <= Phi(B) ; top")}
	for i := range 40 {
		given = append(given, read(t, store, fmt.Sprintf("r%d <= Phi(A) ; top", i)))
	}
	for input, want := range map[string]string{"Phi(A) ; r39": "r39", "Phi(B) ; s~": "s~", "Phi(B) ; r39": "", "Phi(A) ; s~": "", "Phi(B) ; s": ""} {
		if got, _ := rewrite(t, set, "useTyping", input, engine.Options{Given: given, Flags: []string{"goal"}}); got != want {
			t.Errorf("%s: got %q", input, got)
		}
	}
}
