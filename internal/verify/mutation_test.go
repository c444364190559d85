package verify

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"rwx/engine"
	"rwx/internal/batch"
	"rwx/internal/ruleset"
	"rwx/term"
)

var (
	mutantCount = flag.Int("mutants", 60, "how many mutants of the embedded rules to try; 0 for all")
	mutateLaws  = flag.Bool("laws", false, "change the axioms and lemmas in place of the rewrite rules")
)

// maxMissed is a percentage. The aim is 5; it is higher because a survivor that uses integers, time or
// quantifiers over relations cannot be proved sound, and so counts as a miss even if it is.
const maxMissed = 15

// mutant is a rule with one mechanical change.
type mutant struct {
	*engine.Rule
	change string
}

var droppable = []string{"converse", "transpose", "complement", "not"}

// mutations returns the pattern with each pair of operands swapped, and with each converse or complement dropped.
func mutations(store *term.Store, t *term.Term) []*term.Term {
	op := t.Op()
	if op == nil {
		return nil
	}
	var all []*term.Term
	if slices.Contains(droppable, op.Name) {
		all = append(all, t.Arg(0))
	}
	for i, arg := range t.Args() {
		for _, changed := range mutations(store, arg) {
			all = append(all, store.Make(op, slices.Replace(slices.Clone(t.Args()), i, i+1, changed)...))
		}
		if j := nextOfSameSort(t, i); j >= 0 && !store.Equal(arg, t.Arg(j)) {
			args := slices.Clone(t.Args())
			args[i], args[j] = args[j], args[i]
			all = append(all, store.Make(op, args...))
		}
	}
	return all
}

// nextOfSameSort returns the operand that can change places with the one at i, or -1.
func nextOfSameSort(t *term.Term, i int) int {
	op := t.Op()
	if op.Commutative && !op.Binder || op.Param(i).Sort == term.AnySort || t.Arg(i).Op() == term.List || hasDeclarations(op) {
		return -1
	}
	for j := i + 1; j < len(t.Args()); j++ {
		if op.Param(j).Sort == op.Param(i).Sort && t.Arg(j).Op() != term.List {
			return j
		}
	}
	return -1
}

// guardParts splits a guard at its outermost &&.
func guardParts(guard string) []string {
	var parts []string
	depth, start := 0, 0
	for i, r := range guard {
		switch {
		case r == '(' || r == '[':
			depth++
		case r == ')' || r == ']':
			depth--
		case depth == 0 && strings.HasPrefix(guard[i:], "||"):
			return []string{guard}
		case depth == 0 && strings.HasPrefix(guard[i:], "&&"):
			parts, start = append(parts, strings.TrimSpace(guard[start:i])), i+2
		}
	}
	return append(parts, strings.TrimSpace(guard[start:]))
}

// mutantsOf leaves out the changes that the loader refuses, which can harm no one.
func mutantsOf(set *engine.Set, rule *engine.Rule) []mutant {
	var all []mutant
	add := func(change string, edit func(*engine.Spec)) {
		spec := rule.Spec
		edit(&spec)
		if compiled, err := set.Compile(rule.Name, spec); err == nil {
			all = append(all, mutant{compiled, change})
		}
	}
	store, printer := term.NewStore(set.Signature()), term.Printer{}
	text := printer.Print
	for _, to := range mutations(store, store.Import(rule.To)) {
		add("to "+text(to), func(s *engine.Spec) { s.To = text(to) })
	}
	if rule.From != nil {
		for _, from := range mutations(store, store.Import(rule.From)) {
			add("from "+text(from), func(s *engine.Spec) { s.From = text(from) })
		}
	}
	if parts := guardParts(rule.Spec.When); rule.Spec.When != "" {
		for i, part := range parts {
			add("without "+part, func(s *engine.Spec) { s.When = strings.Join(slices.Delete(slices.Clone(parts), i, i+1), " && ") })
		}
	}
	for i, given := range rule.Spec.Given {
		add("without "+given, func(s *engine.Spec) { s.Given = slices.Delete(slices.Clone(s.Given), i, i+1) })
	}
	return all
}

type fate int

const (
	killed fate = iota
	sound
	missed
)

type judgement struct {
	mutant
	fate
	reason string
}

// judge tests a mutant. One that passes must be proved, with Alloy translated by the unchanged rules.
func judge(ctx context.Context, options Options, m mutant) judgement {
	set := ruleset.Default()
	b, r := newBench(set, m.Rule), Result{}
	trials := b.test(ctx, &r)
	switch {
	case r.Verdict == Refuted:
		return judgement{m, killed, ""}
	case len(trials) == 0 || m.Spec.Preserves != "":
		return judgement{m, missed, r.Reason}
	}
	expand, err := set.Strategy("topdown(many(alloy | meaning))")
	if err != nil {
		return judgement{m, missed, err.Error()}
	}
	p := &proof{bench: b, options: options, context: ctx}
	err = p.eachGeneral(trials, func(t *trial, c claim) error {
		expanded, err := b.run(&setting{}).Apply(ctx, expand, b.formulaOf(c))
		if err != nil {
			return err
		}
		return p.pointwise(t, claim{right: expanded})
	})
	if err != nil {
		return judgement{m, missed, err.Error()}
	}
	return judgement{m, sound, ""}
}

func TestMutantsAreRefuted(t *testing.T) {
	set := ruleset.Default()
	var mutants []mutant
	for _, rule := range set.Rules() {
		if rule.Spec.Kind != engine.Meaning && rule.Spec.Kind.IsLaw() == *mutateLaws {
			mutants = append(mutants, mutantsOf(set, rule)...)
		}
	}
	total := len(mutants)
	if *mutantCount > 0 {
		rand.New(rand.NewPCG(1, 2)).Shuffle(total, func(i, j int) { mutants[i], mutants[j] = mutants[j], mutants[i] })
		mutants = mutants[:min(total, *mutantCount)]
	}
	options, counts := Options{Provers: installedProvers(t), Timeout: DefaultTimeout}, map[fate]int{}
	for j := range batch.Map(t.Context(), runtime.GOMAXPROCS(0), mutants, func(ctx context.Context, m mutant) judgement { return judge(ctx, options, m) }) {
		if counts[j.fate]++; j.fate == missed {
			t.Logf("missed %s, %s: %s", j.Name, j.change, j.reason)
		}
	}
	summary := fmt.Sprintf("%d of %d mutants: %d refuted, %d proved sound, %d missed", len(mutants), total, counts[killed], counts[sound], counts[missed])
	if t.Log(summary); counts[missed]*100 > maxMissed*len(mutants) {
		t.Errorf("more than %d%% are missed", maxMissed)
	}
}
