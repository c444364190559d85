package agreement

import (
	"context"
	"encoding/binary"
	"slices"

	"rwx/internal/eval"
	"rwx/internal/instance"
	"rwx/term"
)

const maxSkolemValues = 300

// skolemSearch goes through the values of the symbols that an instance lacks. It decides a tuple only
// when the evaluation asks for it, so one try stands for all the values that agree on the tuples asked for.
type skolemSearch struct {
	program   *eval.Program
	structure eval.Structure
	decided   map[string]bool
	order     []string
}

func newSkolemSearch(program *eval.Program, in *instance.Instance, budget int) *skolemSearch {
	s := &skolemSearch{program: program, decided: map[string]bool{}}
	s.structure = eval.Structure{Instance: in, Tables: map[*term.Term]eval.Table{}, Options: eval.Options{Budget: budget}}
	for _, symbol := range program.Symbols() {
		if _, given := in.Lookup(symbol.Term.Name(), 0); !given {
			s.structure.Tables[symbol.Term] = func(leaves []int) bool { return s.decide(symbol.Term, leaves) }
		}
	}
	return s
}

func (s *skolemSearch) decide(symbol *term.Term, leaves []int) bool {
	key := binary.AppendVarint(nil, int64(symbol.ID()))
	for _, element := range leaves {
		if element >= len(s.structure.Instance.Atoms) {
			element = -1 - slices.Index(leaves, element)
		}
		key = binary.AppendVarint(key, int64(element))
	}
	if _, known := s.decided[string(key)]; !known {
		s.decided[string(key)], s.order = false, append(s.order, string(key))
	}
	return s.decided[string(key)]
}

// finds reports whether some values give the program the wanted truth.
func (s *skolemSearch) finds(ctx context.Context, want bool) (bool, error) {
	for range maxSkolemValues {
		if holds, err := s.program.HoldsIn(ctx, &s.structure); err != nil || holds == want {
			return err == nil, err
		}
		if !s.backtrack() {
			return false, nil
		}
	}
	return false, &eval.NoAnswer{Reason: "the Skolem symbols have too many values"}
}

// backtrack makes the last false decision true, and forgets those after it. It reports whether there was one.
func (s *skolemSearch) backtrack() bool {
	for ; len(s.order) > 0; s.order = s.order[:len(s.order)-1] {
		last := s.order[len(s.order)-1]
		if !s.decided[last] {
			s.decided[last] = true
			return true
		}
		delete(s.decided, last)
	}
	return false
}
