package verify

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"

	"rwx/internal/eval"
	"rwx/internal/instance"
	"rwx/term"
)

// The effort that goes into one trial. It is counted, never timed, so that a verdict is the same on every machine.
const (
	repairs = 24 // changes to a random structure so that it meets the premises
)

// round is a run of structures of one size: all of them or some random ones, up to a count and a number of steps.
type round struct {
	size, count, steps int
	exhaustive         bool
}

var (
	thoroughRounds = []round{{1, 64, 12_000, true}, {1, 8, 4_000, false}, {2, 32, 8_000, true}, {2, 24, 16_000, false}, {3, 16, 16_000, false}, {4, 4, 8_000, false}}
	laterRounds    = []round{{2, 40, 40_000, false}}
	quickRounds    = []round{{1, 4, 2_000, false}, {2, 8, 5_000, false}, {3, 2, 2_000, false}}
)

// roundsAfter spends less on a trial the more the rule has had.
func roundsAfter(steps, cases int) []round {
	switch {
	case steps < 60_000 || cases == 0 && steps < 2_000_000:
		return thoroughRounds
	case steps < 400_000:
		return quickRounds
	}
	return []round{{1, 2, 1_000, false}, {2, 3, 1_500, false}}
}

// search looks for a structure in which one trial is wrong.
type search struct {
	*bench
	*experiment
	context   context.Context
	random    *rand.Rand
	trial     *trial
	rounds    []round
	patient   bool // no trial of the rule has had an answer yet
	whereTrue bool // look only where the left side holds

	claim claim
	// choosing is set if the rule may choose values for new symbols. Its claim is then that it can.
	choosing, hasPremises bool
	inexact               bool // a failure may be due to the test alone
	spare                 int
	structures            int
	limit                 int // the steps at which the round ends
}

// The formulas of a search's experiment.
const (
	theClaim = iota
	noPremises
)

func (s *search) run() (*Counterexample, error) {
	if fault := s.illFormed(s.trial); fault != "" {
		return s.describe(fault), nil
	}
	if !s.typing.fits(s.trial.right) {
		return nil, errors.New("its result has a pair where the evaluator needs an atom")
	}
	if mentions(s.trial.right, "timeline") || s.trial.left != nil && s.trial.left.Is("timeline") && len(s.trial.given) == 0 {
		return nil, errEndless
	}
	var err error
	if s.claim, err = s.claimOf(s.trial); err != nil {
		return nil, err
	}
	for _, c := range s.obligations() {
		found, err := s.refute(c, noPoints)
		for w := freePoints; w <= allPoints && found == nil && s.lacksAnswers(err); w++ {
			found, err = s.refute(c, w)
		}
		if found != nil || err != nil {
			return found, err
		}
	}
	return nil, nil
}

func (s *search) lacksAnswers(err error) bool {
	_, noAnswer := errors.AsType[*eval.NoAnswer](err)
	return noAnswer && s.counts
}

// errInconclusive is a failure that may be due to the test alone.
var errInconclusive = errors.New("it fails on finitely many integers or instants, where it need not hold")

func (s *search) refute(o obligation, narrowed window) (*Counterexample, error) {
	instants, err := s.timePremises(s.formulaOf(o.claim))
	if err != nil {
		return nil, err
	}
	o.premises = slices.Concat(o.premises, instants, s.finiteSums(s.formulaOf(o.claim)))
	if s.whereTrue && o.left != nil {
		o.premises = append(o.premises, o.left)
	}
	if narrowed >= freePoints {
		o.premises = append(o.premises, s.listed(s.formulaOf(o.claim).Free())...)
	}
	s.claim, s.choosing, s.hasPremises = o.claim, len(o.fresh) > 0, len(o.premises) > 0
	formulas := []*term.Term{theClaim: s.formulaOf(o.claim)}
	if s.rule.Spec.Preserves == "" && o.left != nil {
		formulas[theClaim] = s.formulaOf(claim{premises: o.premises, right: s.inEveryState(s.conclusion(o.claim))})
	}
	if s.hasPremises {
		formulas = append(formulas, s.apply("not", s.apply("and", o.premises...)))
	}
	if narrowed == allPoints {
		formulas[theClaim] = s.overAtoms(formulas[theClaim])
	}
	// The last instant of a row is its own successor.
	s.inexact = narrowed == allPoints || slices.ContainsFunc(symbolsOf(formulas...), func(s *term.Term) bool { return s.Name() == timePrefix+"succ" })
	if s.experiment, err = s.compile(s.context, formulas...); err != nil {
		return nil, err
	}
	s.fresh, s.spare = o.fresh, o.spare
	for _, r := range s.rounds {
		var w *world
		if w, err = s.play(r, s.newWorld(r)); w != nil && s.inexact {
			return nil, errInconclusive
		} else if w != nil {
			s.budget = stepsOfOneStructure
			return s.explain(w, o.note), nil
		} else if errors.Is(err, errCostly) {
			break
		}
	}
	if s.structures == 0 {
		return nil, err
	} else if w := s.playLongTraces(); w != nil {
		s.budget = stepsOfOneStructure
		return s.explain(w, o.note), nil
	}
	return nil, nil
}

