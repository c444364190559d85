package ground

import (
	"context"
	"encoding/binary"
	"errors"
	"math/bits"
	"slices"

	"rwx/internal/process"
	"rwx/internal/sat"
)

// The limits of one grounding, which keep it to a few hundred megabytes.
const (
	maxCircuit = 12 << 20
	maxWork    = 24 << 20
	maxSkolems = 64
)

// ErrTooLarge says that a grounding passed its limits.
var ErrTooLarge = errors.New("the next size is too large to search")

// grounder evaluates formulas to literals, and remembers each node at each value of its parameters.
type grounder struct {
	universe
	ctx  context.Context
	err  error
	work int

	everything pointSet
	supports   map[supportKey]pointSet
	tables     []table // by node
	keyBits    int     // for one point
	skolems    []skolem
	assumed    map[assumption]sat.Lit

	frames []point
	lits   []sat.Lit
}

type table struct {
	narrow     map[uint64]sat.Lit
	wide       map[string]sat.Lit // for a node whose parameters do not fit in a word
	candidates []point            // of a quantifier
	ranged     bool
	exception  *exception // if it has many candidates
	relation   *relation  // of a membership
	integers   map[string]integer
}

func (g *grounder) evaluate(f Formula, outer []point) sat.Lit {
	base := len(g.frames)
	for _, arg := range f.args {
		g.frames = append(g.frames, outer[arg])
	}
	g.frames = append(g.frames, 0) // for the variable that it may bind
	l := g.at(f.node, g.frames[base:])
	g.frames = g.frames[:base]
	return l.NotIf(f.negated)
}

func (g *grounder) at(n *node, frame []point) sat.Lit {
	args := frame[:n.arity]
	if len(n.operands) == 0 && !slices.ContainsFunc(args, g.isSkolem) {
		return g.atomic(n, args)
	}
	if n.lookups > 0 && g.proceed() {
		return g.compute(n, frame)
	}
	l, known := g.recall(n, args)
	if !known && g.proceed() {
		l = g.compute(n, frame)
		g.remember(n, args, l)
	}
	return l
}

// proceed counts a unit of work. Once it fails, results are meaningless and err says why.
func (g *grounder) proceed() bool {
	if g.work++; g.work%4096 == 0 && g.err == nil {
		if g.err = process.Yield(g.ctx); g.work > maxWork || g.circuit.Size() > maxCircuit {
			g.err = ErrTooLarge
		}
	}
	return g.err == nil
}

func (g *grounder) narrowKey(args []point) (key uint64, fits bool) {
	for _, p := range args {
		key = key<<g.keyBits | uint64(p)
	}
	return key, len(args)*g.keyBits <= 64
}

func wideKey(args []point) string {
	var key []byte
	for _, p := range args {
		key = binary.AppendUvarint(key, uint64(p))
	}
	return string(key)
}

func (g *grounder) recall(n *node, args []point) (l sat.Lit, known bool) {
	if key, fits := g.narrowKey(args); fits {
		l, known = g.tables[n.id].narrow[key]
	} else {
		l, known = g.tables[n.id].wide[wideKey(args)]
	}
	return l, known
}

func (g *grounder) remember(n *node, args []point, l sat.Lit) {
	t := &g.tables[n.id]
	if t.narrow == nil {
		t.narrow, t.wide = map[uint64]sat.Lit{}, map[string]sat.Lit{}
	}
	if key, fits := g.narrowKey(args); fits {
		t.narrow[key] = l
	} else {
		t.wide[wideKey(args)] = l
	}
}

func (g *grounder) atomic(n *node, args []point) sat.Lit {
	switch n.kind {
	case membership:
		return g.tables[n.id].relation.has(args...)
	case equality:
		return sat.Constant(args[0] == args[1])
	case pairing:
		halves, isPair := g.halves[args[0]]
		return sat.Constant(isPair && halves == [2]point{args[1], args[2]})
	}
	return sat.True
}

