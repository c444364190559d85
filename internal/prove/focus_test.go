package prove

import (
	"fmt"
	"slices"
	"testing"
)

func padding(n int) (text string) {
	for i := range n {
		text += fmt.Sprintf("sig Idle%d { f%[1]d: set Idle%[1]d }\n", i)
	}
	return text
}

func TestACheckOfALargeModelIsProvedFromWhatIsNear(t *testing.T) {
	r := decide(t, Options{Provers: []string{"builtin"}}, holds+padding(100), Proved)
	if !slices.Equal(r.Facts, []string{"NoSelfParent"}) || r.Vacuous || len(r.Warnings) > 0 {
		t.Errorf("got %+v", r)
	}
}

func TestFactsFarFromACheckStillCount(t *testing.T) {
	o := Options{Provers: []string{"builtin"}}
	if r := decide(t, o, holds+padding(100)+"fact Absurd { some f70 and no Idle70 }", Proved); !r.Vacuous {
		t.Errorf("got %+v", r)
	}
	r := decide(t, o, fails+padding(100)+"fact { some f70 }", Refuted)
	if len(r.Counterexample.Instance.Relations["f70"]) == 0 {
		t.Errorf("got %s", r.Counterexample)
	}
}

func TestADoubledSumIsRefuted(t *testing.T) {
	text := "sig A {} check { let x0 = #A | "
	for i := range 30 {
		text += fmt.Sprintf("let x%d = plus[x%d, x%[2]d] | ", i+1, i)
	}
	decide(t, Options{Provers: []string{"builtin"}}, text+"x30 = 0 }", Refuted)
}
