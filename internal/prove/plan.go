package prove

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"rwx/internal/obligation"
	"rwx/internal/prover"
)

const (
	// referenceBudget is the timeout for which the rule files state the slices.
	referenceBudget = 10 * time.Second
	shortestSlice   = 100 * time.Millisecond
	// proofShare is about the part of the cores that the search leaves to the attempts.
	proofShare = 0.75
)

// entry is an attempt with one prover.
type entry struct {
	attempt *obligation.Attempt
	prover  *prover.Prover
}

// plan is what is tried for every check, in order.
type plan struct {
	entries  []entry
	warnings []string
}

func newPlan(o Options, attempts []*obligation.Attempt) (plan, error) {
	selected, err := o.Catalog.Select(o.Provers)
	if err != nil {
		return plan{}, err
	}
	var p plan
	attempts = slices.DeleteFunc(attempts, func(a *obligation.Attempt) bool {
		return len(o.Encodings) > 0 && !slices.Contains(o.Encodings, a.Encoding)
	})
	if len(attempts) == 0 && len(o.Encodings) > 0 {
		return plan{}, errors.New("the rule files have no attempt in that encoding")
	}
	suited := map[*obligation.Attempt][]*prover.Prover{}
	var named []*prover.Prover
	for _, a := range attempts {
		suited[a] = p.suited(o.Catalog, a, selected)
		named = append(named, suited[a]...)
	}
	// A prover that the user wants and no attempt names takes part in all of them.
	guests := slices.DeleteFunc(selected, func(s *prover.Prover) bool {
		wanted := len(o.Provers) > 0 || s.Custom || len(named) == 0
		return !wanted || slices.ContainsFunc(named, func(n *prover.Prover) bool { return covers(s, n) })
	})
	for _, a := range attempts {
		taking := suited[a]
		if a.Width > 0 {
			taking = taking[:min(a.Width, len(taking))]
		}
		for _, each := range slices.Concat(taking, guests) {
			p.entries = append(p.entries, entry{a, each})
		}
	}
	return p, nil
}

// suited returns the provers that an attempt names and the user has selected.
func (p *plan) suited(catalog *prover.Catalog, a *obligation.Attempt, selected []*prover.Prover) []*prover.Prover {
	var provers []*prover.Prover
	for _, name := range a.Provers {
		named, err := catalog.Lookup(name)
		if err != nil && name != prover.BuiltinName {
			p.warnings = append(p.warnings, fmt.Sprintf("attempt %s: %v", a.Name, err))
		}
		if err == nil && slices.ContainsFunc(selected, func(s *prover.Prover) bool { return covers(s, named) }) {
			provers = append(provers, named)
		}
	}
	return provers
}

// covers reports whether selecting one prover selects another: a bare name stands for all its configurations.
func covers(selected, named *prover.Prover) bool {
	return selected == named || selected.Configuration == "" && selected.Name == named.Name
}

// sliceOf returns how long a prover may work on one problem of an attempt. It grows with the timeout, and grows
// further if the entries would leave cores idle, unless the attempt has many guesses to get through.
func sliceOf(a *obligation.Attempt, entries []entry, timeout time.Duration, cores int) time.Duration {
	scale := timeout.Seconds() / referenceBudget.Seconds()
	if len(a.Tactics) == 0 {
		planned := 0.0
		for _, e := range entries {
			planned += e.attempt.Seconds
		}
		scale = max(scale, timeout.Seconds()*float64(cores)*proofShare/planned)
	}
	return max(shortestSlice, time.Duration(min(a.Seconds*scale, timeout.Seconds())*float64(time.Second)))
}
