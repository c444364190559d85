package engine_test

import (
	"fmt"
	"testing"

	"rwx/engine"
)

// The function abs is not compiled to a closure, so it sends the whole expression to expr-lang's machine.
func TestClosuresAndTheMachineAgreeOnLists(t *testing.T) {
	for list, want := range map[string]string{
		"Rs[1:]":                                 "b~ ; c",
		"Rs[:-1]":                                "a ; b~",
		"Rs[2:9]":                                "c",
		"Rs[2:1]":                                "id",
		"args(Rs[1])":                            "b",
		"filter(Rs, size(#) == 1)":               "a ; c",
		"filter(Rs, size(#) > 0)[2:]":            "c",
		"map(Rs, Rs[-1 - #index])":               "c ; b~ ; a",
		"Rs[len(filter(Rs, size(#) > 5)):1]":     "a",
		"filter(Rs, any(args(#), size(#) == 1))": "b~",
		"filter(Rs, all(Rs, size(#) < 3) && none(Rs, size(#) > 2))[:1]": "a",
	} {
		for _, value := range []string{list, "(" + list + ")[abs(0):]"} {
			if got, err := applyRule(t, fmt.Sprintf("let = %q", "Ss = "+value), "(; Ss...)"); got != want {
				t.Errorf("%s: got %q, %v", value, got, err)
			}
		}
	}
	for guard, want := range map[string]bool{
		"all(Rs, size(#) < 3)": true, "all(Rs, size(#) < 2)": false, "all(Rs[3:], false)": true,
		"any(Rs, size(#) == 2)": true, "any(Rs, size(#) == 3)": false, "any(Rs[3:], true)": false,
		"none(Rs, size(#) == 3)": true, "none(Rs, size(#) == 2)": false,
	} {
		for _, value := range []string{guard, guard + " && abs(0) == 0"} {
			if got, err := applyRule(t, fmt.Sprintf("when = %q", value), "top"); (got == "top") != want {
				t.Errorf("%s: got %q, %v", value, got, err)
			}
		}
	}
}

func TestWithoutOnShortAndLongLists(t *testing.T) {
	for _, length := range []int{2, 200} {
		line := fmt.Sprintf(`let = ["xs = fresh('x', %d)", "Ss = without(list(xs, Rs), Rs[1], xs)"]`, length)
		if got, err := applyRule(t, line, "(; Ss...)"); got != "a ; c" {
			t.Errorf("with %d more items: got %q, %v", length, got, err)
		}
	}
}

func applyRule(t *testing.T, line, to string) (string, error) {
	t.Helper()
	set, err := load(fmt.Sprintf("format = 1\n[rule.probe]\nfrom = '(; Rs...)'\nto = %q\n%s", to, line), engine.LoadOptions{Faultless: true})
	if err != nil {
		t.Fatal(err)
	}
	return rewrite(t, set, "probe", "a ; b~ ; c", engine.Options{})
}