func (g *grounder) compute(n *node, frame []point) sat.Lit {
	switch n.kind {
	case conjunction:
		return g.all(len(n.operands), func(i int) sat.Lit { return g.evaluate(n.operands[i], frame) })
	case equivalence:
		return g.circuit.Iff(g.evaluate(n.operands[0], frame), g.evaluate(n.operands[1], frame))
	case existence:
		candidates := g.candidates(n)
		if e := g.tables[n.id].exception; e != nil && !g.isSkolem(frame[e.parameter]) {
			return g.someOther(n, e, frame)
		}
		return g.all(len(candidates), func(i int) sat.Lit {
			frame[n.arity] = candidates[i]
			return g.evaluate(n.operands[0], frame).Not()
		}).Not()
	case closure:
		return g.reaches(n, frame[:n.arity])
	case comparison:
		return g.compare(n, frame)
	}
	return g.resolve(n, frame[:n.arity], slices.IndexFunc(frame, g.isSkolem))
}

// all conjoins operands, and stops at one that is false.
func (g *grounder) all(count int, operand func(int) sat.Lit) sat.Lit {
	base := len(g.lits)
	for i := range count {
		l := operand(i)
		if g.lits = append(g.lits, l); l == sat.False {
			break
		}
	}
	l := g.circuit.And(g.lits[base:]...)
	g.lits = g.lits[:base]
	return l
}

func (g *grounder) candidates(n *node) []point {
	t := &g.tables[n.id]
	if !t.ranged {
		t.candidates, t.ranged = g.support(n.operands[0], n.arity, true).list(), true
		if n.kind == existence && len(t.candidates) >= manyCandidates {
			t.exception = exceptionOf(n)
		}
	}
	return t.candidates
}

// reaches grounds a closure by Warshall's method. It takes a logarithmic factor fewer gates than squaring.
func (g *grounder) reaches(n *node, args []point) sat.Lit {
	step, from, to := n.operands[0], n.arity-2, n.arity-1
	if at := slices.IndexFunc(args[from:], g.isSkolem); at >= 0 {
		return g.resolve(n, args, from+at)
	}
	starts, ends := g.support(step, from, true), g.support(step, to, true)
	if !starts.has(args[from]) || !ends.has(args[to]) {
		return sat.False
	}
	paths, frame := newRelation(starts, ends), slices.Clone(args)
	if paths == nil {
		g.err = ErrTooLarge
		return sat.False
	}
	paths.fill(func(pair []point) sat.Lit {
		copy(frame[from:], pair)
		return g.evaluate(step, frame)
	})
	for _, middle := range starts.intersection(ends).list() {
		for at, pair := range paths.tuples() {
			if into := paths.has(pair[0], middle); into != sat.False && !slices.Contains(pair, middle) && g.proceed() {
				paths.cells[at] = g.circuit.Or(paths.cells[at], g.circuit.And(into, paths.has(middle, pair[1])))
			}
		}
	}
	for at, pair := range paths.tuples() {
		copy(frame[from:], pair)
		g.remember(n, frame, paths.cells[at])
	}
	return paths.has(args[from:]...)
}

// prepare makes the universe and the relations that the formulas need.
func (g *grounder) prepare(sizes Sizes, formulas []Formula) {
	var memberships []*node
	nodes, width := 0, 1
	walk(formulas, func(n *node) {
		if nodes = max(nodes, n.id+1); n.kind == membership {
			memberships = append(memberships, n)
		} else if n.kind == pairing {
			width = 2
		}
	})
	g.numbering = numberingFor(formulas)
	g.closed = sizes.Closed
	g.populate(sizes)
	if g.layout.Bare {
		g.newPoints(spares)
	}
	if width > 1 {
		for _, n := range memberships {
			width = max(width, n.arity-1)
		}
		g.addTuples(width)
	}
	g.everything = setOf((&universe{}).newPoints(g.points)...)
	g.keyBits, g.tables = bits.Len(uint(g.points+maxSkolems)), make([]table, nodes)

	for _, signature := range g.layout.Model.Signatures {
		g.declareSignature(signature)
	}
	for _, field := range g.layout.Model.Fields {
		g.declareField(field)
	}
	for _, n := range memberships {
		if g.relations[n.symbol] == nil {
			g.declareUntyped(n.symbol, formulas)
		}
		g.tables[n.id].relation = g.relations[n.symbol]
	}
	if g.overflown {
		g.err = ErrTooLarge
	}
}
