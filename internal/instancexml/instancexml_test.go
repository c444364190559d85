package instancexml

import (
	"strings"
	"testing"

	"github.com/sebdah/goldie/v2"

	"rwx/internal/finder"
	"rwx/internal/input"
	"rwx/internal/instance"
	"rwx/internal/model"
	"rwx/internal/ruleset"
)

func post(t *testing.T, weight int) (*model.Model, *finder.Counterexample) {
	t.Helper()
	m, err := input.Input{Path: "testdata/post.als"}.LoadClosed(ruleset.Default())
	if err != nil {
		t.Fatal(err)
	}
	in := instance.For(m)
	letter, parcel, ord, first, second := in.Named("Letter$0"), in.Named("Parcel"), in.Named("ordering/Ord"), in.Named("Box$0"), in.Named("Box$1")
	in.Relations = instance.Relations{
		"Mail": {{letter}, {parcel}}, "Letter": {{letter}}, "Parcel": {{parcel}}, "Box": {{first}, {second}},
		"weight": {{letter, in.Integer(-1)}, {parcel, in.Integer(weight)}}, "label": {{parcel, in.Text(m.Strings[0])}},
		"ordering/Ord": {{ord}}, "First": {{ord, first}}, "Next": {{ord, first, second}},
	}
	in.States, in.Loop = []instance.Relations{{"holds": {{first, letter}}, "Late": {{letter}}}, {"holds": {{second, parcel}}, "Late": {}}}, 1
	return m, &finder.Counterexample{Instance: in, Witnesses: []finder.Value{{Name: "m", Tuples: [][]string{{"Letter$0"}}}}}
}

// The reader of the Analyzer 6.2 loads the golden file, and its evaluator finds the facts true there and the assertion false.
func TestLasso(t *testing.T) {
	m, found := post(t, 20)
	text, err := Marshal(m, m.Checks[0], found, "post.als")
	if err != nil {
		t.Fatal(err)
	}
	goldie.New(t, goldie.WithNameSuffix(".xml")).Assert(t, "post", text)
}

func TestIntegerTooWideForTheAnalyzer(t *testing.T) {
	m, found := post(t, 1<<30)
	if _, err := Marshal(m, m.Checks[0], found, "post.als"); err == nil || !strings.Contains(err.Error(), "32 bits") {
		t.Errorf("got %v", err)
	}
}
