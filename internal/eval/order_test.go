package eval_test

import "testing"

func TestOnlyAChainThroughTheWholeSetIsATotalOrder(t *testing.T) {
	for steps, want := range map[string]string{
		"a,b b,c c,d": "true",
		"a,c c,b b,d": "true",
		"a,b c,d d,c": "false",
		"a,b b,c c,a": "false",
		"a,b a,c c,d": "false",
		"b,a a,c c,d": "false",
		"a,b b,c c,e": "false",
		"a,b b,c":     "false",
	} {
		w := world{declarations: "sig U { r: set U } sig A, F in U {}", relations: "U: a b c d e; A: a b c d; F: a; r: " + steps}
		t.Run(steps, func(t *testing.T) { w.expect(t, want, "pred/totalOrder[A, F, r]") })
	}
}