// longestTrace leaves room for a formula that looks three steps ahead, and for a loop after that.
const longestTrace = 5

// playLongTraces goes through the lassos of one atom that are too long for the rounds, once for each rule.
func (s *search) playLongTraces() *world {
	if len(s.varying) == 0 || s.timed || s.inexact || s.hadLongTraces {
		return nil
	}
	s.hadLongTraces = true
	r := round{1, 32, 30_000, true}
	for states := 4; states <= longestTrace; states++ {
		for loop := range states {
			w := s.newWorld(r)
			w.states, w.loop = states, loop
			if w, _ = s.play(r, w); w != nil {
				return w
			}
		}
	}
	return nil
}

// play starts from one world, and returns one in which the claim fails, or else why some structure gave no answer.
func (s *search) play(r round, w *world) (_ *world, obstacle error) {
	if s.structures > 0 || !s.patient {
		s.budget = 3 * r.steps
	}
	s.limit = s.steps + r.steps
	for i := 0; i < r.count && s.steps < s.limit; i++ {
		fails, err := s.failsIn(w, r)
		if fails {
			return w, nil
		}
		if errors.Is(err, errCostly) || s.context.Err() != nil {
			return nil, errCostly
		}
		obstacle = cmp.Or(obstacle, err)
		if !r.exhaustive {
			w = s.newWorld(r)
		} else if !w.old.next() {
			break
		}
	}
	return nil, obstacle
}

func (s *search) failsIn(w *world, r round) (bool, error) {
	for repair := 0; s.hasPremises; repair++ {
		unmet, err := s.holds(s.context, noPremises, w, nil)
		if !unmet && err == nil {
			break
		}
		if err != nil || r.exhaustive || repair == repairs || s.steps > s.limit || !w.old.next() {
			return false, err
		}
	}
	fails, err := s.fails(w)
	if err == nil {
		s.structures++
	}
	return fails, err
}

var errManyExtensions = errors.New("its new symbols have too many values to try")

// fails reports whether the claim is false, whatever values the new symbols take.
func (s *search) fails(w *world) (bool, error) {
	w.new = newChoices(nil)
	for start := s.steps; s.steps-start < s.budget; {
		if holds, err := s.holds(s.context, theClaim, w, nil); holds || err != nil {
			return false, err
		}
		if w.new.next() {
			continue
		}
		if s.choosing && s.unlisted {
			break
		}
		return true, nil
	}
	return false, errManyExtensions
}

func (s *search) newWorld(r round) *world {
	w := &world{spare: s.spare, old: newChoices(nil), new: newChoices(nil)}
	if s.timed {
		r.size = max(r.size+1, leastInstants)
	}
	for i := range r.size {
		atom := namedAtom(i)
		if s.counts && s.random.IntN(3) > 0 {
			atom = instance.Atom{Kind: instance.Integer, Value: pick(s.random, []int{-2, -1, 0, 0, 0, 1, 1, 2, 3})}
		}
		if slices.Contains(w.atoms, atom) {
			atom = namedAtom(i)
		}
		w.atoms = append(w.atoms, atom)
	}
	for _, text := range s.texts {
		w.atoms = append(w.atoms, instance.Atom{Kind: instance.String, Name: text})
	}
	size := len(w.atoms)
	for i := range s.spare {
		w.atoms = append(w.atoms, namedAtom(size+i))
	}
	if s.varies || s.timed {
		if w.states = 1 + s.random.IntN(r.size+2); s.timed {
			w.states = len(w.atoms)
		}
		w.loop = s.random.IntN(w.states)
	}
	if !r.exhaustive {
		w.old.guess, w.typed = guesser(s.random, size), s.random.IntN(4) > 0
	}
	return w
}

func namedAtom(i int) instance.Atom { return instance.Atom{Name: "#" + strconv.Itoa(i+1)} }
