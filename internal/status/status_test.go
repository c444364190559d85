package status

import (
	"errors"
	"fmt"
	"testing"
)

func TestPrecedence(t *testing.T) {
	order := []Code{0, 3, 1, 2, 4}
	for i, low := range order {
		for _, high := range order[i:] {
			if Worst(low, high) != high || Worst(high, low) != high {
				t.Errorf("%d does not outrank %d", high, low)
			}
		}
	}
}

func TestAPanicIsAnInternalError(t *testing.T) {
	crash := fmt.Errorf("m.als: %w", Guard(func() error { panic("oops") }))
	if Of(crash) != Internal || Of(errors.New("bad")) != BadInput || Of(Guard(OK.Err)) != OK {
		t.Errorf("wrong code; the panic gives %d", Of(crash))
	}
}
