package matcher

import (
	"slices"
	"sync"

	"rwx/term"
)

const (
	anyArgument = 0xff // in a path: the argument may be anywhere
	indexDepth  = 4    // how far into a pattern the index looks
	smallEnough = 2    // so few patterns are tried rather than told apart
)

// Index narrows a list of patterns to those that could match a term. It is safe for concurrent use.
type Index struct {
	byHead   []func() *branch // by Operator.Index; each is built at its first use
	headless []int
}

// branch is a decision tree: it looks at the heads of the subterms at one path.
type branch struct {
	patterns []int
	path     string // one byte for each level
	byKey    map[uint64]*branch
	others   *branch // the patterns that ask for nothing at the path
}

// feature says that a pattern needs a certain head at a path.
type feature struct {
	path string
	key  uint64
}

type entry struct {
	pattern  int
	features []feature
}

// NewIndex indexes patterns for use with Builder.Match.
func NewIndex(patterns []*term.Term) *Index {
	index := &Index{}
	var groups [][]int
	for i, p := range patterns {
		if p.Op() == nil {
			index.headless = append(index.headless, i)
			continue
		}
		head := p.Op().Index()
		groups = atLeast(groups, head+1)
		groups[head] = append(groups[head], i)
	}
	index.byHead = make([]func() *branch, len(groups))
	for head, group := range groups {
		if group == nil {
			continue
		}
		index.byHead[head] = sync.OnceValue(func() *branch {
			entries := make([]entry, len(group))
			for i, pattern := range group {
				entries[i] = entry{pattern, argumentFeatures(patterns[pattern], "", nil)}
			}
			return newBranch(entries)
		})
	}
	return index
}

// Candidates appends, in ascending order, the numbers of the patterns that could match t.
func (x *Index) Candidates(to []int, t *term.Term) []int {
	base := len(to)
	to = append(to, x.headless...)
	if op := t.Op(); op != nil && op.Index() < len(x.byHead) && x.byHead[op.Index()] != nil {
		to = x.byHead[op.Index()]().gather(to, t)
	}
	if len(to) <= base+1 {
		return to
	}
	slices.Sort(to[base:])
	return to[:base+len(slices.Compact(to[base:]))]
}

func keyOf(t *term.Term) uint64 {
	if op := t.Op(); op != nil {
		return uint64(op.Index())
	}
	return t.Hash()
}

func argumentFeatures(pattern *term.Term, path string, features []feature) []feature {
	op := pattern.Op()
	for i, arg := range pattern.Args() {
		level := byte(i)
		if op.Variadic() || op.Commutative && !op.Binder {
			level = anyArgument
		}
		if arg.Kind() == term.Variable || isSegment(arg) || arg.Op() != nil && matchesOtherHeads(arg) {
			continue
		}
		inner := path + string([]byte{level})
		features = append(features, feature{inner, keyOf(arg)})
		if arg.Op() != nil && len(inner) < indexDepth {
			features = argumentFeatures(arg, inner, features)
		}
	}
	return features
}

func newBranch(entries []entry) *branch {
	path := commonestPath(entries)
	b := &branch{path: path}
	if len(entries) <= smallEnough || path == "" {
		for _, e := range entries {
			b.patterns = append(b.patterns, e.pattern)
		}
		return b
	}
	groups := map[uint64][]entry{}
	var others []entry
	for _, e := range entries {
		at := slices.IndexFunc(e.features, func(f feature) bool { return f.path == path })
		if at < 0 {
			others = append(others, e)
			continue
		}
		key := e.features[at].key
		groups[key] = append(groups[key], entry{e.pattern, slices.Delete(e.features, at, at+1)})
	}
	b.byKey = make(map[uint64]*branch, len(groups))
	for key, group := range groups {
		b.byKey[key] = newBranch(group)
	}
	if len(others) > 0 {
		b.others = newBranch(others)
	}
	return b
}

func commonestPath(entries []entry) string {
	counts, best := map[string]int{}, ""
	for _, e := range entries {
		for i, f := range e.features {
			if slices.ContainsFunc(e.features[:i], func(g feature) bool { return g.path == f.path }) {
				continue
			}
			if counts[f.path]++; counts[f.path] > counts[best] {
				best = f.path
			}
		}
	}
	return best
}

func (b *branch) gather(to []int, t *term.Term) []int {
	for ; b != nil; b = b.others {
		if b.byKey == nil {
			return append(to, b.patterns...)
		}
		var room [8]*branch
		for _, inner := range b.follow(room[:0], t, b.path) {
			to = inner.gather(to, t)
		}
	}
	return to
}

// follow appends, once each, the branches for the heads that t has at the path.
func (b *branch) follow(to []*branch, t *term.Term, path string) []*branch {
	switch {
	case path == "":
		if inner := b.byKey[keyOf(t)]; inner != nil && !slices.Contains(to, inner) {
			to = append(to, inner)
		}
	case path[0] == anyArgument:
		for _, arg := range t.Args() {
			to = b.follow(to, arg, path[1:])
		}
	case int(path[0]) < len(t.Args()):
		to = b.follow(to, t.Arg(int(path[0])), path[1:])
	}
	return to
}
