package prove

import "testing"

const (
	nodes   = "sig N { step: set N } sig S in N {} "
	orderOf = nodes + "pred order[s: set N, f: N, n: N -> N] { pred/totalOrder[s, f, n] } fun same[s: set N]: set N { s } "
	holder  = "sig N {} one sig O { f: set N, n: N -> N } "
	moving  = "sig A {} var one sig S { var g: A, var f: g' } "
)

// quirks has corners of the language, each with the verdict that the Alloy Analyzer 6.2 bears out.
var quirks = map[string]Verdict{
	// pred/totalOrder excludes the empty set only for relations that the Analyzer stores.
	orderOf + "fact { order[N, S, step] } check { some N }":                                          Proved,
	orderOf + "fact { order[N, S, step + step] } check { some N }":                                   Refuted,
	orderOf + "fact { order[N + N, S, step] } check { order[N, S, step] implies some N }":            Proved,
	orderOf + "fact { order[N, S, step] or order[N + N, S, step] } check { some N }":                 Refuted,
	orderOf + "fact { order[same[N], S, step] } check { some N }":                                    Proved,
	orderOf + "fact { order[same[N + N], S, step] } check { some N }":                                Refuted,
	orderOf + "sig T in N {} fact { order[T, S, step] } check { S + T.step in T }":                   Proved,
	nodes + "fact { let s = N | pred/totalOrder[s, S, step] } check { some N }":                      Proved,
	nodes + "sig M extends N {} fact { pred/totalOrder[N, S, step] } check { some N }":               Refuted,
	holder + "fact { let g = f | pred/totalOrder[N, O.g, O.n] } check { some N }":                    Proved,
	holder + "fact { let o = O | pred/totalOrder[N, o.f, o.n] } check { some N }":                    Refuted,
	"abstract " + nodes + "sig M extends N {} fact { pred/totalOrder[N, S, step] } check { some N }": Proved,

	// In the bound of a one sig's field, `this` is the signature.
	moving + "check { always S.f = S'.g' }": Proved,
	moving + "check { always S.f = S.g' }":  Refuted,

	// A macro hides other names, so the library has none but the Analyzer's, and a qualified name passes by those of other modules.
	"open util/time pred then[t: Time] { no t } check { this/then[Time] }":                     Refuted,
	"open util/time pred whileRound[t: Time] { some t } check { all t: Time | whileRound[t] }": Proved,

	// iden lacks the atoms of the next state.
	"open util/relation var sig V { var r: set V } check { reflexive[r', V'] implies after all v: V | v in v.r }": Refuted,

	// A prime takes in a closure before it, and so its iden.
	"var sig V { var r: set V } check { V' in V'.*r' }":   Proved,
	"var sig V { var r: set V } check { V' in V'.*(r') }": Refuted,

	// A subset signature and a field stay among the present atoms of their types.
	"var sig V {} sig P in univ {} check { after P in univ }":                       Proved,
	"abstract sig A {} var sig V extends A {} sig P in A {} check { after P in V }": Proved,
	"var sig V {} sig A { var f: set V' } check { A.f in V }":                       Proved,
	"sig A { var f: set V' } var sig V in A {} check { A.f in V }":                  Refuted,

	// signum is an integer and no set, so the other branch is summed.
	"check { some (some none => signum[1] else none) }": Proved,
}

func TestQuirksOfTheAnalyzer(t *testing.T) {
	for text, want := range quirks {
		r := resultsOverTime(t, write(t, t.TempDir(), "m.als", text), "", "relations")[0]
		if r.Verdict != want || r.Vacuous {
			t.Errorf("%s\n got %s, want %s", text, r.Verdict, want)
		}
	}
}
