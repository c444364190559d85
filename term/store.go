package term

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
)

// The most arguments that flattening gives an associative application, so that doubling a term again and again
// keeps its sharing instead of growing one list without end.
const (
	longestBag   = 2048 // if it is commutative
	longestChain = 48
)

// Store builds terms and shares the ones that are written alike. One goroutine at a time may use a Store;
// its terms may be read from any. Terms of another Store over the same Signature are copied in as needed.
type Store struct {
	signature   *Signature
	blocks      []*block
	count       uint32 // of terms
	slots       []slot // the applications that are no first parent, by open addressing; the length is a power of two
	filled      int
	numbered    map[string]int       // for each stem, the last number that FreshSymbol tried
	enclosing   map[[2]*Term][]*Term // the answers of boundInside
	leaves      map[leafKey]*Term
	names       map[string]uint8 // for each name, a bit for each Kind that bears it
	imported    map[*Term]*Term
	equal       map[[2]*Term]bool
	substituted map[substituted]*Term
	standsFor   map[uint64][]abbreviation
	cells       int

	workspace *workspace
	spareArgs []*Term
	flat      []*Term // the last result of flatten
}

const blockSize = 256

// block holds the terms with consecutive IDs. Allocating them together spares the collector.
type block struct {
	terms   [blockSize]Term
	parents [blockSize]uint32 // the first application that had the term as its newest argument, or 0
}

func (s *Store) byID(id uint32) *Term { return &s.blocks[id/blockSize].terms[id%blockSize] }

type slot struct{ hash, next uint32 } // next is a term's ID plus one, or 0 when the slot is empty

type leafKey struct {
	name  string
	value int
	kind  Kind
}

// NewStore returns an empty store.
func NewStore(signature *Signature) *Store {
	return &Store{
		signature:   signature,
		slots:       make([]slot, 256),
		leaves:      map[leafKey]*Term{},
		names:       map[string]uint8{},
		numbered:    map[string]int{},
		enclosing:   map[[2]*Term][]*Term{},
		imported:    map[*Term]*Term{},
		equal:       map[[2]*Term]bool{},
		substituted: map[substituted]*Term{},
		standsFor:   map[uint64][]abbreviation{},
	}
}

// Signature returns the operators that the store builds with.
func (s *Store) Signature() *Signature { return s.signature }

// Cells measures the store's memory: its terms plus their arguments.
func (s *Store) Cells() int { return s.cells }

// Variable returns the variable with that name and rank. Fresh picks a name that is safe to print.
func (s *Store) Variable(name string, rank int) *Term { return s.leaf(leafKey{name, rank, Variable}) }

// Symbol returns the constant with that name and rank.
func (s *Store) Symbol(name string, rank int) *Term { return s.leaf(leafKey{name, rank, Symbol}) }

// Number returns an integer literal.
func (s *Store) Number(value int) *Term { return s.leaf(leafKey{"", value, Number}) }

// Text returns a string literal.
func (s *Store) Text(text string) *Term { return s.leaf(leafKey{text, 0, Text}) }

// List returns the argument for a list parameter of an operator that has other parameters too.
func (s *Store) List(items ...*Term) *Term { return s.Make(List, items...) }

// Apply is Make for the operator with that name. It panics if there is none, or if the arguments do not fit it.
func (s *Store) Apply(operator string, args ...*Term) *Term {
	op := s.signature.byName[operator]
	if op == nil {
		panic(fmt.Sprintf("term: no operator %s", operator))
	}
	if err := op.Check(args); err != nil {
		panic(fmt.Sprintf("term: %v", err))
	}
	return s.Make(op, args...)
}

// Check reports why the operator cannot take these arguments, or nil.
func (op *Operator) Check(args []*Term) error {
	if !op.Variadic() && len(args) != len(op.Params) || len(args) == 0 && op.needsArgs() {
		return fmt.Errorf("%s cannot take %d arguments", op.Name, len(args))
	}
	for i, arg := range args {
		param, items := op.Param(i), args[i:i+1]
		if param.List && !op.Variadic() {
			if arg.op != List {
				return fmt.Errorf("%s takes a list for %s", op.Name, param.Name)
			}
			items = arg.args
		}
		for _, item := range items {
			if item.op == List || !param.Sort.Accepts(item.Sort()) || op.Binder && i == 0 && item.Kind() != Variable {
				return fmt.Errorf("%s cannot take %s for %s", op.Name, item, param.Name)
			}
		}
	}
	return nil
}

