package finder

import (
	"fmt"
	"slices"
	"strings"

	"rwx/internal/eval"
	"rwx/internal/instance"
	"rwx/internal/model"
)

// Trace is how the var signatures and fields change. After the last state comes the one at index Loop, for ever.
type Trace struct {
	States []State `json:"states"`
	Loop   int     `json:"loop"`
}

// State has the value of each var signature and field.
type State struct {
	Signatures []Value `json:"signatures"`
	Fields     []Value `json:"fields"`
}

// traceOf returns nil for a model in which nothing is var.
func traceOf(m *model.Model, in *instance.Instance) *Trace {
	if len(m.VarSymbols()) == 0 {
		return nil
	}
	trace := &Trace{Loop: in.Loop}
	for _, relations := range in.States {
		state := State{[]Value{}, []Value{}}
		for _, signature := range m.Signatures {
			if signature.Var {
				state.Signatures = append(state.Signatures, signatureValue(signature, in, relations))
			}
		}
		for _, field := range m.Fields {
			if field.Var {
				state.Fields = append(state.Fields, fieldValue(field, in, relations))
			}
		}
		trace.States = append(trace.States, state)
	}
	return trace
}

// pastDepth is how often the loop must be repeated for each past formula to settle.
func (s *search) pastDepth() (laps int) {
	if !s.model.Temporal {
		return 0
	}
	for _, statement := range s.statements() {
		laps = max(laps, eval.PastDepth(statement.Formula))
	}
	return laps
}

// lines gives the first state in full, and of each later one what has changed.
func (t *Trace) lines() []string {
	var lines []string
	var before []Value
	for i, state := range t.States {
		heading, values := fmt.Sprintf("State %d", i), state.values()
		if i == t.Loop {
			heading += ", where the loop starts"
		}
		var changes []string
		for j, value := range values {
			if i == 0 {
				changes = append(changes, value.lines("  ")...)
			} else {
				changes = append(changes, value.changesFrom(before[j])...)
			}
		}
		if len(changes) == 0 {
			heading += ": no change"
		}
		lines, before = append(append(lines, heading), changes...), values
	}
	if t.Loop == len(t.States)-1 {
		return append(lines, fmt.Sprintf("State %d repeats for ever", t.Loop))
	}
	return append(lines, fmt.Sprintf("Back to state %d", t.Loop))
}

// values lists the signatures and fields, with namesakes told apart as Alloy does.
func (s State) values() []Value {
	values, bearers := slices.Concat(s.Signatures, s.Fields), map[string]int{}
	for _, value := range values {
		bearers[value.Name]++
	}
	for i, value := range values {
		if bearers[value.Name] > 1 && value.Owner != "" {
			values[i].Name = value.Owner + " <: " + value.Name
		}
	}
	return values
}

// changesFrom gives the value with the tuples that have come and gone, or nothing if there are none.
func (v Value) changesFrom(before Value) []string {
	changes := slices.Concat(v.without(before, "+"), before.without(v, "-"))
	if len(changes) == 0 {
		return nil
	}
	lines, summary := v.lines("  "), "("+strings.Join(changes, ", ")+")"
	if last := len(lines) - 1; len(lines[last])+len(summary)+2 <= lineWidth {
		lines[last] += "  " + summary
		return lines
	}
	return append(lines, "      "+summary)
}

func (v Value) without(other Value, mark string) []string {
	var tuples []string
	for _, tuple := range v.Tuples {
		if !slices.ContainsFunc(other.Tuples, func(t []string) bool { return slices.Equal(t, tuple) }) {
			tuples = append(tuples, mark+strings.Join(tuple, "->"))
		}
	}
	return tuples
}
