package encode_test

import (
	"strings"
	"testing"

	"rwx/internal/encode"
	"rwx/internal/problem"
	"rwx/internal/ruleset"
	"rwx/term"
)

func TestOnlySMTLIBReadsArithmetic(t *testing.T) {
	const text = "forallInt n :: forall x :: condInt(pred(A, [atomOf(n)]), intMul(num(-2), n), intDiv(n, num(0))) =< intOf(x)"
	goal, err := term.NewStore(ruleset.Default().Signature()).Read(text, "formula")
	if err != nil {
		t.Fatal(err)
	}
	for format, wanted := range map[encode.Format][]string{
		encode.SMTLIB: {"(set-logic UFLIA)", "(declare-fun op_atomOf (Int) U)", "(declare-fun op_intDiv (Int Int) Int)", "(?N Int)", "(?X U)",
			"(<= (ite (p_A (op_atomOf ?N)) (* (- 2) ?N) (op_intDiv ?N 0)) (op_intOf ?X))"},
		encode.TPTP: {"op_atMost(choice_1(N), op_intOf(X))", "p_A(op_atomOf(N)) => (choice_1(N) = op_intMul(op_literal_2, N))"},
	} {
		got, err := encode.Text(format, problem.Problem{Goal: goal})
		for _, part := range wanted {
			if err != nil || !strings.Contains(got, part) {
				t.Errorf("%s lacks %s: %v\n%s", format, part, err, got)
			}
		}
	}
}
