package alloy

import (
	"slices"
	"strconv"

	"rwx/internal/alloy/check"
	"rwx/internal/alloy/syntax"
	"rwx/internal/alloy/types"
	"rwx/internal/model"
	"rwx/internal/source"
	"rwx/term"
)

const (
	maxDepth = 3 * syntax.MaxDepth // of expressions, through calls
	maxUses  = 20_000              // of functions, in a model where their arguments tell uses apart
)

// lowering turns typed expressions into terms, each expression and each function once.
type lowering struct {
	program *check.Program
	store   *term.Store
	model   *model.Model

	signatures map[*check.Sig]*model.Signature
	classes    map[*types.Class]*model.Signature
	fields     map[*check.Field]*model.Field
	values     map[*check.Var]*term.Term
	lowered    map[*check.Expr]*term.Term
	bodies     map[use]body
	calling    map[*check.Func]bool
	references *references
	strings    map[string]bool
	varying    map[*check.Sig]bool

	names
	site    source.Pos // the innermost place in a user's file
	depth   int
	tooDeep *source.Error
}

// names holds the variables in scope. A new one differs from them all, so none is ever captured.
type names struct {
	inScope []string
	taken   map[string]bool
}

func newLowering(program *check.Program, store *term.Store) *lowering {
	return &lowering{
		program:    program,
		store:      store,
		model:      &model.Model{Store: store, Positions: map[*term.Term]source.Pos{}},
		signatures: map[*check.Sig]*model.Signature{},
		references: newReferences(program),
		classes: map[*types.Class]*model.Signature{
			types.Univ: model.Univ, types.Int: model.Int, types.SeqInt: model.Int, types.String: model.String,
		},
		fields:  map[*check.Field]*model.Field{},
		values:  map[*check.Var]*term.Term{},
		lowered: map[*check.Expr]*term.Term{},
		bodies:  map[use]body{},
		calling: map[*check.Func]bool{},
		strings: map[string]bool{},
		varying: varyingSigs(program.Sigs),
		names:   names{taken: map[string]bool{}},
	}
}

// userPos returns pos or, for a place in a library module, the open that leads there.
func (l *lowering) userPos(pos syntax.Pos) source.Pos {
	if open, inLibrary := l.program.Libraries[pos.File]; inLibrary {
		return open.Source()
	}
	return pos.Source()
}

func (l *lowering) apply(operator string, args ...*term.Term) *term.Term {
	t := l.store.Apply(operator, args...)
	l.model.Temporal = l.model.Temporal || slices.Contains(t.Op().Tags, "temporal")
	return l.locate(t)
}

func (l *lowering) locate(t *term.Term) *term.Term {
	if _, known := l.model.Positions[t]; !known {
		l.model.Positions[t] = l.site
	}
	return t
}

// bind brings a variable into scope. It keeps its first term, which lowered expressions may hold.
func (l *lowering) bind(v *check.Var) *term.Term {
	if l.values[v] == nil {
		l.values[v] = l.locate(l.freshVariable(v.Name, v.Type.Arity()))
	}
	if name := l.values[v].Name(); !l.taken[name] {
		l.inScope, l.taken[name] = append(l.inScope, name), true
	}
	return l.values[v]
}

func (l *lowering) freshVariable(name string, arity int) *term.Term {
	const smallSuffixes = 10 // beyond them, jump ahead: counting up would be quadratic
	variable := l.store.Fresh(name, arity)
	for suffix := 1; l.taken[variable.Name()]; suffix++ {
		if suffix == smallSuffixes {
			suffix += len(l.inScope)
		}
		variable = l.store.Fresh(name+strconv.Itoa(suffix), arity)
	}
	return variable
}

// leave takes all but the outermost variables out of scope.
func (n *names) leave(outermost int) {
	for _, name := range n.inScope[outermost:] {
		delete(n.taken, name)
	}
	n.inScope = n.inScope[:outermost]
}

// lower returns a formula, a relation or an integer: whichever the Analyzer would make of e.
func (l *lowering) lower(e *check.Expr) *term.Term {
	if t := l.lowered[e]; t != nil {
		return t
	}
	outer := l.site
	if _, inLibrary := l.program.Libraries[e.Pos.File]; !inLibrary || l.depth == 0 {
		l.site = l.userPos(e.Pos)
	}
	l.depth++
	t := l.expression(e)
	l.references.note(e)
	l.depth--
	l.site, l.lowered[e] = outer, t
	return t
}

func isInteger(t *term.Term) bool { return t.Sort() == "integer" }
func isFormula(t *term.Term) bool { return t.Sort() == "formula" }

func (l *lowering) relation(e *check.Expr) *term.Term {
	if t := l.lower(e); isInteger(t) {
		return l.apply("integerAtom", t)
	}
	return l.lower(e)
}

func (l *lowering) integer(e *check.Expr) *term.Term {
	switch t := l.lower(e); {
	case isInteger(t):
		return t
	case t.Is("integerAtom"):
		return t.Arg(0)
	default:
		return l.apply("integerValue", t)
	}
}
