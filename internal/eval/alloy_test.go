package eval_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"rwx/internal/alloy"
	"rwx/internal/eval"
	"rwx/internal/instance"
	"rwx/internal/model"
	"rwx/internal/ruleset"
	"rwx/internal/source"
	"rwx/term"
)

func load(t testing.TB, text string) *model.Model {
	t.Helper()
	return loadFile(t, &source.File{Name: "test.als", Text: text})
}

func loadFile(t testing.TB, file *source.File) *model.Model {
	t.Helper()
	m, err := alloy.Load(file, term.NewStore(ruleset.Default().Signature()))
	if err != nil {
		t.Fatal(source.Detail(err))
	}
	return m
}

// relations reads "A: a b; r: a,b b,7", where a number is an integer.
func relations(in *instance.Instance, text string) instance.Relations {
	read := instance.Relations{}
	for entry := range strings.SplitSeq(text, ";") {
		symbol, tuples, _ := strings.Cut(entry, ":")
		var relation instance.Relation
		for _, written := range strings.Fields(tuples) {
			var tuple instance.Tuple
			for name := range strings.SplitSeq(written, ",") {
				var value int
				if _, err := fmt.Sscan(name, &value); err == nil {
					tuple = append(tuple, in.Integer(value))
				} else {
					tuple = append(tuple, in.Named(name))
				}
			}
			relation = append(relation, tuple)
		}
		read[strings.TrimSpace(symbol)] = relation
	}
	return read
}

func verdict(holds bool, err error) string {
	if _, none := errors.AsType[*eval.NoAnswer](err); none {
		return "none"
	} else if err != nil {
		return err.Error()
	}
	return fmt.Sprint(holds)
}

// world is a model's declarations with an instance.
type world struct {
	declarations, relations string
	states                  []string
	loop                    int
}

func (w world) with(t testing.TB, formula string) (*term.Term, *instance.Instance) {
	t.Helper()
	m := load(t, w.declarations+"\ncheck {"+formula+"}")
	in := instance.For(m)
	in.Relations, in.Loop = relations(in, w.relations), w.loop
	for _, state := range w.states {
		in.States = append(in.States, relations(in, state))
	}
	return m.Checks[0].Formula, in
}

// expect checks formulas, one a line, against "true", "false" or "none".
func (w world) expect(t *testing.T, want, formulas string) {
	t.Helper()
	for formula := range strings.SplitSeq(strings.TrimSpace(formulas), "\n") {
		checked, in := w.with(t, formula)
		holds, err := eval.NewAlloy(in, eval.Options{}).Holds(t.Context(), checked)
		if got := verdict(holds, err); got != want {
			t.Errorf("%s: got %s (%v), want %s", strings.TrimSpace(formula), got, err, want)
		}
	}
}

var static = world{
	declarations: "sig A { r: set A, n: set Int, t: B -> A, q: seq A } sig B {} sig C in A {} pred p[x: A] { some x.r }",
	relations:    "A: a b c; B: x y; C: a; r: a,b b,c; n: a,1 b,1 b,5; t: a,x,b a,y,b; q: a,0,c a,1,b a,2,c",
}

func TestRelations(t *testing.T) {
	static.expect(t, "true", `
		C.^r = A - C and C.*r = A and ~r.C = C.r
		r ++ C -> C = C -> C + (A - C) <: r
		one r :> C.r and disj[C, C.r, B] and not disj[A, B, C]
		one x, y: A | x -> y in r and x in C
		{x, y: A | x -> y in r.r} = C -> C.r.r
		all disj x, y: A | x != y
		let s = r.r | p[C] and no s.s
		(some B => A else C) = A
		C.t in B -> one A and not C.t in B lone -> A
		t in C one -> (B -> one A)
		pred/totalOrder[A, C, r] and not pred/totalOrder[A, C.r, r]
		"u" != "v" and String = "u" + "v"`)
}

func TestTheIntegersAreInfinite(t *testing.T) {
	static.expect(t, "true", `
		univ != A + B + A.n and iden not in A -> A + B -> B + A.n -> A.n
		*r.*r = *r and ~iden = iden and iden.univ = univ and not lone Int
		Int -> Int not in iden and (Int -> Int - iden).(Int -> Int - iden) = Int -> Int
		^(n + ~n + iden) = *(n + ~n)
		some x: univ | x not in A + B + A.n
		all x: univ | some y: univ | x != y and no n.y
		some disj x, y, z: Int | no n.(x + y + z)
		{x: Int | no n.x} = Int - 1 - 5
		not one x: Int | no n.x
		all i: Int | some n.i implies i > 0
		all i: Int | i >= 0 and i < 30 implies mul[i, i] < 900
		some i: Int | i > 1000
		one i: Int | plus[i, i] = 14
		some i: Int | mul[i, i] = 9
		Int.next = Int and 3.^next = nexts[3] and 3.prev = 2 and 0.*next = seq/Int
		max[A.n] = 5 and min[A.n] = 1 and min[Int - prevs[4]] = 4
		n in A -> set Int and not n in A one -> Int and not n in A lone -> Int`)
	static.expect(t, "false", `
		all i: Int | i < 1000
		all i: Int | i.next != 4
		some x: univ | all y: univ | x = y`)
	static.expect(t, "none", `
		all i: Int | mul[i, i] >= 0
		all i: Int | some j: Int | j > i
		all i: Int | i.next != i
		#Int > 0
		#iden > 0
		div[1, 0] = 0
		max > 0
		all s: set Int | s in univ`)
}

