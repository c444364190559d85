package prove

import (
	"slices"
	"sync"

	"rwx/internal/model"
	"rwx/internal/problem"
	"rwx/term"
)

// lemma is a check that has been proved.
type lemma struct {
	model.Statement
	proofs []exchange // with those of the lemmas that it uses
}

// library is what is known of the checks of one model. Checks with the same formula are one.
type library struct {
	mutex   sync.Mutex
	proved  []lemma // in the order in which they were first proved
	refuted []*term.Term
	tried   map[helperTry]bool
}

// helperTry is an effort to prove a check as a helper, which would end the same way a second time.
type helperTry struct {
	formula       *term.Term
	round, lemmas int
}

func (l *library) place(formula *term.Term) int {
	return slices.IndexFunc(l.proved, func(known lemma) bool { return known.Formula == formula })
}

func (l *library) addProof(check model.Statement, proofs []exchange) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.place(check.Formula) < 0 {
		l.proved = append(l.proved, lemma{check, proofs})
	}
}

func (l *library) addRefutation(check model.Statement) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.refuted = append(l.refuted, check.Formula)
}

// offer returns the lemmas for a check: those that were proved before it first was. So no uses form a cycle,
// even though a check may be proved twice, once as a helper and once for its own result.
func (l *library) offer(check model.Statement) []lemma {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if at := l.place(check.Formula); at >= 0 {
		return slices.Clone(l.proved[:at])
	}
	return slices.Clone(l.proved)
}

// claim reports whether it is worth trying to prove a check as a helper, and notes that someone does.
func (l *library) claim(check model.Statement, round int) bool {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	try := helperTry{check.Formula, round, len(l.proved)}
	if l.tried[try] || l.place(check.Formula) >= 0 || slices.Contains(l.refuted, check.Formula) {
		return false
	} else if l.tried == nil {
		l.tried = map[helperTry]bool{}
	}
	l.tried[try] = true
	return true
}

// lasting returns proofs without their formulas, unless they are to be kept. One formula holds on to the whole store that built it.
func (s *Session) lasting(proofs []exchange) []exchange {
	if s.Keep != "" {
		return proofs
	}
	proofs = slices.Clone(proofs)
	for i, proof := range proofs {
		labels := slices.Clone(proof.problem.Assumptions)
		for j := range labels {
			labels[j].Formula = nil
		}
		proofs[i].problem = &problem.Problem{Encoding: proof.problem.Encoding, Assumptions: labels}
	}
	return proofs
}

// lemmasUsed returns the labels of the lemmas that some proofs used. One that does not say may have used all it had.
func lemmasUsed(proofs []exchange) []string {
	var labels []string
	for _, proof := range proofs {
		for i, assumption := range proof.problem.Assumptions {
			if assumption.Origin == problem.Lemma && (!proof.answer.Traced || slices.Contains(proof.answer.Used, i)) {
				labels = append(labels, assumption.Label)
			}
		}
	}
	slices.Sort(labels)
	return slices.Compact(labels)
}

// withProofsOf puts the proofs of the lemmas that were used in front.
func withProofsOf(offered []lemma, proofs []exchange) []exchange {
	var all []exchange
	used := lemmasUsed(proofs)
	for _, l := range offered {
		for _, proof := range l.proofs {
			if slices.Contains(used, l.Label) && !slices.ContainsFunc(all, func(x exchange) bool { return x.problem == proof.problem }) {
				all = append(all, proof)
			}
		}
	}
	return append(all, proofs...)
}
