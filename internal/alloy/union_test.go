package alloy_test

import (
	"fmt"
	"strings"
	"testing"

	"rwx/term"
)

func TestALongUnionIsShallowAndKeepsItsOrder(t *testing.T) {
	names := make([]string, 500)
	for i := range names {
		names[i] = fmt.Sprint("S", i)
	}
	union := mustLoad(t, "sig "+strings.Join(names, ", ")+" {} check { some "+strings.Join(names, " + ")+" }").Checks[0].Formula.Arg(0)
	var operands []string
	var depth func(*term.Term) int
	depth = func(part *term.Term) int {
		if part.Is("union") {
			return 1 + max(depth(part.Arg(0)), depth(part.Arg(1)))
		}
		operands = append(operands, part.Name())
		return 0
	}
	if got := depth(union); got > 40 || fmt.Sprint(operands) != fmt.Sprint(names) {
		t.Errorf("it is %d deep, with %v", got, operands)
	}
}