func TestArithmeticAndSequences(t *testing.T) {
	static.expect(t, "true", `
		#r = 2 and (sum x: A | #x.n) = 3 and A.n > 5 and A.n != 6
		div[-7, 2] = -3 and rem[-7, 2] = -1 and mul[100, 100] = 10000
		1 << 4 = 16 and -3 >> 1 = -2
		no A implies div[1, 0] = 0
		div[1, 0] = 0 or some A
		C.q.lastIdx = 2 and C.q.afterLastIdx = 3 and C.q.hasDups and C.q.last = C.q.first
		C.q.add[C].last = C and #C.q.append[C.q] = 6 and C.q.rest.first = C.r
		C.q.insert[1, C][1] = C and #C.q.insert[1, C] = 4 and not C.q.delete[0].hasDups
		C.q.subseq[1, 2] = C.q.rest and C.q.idxOf[C.r] = 1 and C.q.isSeq
		some s: seq A | s = C.q.butlast`)
}

func TestQuantifiersOverRelations(t *testing.T) {
	static.expect(t, "true", `
		all s: set A | some s implies some x: s | no x.r & s
		one s: set A | s = C + s.r
		not lone s: some A | no s.r & s
		no f: B -> one C | f in B lone -> C
		some f: A one -> one A | no f & iden`)
}

func TestHintsFindWhatEnumerationCannot(t *testing.T) {
	var atoms, steps, wide []string
	for i := range 30 {
		atoms, steps = append(atoms, fmt.Sprint("a", i)), append(steps, fmt.Sprintf("a%d,a%d", i, (i+1)%30))
		wide = append(wide, fmt.Sprintf("a%d,a%d", i/15, i))
	}
	ring := world{declarations: "sig A { r: A }", relations: "A:" + strings.Join(atoms, " ") + "; r:" + strings.Join(steps, " ")}
	formula, in := ring.with(t, "all s, u: set A | s + u = A and #s = 15 implies some s & u")
	if got := verdict(eval.NewAlloy(in, eval.Options{Budget: 100_000}).Holds(t.Context(), formula)); got != "none" {
		t.Errorf("without hints: %s", got)
	}
	hints := []instance.Relation{relations(in, "h:"+strings.Join(wide, " "))["h"]}
	if got := verdict(eval.NewAlloy(in, eval.Options{Budget: 100_000, Hints: hints}).Holds(t.Context(), formula)); got != "false" {
		t.Errorf("with hints: %s", got)
	}
}

var lasso = world{
	declarations: "var sig V {} sig A {} var sig S in A {} pred stays[x: set univ] { x' = x }",
	relations:    "A: a b",
	states:       []string{"V: v; S:", "V:; S: a", "V:; S: b"},
	loop:         1,
}

func TestTime(t *testing.T) {
	lasso.expect(t, "true", `
		no S and after always one S and S'' != S' and S''' = S'
		all x: A | always eventually x in S
		all x: S' | after (x in S and after x not in S)
		not stays[S] and stays[A] and (let s = S | after some s)
		some V until some S
		some S releases (some V or some S)
		always once some V and not before some A
		after after after (not before no S) and after before no S
		eventually always not before before before before no S
		after after (some S since some V) and not after after (no V triggered no S)
		univ' = univ - V and some V & univ and historically some V`)
}

func TestWitnesses(t *testing.T) {
	for _, test := range []struct {
		world
		formula, want string
	}{
		{static, "let s = r | all x: A | p[x] implies all y: x.s | p[y]", "x={b}@0 y={c}@0"},
		{static, "no s: set A | s = C.^r", "s={b, c}@0"},
		{static, "all i: Int | some n.i or i = 0", "i={-1}@0"},
		{static, "all i: Int | i < 1000", "i={1000}@0"},
		{static, "all x: A | x in A", ""},
		{lasso, "always all x: S | x in A - S''", "x={a}@1"},
	} {
		formula, in := test.with(t, test.formula)
		e := eval.NewAlloy(in, eval.Options{})
		witnesses, err := e.Witnesses(t.Context(), formula)
		var got []string
		for _, w := range witnesses {
			got = append(got, fmt.Sprintf("%s=%s@%d", w.Variable.Name(), e.Instance().Format(w.Value), w.State))
		}
		if err != nil || strings.Join(got, " ") != test.want {
			t.Errorf("%s: got %v (%v), want %s", test.formula, got, err, test.want)
		}
	}
}

func TestEvaluationStops(t *testing.T) {
	formula, in := static.with(t, "all f, g, h: A -> A | f.(g.h) = (f.g).h")
	if got := verdict(eval.NewAlloy(in, eval.Options{Budget: 1000}).Holds(t.Context(), formula)); got != "none" {
		t.Errorf("over the budget: %s", got)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := eval.NewAlloy(in, eval.Options{}).Holds(ctx, formula); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func TestSharedTermsAreEvaluatedOnce(t *testing.T) {
	doubling := static
	doubling.declarations += "\nfun f0[x: A]: A { x.r }"
	for i := range 60 {
		doubling.declarations += fmt.Sprintf("\nfun f%d[x: A]: A { f%d[x] + (A & f%[2]d[x]) }", i+1, i)
	}
	doubling.expect(t, "true", "all x: A | f60[x] = x.r")

	squaring := static
	squaring.declarations += "\nfun g0: A -> A { *r & A -> A }"
	for i := range 60 {
		squaring.declarations += fmt.Sprintf("\nfun g%d: A -> A { g%d.g%[2]d }", i+1, i)
	}
	squaring.expect(t, "true", "r -> C in g60 -> A")
}
