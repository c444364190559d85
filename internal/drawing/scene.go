// Package drawing draws a counterexample as a graph, with one picture for each state.
package drawing

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"rwx/internal/finder"
)

// A larger graph is of no help as a picture.
const (
	maxNodes  = 40
	maxArrows = 120
)

// link is an ordered pair of nodes, by their places in scene.atoms.
type link struct{ from, to int }

// view is what one state has.
type view struct {
	notes  map[int][]string // by atom, for those that exist: the subset signatures and witnesses that it is in
	labels map[link][]string
}

// scene is all the states of a counterexample.
type scene struct {
	atoms []string
	views []view
}

func newScene(c *finder.Counterexample) *scene {
	s, states := &scene{}, []finder.State{{}}
	if c.Trace != nil {
		states = c.Trace.States
	}
	for i, state := range states {
		v := view{map[int][]string{}, map[link][]string{}}
		for _, signature := range slices.Concat(c.Signatures, state.Signatures) {
			s.addSet(v, signature)
		}
		for _, field := range slices.Concat(c.Fields, state.Fields) {
			s.addRelation(v, field)
		}
		for _, witness := range c.Witnesses {
			if witness.Name = "$" + witness.Name; witness.State == nil || *witness.State == i {
				s.addRelation(v, witness)
			}
		}
		s.views = append(s.views, v)
	}
	return s
}

func (s *scene) node(v view, atom string) int {
	if !slices.Contains(s.atoms, atom) {
		s.atoms = append(s.atoms, atom)
	}
	at := slices.Index(s.atoms, atom)
	if _, exists := v.notes[at]; !exists {
		v.notes[at] = nil
	}
	return at
}

// addSet marks the members of a subset signature. The name of an atom tells its other signatures.
func (s *scene) addSet(v view, signature finder.Value) {
	for _, tuple := range signature.Tuples {
		if at := s.node(v, tuple[0]); signature.Subset {
			v.notes[at] = append(v.notes[at], signature.Name)
		}
	}
}

// addRelation draws a tuple from its first atom to its last, with the others in the label.
func (s *scene) addRelation(v view, relation finder.Value) {
	for _, tuple := range relation.Tuples {
		last, label := len(tuple)-1, relation.Name
		l := link{s.node(v, tuple[0]), s.node(v, tuple[last])}
		if last == 0 {
			v.notes[l.from] = append(v.notes[l.from], label)
			continue
		} else if last > 1 {
			label = fmt.Sprintf("%s[%s]", label, strings.Join(tuple[1:last], ", "))
		}
		v.labels[l] = append(v.labels[l], label)
	}
}

// links returns, in order, the pairs that have an arrow in some state.
func (s *scene) links() []link {
	var all []link
	for _, v := range s.views {
		all = slices.AppendSeq(all, maps.Keys(v.labels))
	}
	slices.SortFunc(all, func(a, b link) int { return (a.from-b.from)*len(s.atoms) + a.to - b.to })
	return slices.Compact(all)
}

// kind numbers an atom's signature, by the order in which they first appear.
func (s *scene) kind(at int) int {
	var stems []string
	for _, atom := range s.atoms[:at+1] {
		if !slices.Contains(stems, stem(atom)) {
			stems = append(stems, stem(atom))
		}
	}
	return slices.Index(stems, stem(s.atoms[at]))
}

func stem(atom string) string {
	if strings.HasPrefix(atom, `"`) {
		return "String"
	}
	name, _, _ := strings.Cut(atom, "$")
	return strings.Trim(name, "-0123456789")
}
