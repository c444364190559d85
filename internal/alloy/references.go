package alloy

import (
	"fmt"

	"rwx/internal/alloy/check"
	"rwx/internal/alloy/syntax"
	"rwx/internal/alloy/types"
)

// reference is the signature or field, if any, that an expression comes down to once names and calls are
// replaced by their values. The Analyzer's reading of pred/totalOrder depends on it.
type reference struct {
	sig       *check.Sig
	field     *check.Field
	ownerless bool // the field is joined to the one sig that owns it
}

// references are kept only for a model that writes pred/totalOrder. A function's are those of its latest call.
type references struct {
	ofExpr map[*check.Expr]reference
	ofVar  map[*check.Var]reference
}

func newReferences(program *check.Program) *references {
	if !program.WritesTotalOrder {
		return nil
	}
	return &references{map[*check.Expr]reference{}, map[*check.Var]reference{}}
}

func (r *references) of(e *check.Expr) reference {
	if r == nil {
		return reference{}
	}
	return r.ofExpr[e]
}

func (r *references) set(e *check.Expr, to reference) {
	if r != nil {
		r.ofExpr[e] = to
	}
}

// bind passes the values' references on to the names, and returns a text that tells such bindings apart.
func (r *references) bind(names []*check.Var, values []*check.Expr) (key string) {
	if r == nil {
		return ""
	}
	for i, name := range names {
		to := r.ofExpr[values[i]]
		r.ofVar[name], key = to, key+fmt.Sprintf("%p %p %t,", to.sig, to.field, to.ownerless)
	}
	return key
}

// note works out the reference of anything but a call, from those of its operands.
func (r *references) note(e *check.Expr) {
	if r == nil {
		return
	}
	switch e.Op {
	case check.SigRef, check.FieldRef:
		r.ofExpr[e] = reference{sig: e.Sig, field: e.Field}
	case check.VarRef:
		r.ofExpr[e] = r.ofVar[e.Var]
	case syntax.Braces, syntax.Let:
		r.ofExpr[e] = r.ofExpr[e.Args[0]]
	case syntax.Join:
		r.ofExpr[e] = joined(e.Args[0], r.ofExpr[e.Args[1]])
	}
}

// joined needs the owner written out: the Analyzer does not look through a name for it.
func joined(left *check.Expr, right reference) reference {
	for left.Op == syntax.Braces {
		left = left.Args[0]
	}
	if right.field == nil || right.ownerless || right.field.Sig != left.Sig || !lacksOwner(right.field) {
		return reference{}
	}
	return reference{field: right.field, ownerless: true}
}

// lacksOwner tells whether the Analyzer keeps a field without its first column.
func lacksOwner(field *check.Field) bool {
	return field.Alias != nil || isStaticOne(field.Sig) && (field.Sig.Orders == nil || !field.Sig.Orders.Enum)
}

func isStaticOne(sig *check.Sig) bool { return sig.Mult == syntax.One && !sig.Var }

// isStored tells whether the Analyzer keeps the value as one relation, and not as a union or a product.
func (l *lowering) isStored(to reference) bool {
	switch {
	case to.sig != nil:
		return l.isStoredSig(to.sig)
	case to.field == nil || to.ownerless != lacksOwner(to.field):
		return false
	}
	return to.field.Alias == nil || l.isStored(reference{sig: to.field.Alias.Sig, field: to.field.Alias.Field})
}

func (l *lowering) isStoredSig(sig *check.Sig) bool {
	if sig.Builtin {
		return sig.Class() == types.SeqInt || sig.Class() == types.String
	}
	parts := l.extensionsOf(sig)
	if sig.Inheritance == syntax.EqualTo {
		parts = sig.Parents
	} else if len(parts) > 0 && !sig.Abstract {
		return false
	}
	return len(parts) == 0 || len(parts) == 1 && l.isStoredSig(parts[0])
}