func (op *Operator) needsArgs() bool { return op.Nested || op.Associative && op.Unit == nil }

// Make applies an operator under its laws, without checking sorts. It keeps no reference to args.
// A binder that has no variables and only a body is that body.
// It returns nil for no arguments to a nested operator, or to an associative one without a unit.
func (s *Store) Make(op *Operator, args ...*Term) *Term {
	for _, arg := range args {
		if !s.owns(arg) {
			args = s.importAll(args)
			break
		}
	}
	if op.Associative || op.Nested {
		switch {
		case len(args) == 0 && op.Unit != nil:
			return s.intern(op.Unit, nil)
		case len(args) == 0:
			return nil
		case len(args) == 1 && args[0].op != Repeat:
			return args[0]
		}
		args = s.flatten(op, args)
	}
	if op.Binder && len(args) == 2 && len(args[0].args) == 0 && op.Params[1].Sort == op.Result {
		return args[1]
	}
	return s.intern(op, args)
}

func (op *Operator) flattens(operands int) bool {
	return operands <= longestChain || op.Commutative && operands <= longestBag
}

func (s *Store) flatten(op *Operator, args []*Term) []*Term {
	if op.Nested {
		if last := len(args) - 1; args[last].op == op {
			return slices.Concat(args[:last], args[last].args)
		}
		return args
	}
	total := len(args)
	for _, arg := range args {
		if arg.op == op {
			total += len(arg.args) - 1
		}
	}
	if !op.flattens(total) || !slices.ContainsFunc(args, func(arg *Term) bool { return arg.op == op }) {
		return args
	}
	flat := s.flat[:0]
	for _, arg := range args {
		if arg.op == op {
			flat = append(flat, arg.args...)
		} else {
			flat = append(flat, arg)
		}
	}
	s.flat = flat
	return flat
}

func (s *Store) owns(t *Term) bool { return t.id < s.count && s.byID(t.id) == t }

// Import returns this store's copy of a term.
func (s *Store) Import(t *Term) *Term {
	if s.owns(t) {
		return t
	}
	if t.op == nil {
		return s.leaf(leafKey{t.extra.name, t.extra.value, t.extra.kind})
	}
	own := s.imported[t]
	if own == nil {
		own = s.intern(t.op, s.importAll(t.args))
		s.imported[t] = own
	}
	return own
}

func (s *Store) importAll(terms []*Term) []*Term {
	own := make([]*Term, len(terms))
	for i, t := range terms {
		own[i] = s.Import(t)
	}
	return own
}

func (s *Store) leaf(key leafKey) *Term {
	if t := s.leaves[key]; t != nil {
		return t
	}
	t := s.allocate(0)
	t.extra = &extra{name: key.name, value: key.value, kind: key.kind}
	t.class = mix(hashString(key.name)+uint64(key.kind), uint64(key.value))
	t.shape, t.size = t.class, 1
	if key.kind == Variable {
		t.extra.free, t.shape = []*Term{t}, uint64(Variable)
	}
	s.leaves[key] = t
	s.names[key.name] |= 1 << key.kind
	return t
}

// intern looks first at the newest argument. Most terms are built on one that has no parent yet,
// and so need no look in the table, which is too large for the cache.
func (s *Store) intern(op *Operator, args []*Term) *Term {
	if len(args) > 0 {
		newest := uint32(0)
		for _, arg := range args {
			newest = max(newest, arg.id)
		}
		first := &s.blocks[newest/blockSize].parents[newest%blockSize]
		if *first == 0 {
			t := s.create(op, args)
			*first = t.id
			return t
		}
		if t := s.byID(*first); t.op == op && slices.Equal(t.args, args) {
			return t
		}
	}
	return s.internInTable(op, args)
}

