package eval

import (
	"rwx/internal/instance"
	"rwx/term"
)

// A past formula can differ from lap to lap, but one with past operators nested n deep repeats from lap n on.
// So time runs through that many extra laps, and then goes round the last one.

// PastDepth returns how deep the past operators of a formula are nested.
func PastDepth(formula *term.Term) int {
	return NewAlloy(instance.New(), Options{}).traitsOf(formula).pastDepth
}

func (e *Alloy) period() int { return max(len(e.in.States), 1) - e.in.Loop }

func (e *Alloy) horizon() int { return e.in.Loop + (e.laps+1)*e.period() }

func (e *Alloy) isTemporal() bool { return e.horizon() > 1 }

func (e *Alloy) state(at place) int {
	if at.time < e.in.Loop {
		return at.time
	}
	return e.in.Loop + (at.time-e.in.Loop)%e.period()
}

func (e *Alloy) next(at place) place {
	if at.time++; at.time == e.horizon() {
		at.time -= e.period()
	}
	return at
}

// future lists each position from now on once, in order.
func (e *Alloy) future(at place) []place {
	places := make([]place, max(e.horizon()-at.time, e.period()))
	for i := range places {
		places[i], at = at, e.next(at)
	}
	return places
}

// past lists the positions from now back to the first.
func past(at place) []place {
	var places []place
	for ; at.time >= 0; at.time-- {
		places = append(places, at)
	}
	return places
}

// temporal evaluates a temporal formula, and reports whether it is one.
func (e *Alloy) temporal(t *term.Term, at place) (truth, bool) {
	switch t.Name() {
	case "after":
		return e.holds(t.Arg(0), e.next(at)), true
	case "before":
		if at.time--; at.time < 0 {
			return no, true
		}
		return e.holds(t.Arg(0), at), true
	case "eventually":
		return e.reaches(e.future(at), nil, t.Arg(0), yes), true
	case "always":
		return -e.reaches(e.future(at), nil, t.Arg(0), no), true
	case "until":
		return e.reaches(e.future(at), t.Arg(0), t.Arg(1), yes), true
	case "releases":
		return -e.reaches(e.future(at), t.Arg(0), t.Arg(1), no), true
	case "once":
		return e.reaches(past(at), nil, t.Arg(0), yes), true
	case "historically":
		return -e.reaches(past(at), nil, t.Arg(0), no), true
	case "since":
		return e.reaches(past(at), t.Arg(0), t.Arg(1), yes), true
	case "triggered":
		return -e.reaches(past(at), t.Arg(0), t.Arg(1), no), true
	}
	return unknown, false
}

// reaches tells whether the goal has the wanted value somewhere on the path, and meanwhile, if given, has it at each earlier place.
func (e *Alloy) reaches(path []place, meanwhile, goal *term.Term, want truth) truth {
	result, soFar := no, yes
	for _, at := range path {
		if result = max(result, min(soFar, want*e.holds(goal, at))); result == yes {
			break
		}
		if meanwhile != nil {
			if soFar = min(soFar, want*e.holds(meanwhile, at)); soFar == no {
				break
			}
		}
	}
	return result
}
