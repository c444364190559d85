package instance

import (
	"encoding/json"
	"slices"
	"testing"
)

func sample() *Instance {
	in := New()
	a, b, seven, hi := in.Named("A0"), in.Named("A1"), in.Integer(-7), in.Text("hi")
	in.TopLevel = []string{"A"}
	in.Relations["f"] = Relation{{b, hi}, {a, seven}, {b, hi}}
	in.States = []Relations{{"A": {{a}}}, {"A": nil}}
	in.Loop = 1
	return in
}

func TestAnInstanceSurvivesJSON(t *testing.T) {
	data, err := json.Marshal(sample())
	if err != nil {
		t.Fatal(err)
	}
	var back Instance
	if err := json.Unmarshal(data, &back); err != nil {
		t.Fatal(err)
	}
	const want = "f = {A0->-7, A1->\"hi\"}\nstate 0:\n  A = {A0}\nstate 1:\n  A = {}\nback to state 1\n"
	if got := back.String(); got != want || back.Validate() != nil {
		t.Errorf("got %q (%v), want %q", got, back.Validate(), want)
	}
}

func TestUnivFollowsTheTopLevelSignatures(t *testing.T) {
	for state, want := range [][]int{{0, 2, 3}, {2, 3}} {
		if got := sample().Univ(state); !slices.Equal(got, want) {
			t.Errorf("state %d: got %v, want %v", state, got, want)
		}
	}
}

func TestValidateRefusesMalformedInstances(t *testing.T) {
	for name, spoil := range map[string]func(*Instance){
		"loop":   func(in *Instance) { in.Loop = 2 },
		"repeat": func(in *Instance) { in.Atoms = append(in.Atoms, in.Atoms[0]) },
		"arity":  func(in *Instance) { in.Relations["g"] = Relation{{0}, {0, 1}} },
		"atom":   func(in *Instance) { in.States[1]["A"] = Relation{{9}} },
	} {
		in := sample().Clone()
		if spoil(in); in.Validate() == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}
