// Package verify checks that rules, axioms and lemmas are sound.
//
// It draws terms that a rule's patterns match, applies the rule through the engine, and lets the evaluator look
// for a structure in which the two sides differ. If there is none, it asks provers. docs/verify.md has more.
package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"rwx/engine"
	"rwx/internal/batch"
	"rwx/internal/prover"
	"rwx/internal/status"
)

// Verdict is how the check of a rule ends.
type Verdict string

// The verdicts.
const (
	Proved    Verdict = "proved"    // every case that was tested is also proved
	Tested    Verdict = "tested"    // no counterexample was found
	Refuted   Verdict = "refuted"   // there is a counterexample
	Unchecked Verdict = "unchecked" // no case could be tested or proved
)

// Result is the outcome for one rule.
type Result struct {
	Name    string   `json:"name"`
	Kind    string   `json:"kind"` // rule, meaning, axiom, lemma, or law for that of an operator
	Tables  []string `json:"tables,omitempty"`
	File    string   `json:"file,omitempty"`
	Line    int      `json:"line,omitempty"`
	Verdict Verdict  `json:"verdict"`
	// Reason says how it was proved, or why it was not, or why it is unchecked.
	Reason         string          `json:"reason,omitempty"`
	Preserves      string          `json:"preserves,omitempty"`
	Argument       string          `json:"argument,omitempty"`
	Cases          int             `json:"cases"`
	Structures     int             `json:"structures"`
	Counterexample *Counterexample `json:"counterexample,omitempty"`
	// Panic is a fault of rwx itself, which left the rule unchecked.
	Panic error `json:"-"`
}

// DefaultTimeout is the time that a prover has for one problem.
const DefaultTimeout = 2 * time.Second

// Options configures a Verifier.
type Options struct {
	Provers []*prover.Prover // none to test only
	Timeout time.Duration    // 0 for DefaultTimeout
	Jobs    int              // 0 for one a processor
}

func scale(d time.Duration, factor float64) time.Duration { return time.Duration(float64(d) * factor) }

// Verifier checks the rules of one set, each at most once. It is safe for concurrent use.
type Verifier struct {
	set     *engine.Set
	options Options
	items   []*Item
}

// Item is something to check: a rule, a meaning, an axiom, a lemma, or the law of an operator.
type Item struct {
	*engine.Rule
	law *operatorLaw

	once   sync.Once
	result Result
}

// New returns a verifier for a set.
func New(set *engine.Set, options Options) *Verifier {
	options.Timeout, options.Jobs = cmp.Or(options.Timeout, DefaultTimeout), cmp.Or(options.Jobs, runtime.GOMAXPROCS(0))
	v := &Verifier{set: set, options: options, items: operatorLaws(set)}
	for _, rule := range set.Rules() {
		v.items = append(v.items, &Item{Rule: rule})
	}
	return v
}

// Items lists what there is to check: the operators' laws, then the rules that are not disabled, in their order.
func (v *Verifier) Items() []*Item {
	return slices.DeleteFunc(slices.Clone(v.items), func(item *Item) bool { return item.Disabled && item.Spec.Kind != engine.Meaning })
}

// All checks items in parallel and yields their results in order.
func (v *Verifier) All(ctx context.Context, items []*Item) iter.Seq[Result] {
	return batch.Map(ctx, v.options.Jobs, items, v.Check)
}

// Check tests one item and then tries to prove it. If the context ends, the result means nothing.
func (v *Verifier) Check(ctx context.Context, item *Item) Result {
	item.once.Do(func() {
		r, place := &item.result, item.Place()
		*r = Result{Name: item.Name, Kind: item.kind(), Tables: item.Spec.Tables, File: place.File, Line: place.Line,
			Preserves: item.Spec.Preserves, Argument: item.Spec.Argument}
		if r.Panic = status.Guard(func() error { v.check(ctx, item, r); return nil }); r.Panic != nil {
			r.Verdict, r.Reason = Unchecked, r.Panic.Error()
		}
	})
	return item.result
}

func (v *Verifier) check(ctx context.Context, item *Item, r *Result) {
	b := newBench(v.set, item.Rule)
	if item.law != nil {
		b.rewrite = item.law.sides
	}
	trials := b.test(ctx, r)
	if r.Verdict == Refuted || len(trials) == 0 || item.Spec.Preserves != "" {
		return
	}
	switch how, err := v.prove(ctx, b, item, trials); {
	case err == nil:
		r.Verdict, r.Reason = Proved, how
	case r.Verdict == Tested && !errors.Is(err, errNoProver):
		r.Reason = err.Error()
	}
}

func (v *Verifier) prove(ctx context.Context, b *bench, item *Item, trials []*trial) (how string, err error) {
	if len(item.Spec.Uses) > 0 && len(v.options.Provers) > 0 {
		if how, err = v.derive(ctx, b, item, trials, briefly); err == nil {
			return how, nil
		}
	}
	p := &proof{bench: b, options: v.options, context: ctx}
	switch failure := p.eachGeneral(trials, p.pointwise); {
	case failure == nil:
		return p.by("point-wise"), nil
	case !errors.Is(cmp.Or(err, failure), errNoProof) || item.Spec.Kind != engine.Lemma:
		return "", cmp.Or(err, failure)
	}
	return v.derive(ctx, b, item, trials, 1)
}

// derive proves a lemma from the axioms and the lemmas that it uses, each of which must be proved or argued.
func (v *Verifier) derive(ctx context.Context, b *bench, item *Item, trials []*trial, share float64) (how string, err error) {
	if item.Spec.Kind != engine.Lemma {
		return "", errors.New("only a lemma can follow from other laws")
	}
	if cycle := v.cycle([]string{item.Name}); cycle != nil {
		return "", fmt.Errorf("its uses lead to a cycle: %s", strings.Join(cycle, ", "))
	}
	for _, name := range item.Spec.Uses {
		if used := v.item(name); used == nil || !used.Spec.Kind.IsLaw() {
			return "", fmt.Errorf("it uses %s, which is no axiom or lemma", name)
		}
	}
	var laws []*engine.Rule
	for _, other := range v.items {
		used := slices.Contains(item.Spec.Uses, other.Name)
		if !used && (other.Spec.Kind != engine.Axiom || other.Disabled) {
			continue
		}
		if r := v.Check(ctx, other); r.Stands() {
			laws = append(laws, other.Rule)
		} else if used {
			return "", fmt.Errorf("it uses %s, which is %s", other.Name, r.Verdict)
		}
	}
	p := &proof{bench: b, options: v.options, context: ctx}
	err = p.eachGeneral(trials, p.derivedFrom(laws, share))
	return p.by("from the axioms"), err
}

// Stands reports whether a law may be built on: it is proved, or it passes the tests and is an axiom or has an argument.
func (r Result) Stands() bool {
	return r.Verdict == Proved || r.Verdict != Refuted && r.Argument != "" || r.Verdict == Tested && r.Kind == engine.Axiom.String()
}

func (v *Verifier) item(name string) *Item {
	if at := slices.IndexFunc(v.items, func(item *Item) bool { return item.Name == name }); at >= 0 {
		return v.items[at]
	}
	return nil
}

// cycle extends a chain of uses until it meets itself, or returns nil.
func (v *Verifier) cycle(chain []string) []string {
	last := v.item(chain[len(chain)-1])
	if last == nil {
		return nil
	}
	for _, name := range last.Spec.Uses {
		longer := append(slices.Clip(chain), name)
		if slices.Contains(chain, name) {
			return longer
		}
		if cycle := v.cycle(longer); cycle != nil {
			return cycle
		}
	}
	return nil
}