func (s *Store) internInTable(op *Operator, args []*Term) *Term {
	wide := op.seed
	for _, arg := range args {
		wide = mix(wide, uint64(arg.id))
	}
	hash, mask := uint32(wide), uint32(len(s.slots)-1)
	at := hash & mask
	for ; s.slots[at].next != 0; at = (at + 1) & mask {
		if s.slots[at].hash == hash {
			if t := s.byID(s.slots[at].next - 1); t.op == op && slices.Equal(t.args, args) {
				return t
			}
		}
	}
	t := s.create(op, args)
	s.slots[at] = slot{hash, t.id + 1}
	if s.filled++; 2*s.filled > len(s.slots) {
		s.grow()
	}
	return t
}

func (s *Store) create(op *Operator, args []*Term) *Term {
	t := s.allocate(len(args))
	t.op = op
	copy(t.args, args)
	t.summarise()
	return t
}

func (s *Store) allocate(arity int) *Term {
	if s.count%blockSize == 0 {
		s.blocks = append(s.blocks, new(block))
	}
	if len(s.spareArgs) < arity {
		s.spareArgs = make([]*Term, max(2*blockSize, min(int(s.count/2), 8192), arity))
	}
	t := s.byID(s.count)
	t.args, t.id = s.spareArgs[:arity:arity], s.count
	s.count, s.spareArgs = s.count+1, s.spareArgs[arity:]
	s.cells += 1 + arity
	return t
}

func (s *Store) grow() {
	old := s.slots
	s.slots = make([]slot, 2*len(old))
	mask := uint32(len(s.slots) - 1)
	for _, entry := range old {
		if entry.next == 0 {
			continue
		}
		at := entry.hash & mask
		for s.slots[at].next != 0 {
			at = (at + 1) & mask
		}
		s.slots[at] = entry
	}
}

// summarise derives a new application's hashes, size and free variables from its arguments.
func (t *Term) summarise() {
	op := t.op
	unordered := op.Commutative && !op.Binder
	class, shape, size := op.seed, op.seed, uint64(1)
	t.extra = closed
	for i, arg := range t.args {
		if unordered {
			class, shape = class+mix(op.seed, arg.class), shape+mix(op.seed, arg.shape)
		} else {
			class, shape = mix(class, arg.class), mix(shape, arg.shape)
		}
		size += uint64(arg.size)
		if len(arg.extra.free) > 0 && (i > 0 || !op.Binder) {
			t.addFree(arg, op.Binds(i))
		}
	}
	if op.Binder {
		class = shape
		for _, v := range t.extra.free {
			class = mix(class, v.class)
		}
	}
	t.class, t.shape, t.size = class, shape, uint32(min(size, math.MaxInt32))
}

func (t *Term) addFree(arg *Term, inScope bool) {
	added := arg.extra
	if inScope {
		bound := t.Bound()
		added = &extra{free: slices.DeleteFunc(slices.Clone(added.free), func(v *Term) bool { return slices.Contains(bound, v) })}
	}
	switch {
	case includes(t.extra.free, added.free):
	case includes(added.free, t.extra.free):
		t.extra = added
	default:
		union := slices.Concat(t.extra.free, added.free)
		slices.SortFunc(union, compareNames)
		t.extra = &extra{free: slices.Compact(union)}
	}
}

// includes reports whether one sorted set of variables holds another.
func includes(whole, some []*Term) bool {
	for _, v := range whole {
		if len(some) > 0 && some[0] == v {
			some = some[1:]
		}
	}
	return len(some) == 0
}

func mix(a, b uint64) uint64 {
	high, low := bits.Mul64(a^0x9e3779b97f4a7c15, b^0xd6e8feb86659fd93)
	return high ^ low
}

// hashString is FNV-1a: unlike hash/maphash it is the same in every process.
func hashString(text string) uint64 {
	hash := uint64(14695981039346656037)
	for i := range len(text) {
		hash = (hash ^ uint64(text[i])) * 1099511628211
	}
	return hash
}
