package check

import (
	"fmt"
	"slices"
	"strings"

	"rwx/internal/alloy/syntax"
	"rwx/internal/source"
)

// name resolves an identifier: a local hides a macro, which hides everything else.
// If a dot comes before it, left is what stands before the dot.
func (s *scope) name(name string, pos syntax.Pos, left *Expr) *Expr {
	if value := s.local(name, pos); value != nil {
		return value
	}
	if sig := builtinSigs[name]; sig != nil {
		return sigRef(sig, pos)
	}
	if s.meta != nil && (name == "sig$" || name == "field$") {
		return sigRef(s.modules[0].members[name].sig, pos)
	}
	if name == "iden" {
		return build(Expr{Op: Iden, Pos: pos})
	}
	switch macros := s.module.macros(name); len(macros) {
	case 0:
	case 1:
		return s.expand(macros[0].macro, pos)
	default:
		return failed(pos, "the macro %q is ambiguous: it is declared at %s and at %s",
			name, macros[0].macro.decl.Name.Pos.Source(), macros[1].macro.decl.Name.Pos.Source())
	}
	if meanings := s.meanings(name, pos, left); len(meanings) > 0 {
		return s.newChoice(name, pos, meanings)
	}
	locals := s.locals
	return failedLazily(pos, func() string { return s.describeUnknown(strings.TrimPrefix(name, "@"), locals) })
}

func (s *scope) meanings(written string, pos syntax.Pos, left *Expr) []*Expr {
	name, explicit := strings.CutPrefix(written, "@")
	var meanings []*Expr
	param := s.module.params[name]
	if param != nil {
		meanings = append(meanings, sigRef(param, pos))
	}
	for _, entry := range s.module.lookup(name, s.seesSigOrFunc) {
		if s.module.seesSig(entry) && entry.sig != param {
			meanings = append(meanings, sigRef(entry.sig, pos))
		}
		for _, function := range s.callable(entry) {
			meanings = append(meanings, s.calls(function, pos)...)
		}
	}
	if strings.Contains(name, "/") {
		return meanings
	}
	for _, entry := range s.module.lookup(name, func(entry *member) bool { return len(entry.fields) > 0 }) {
		for _, field := range s.worthJoining(entry.fields, left) {
			if meaning := s.field(field, pos, explicit); meaning != nil {
				meanings = append(meanings, meaning)
			}
		}
	}
	return meanings
}

// worthJoining thins out the fields whose join with left is empty, which spares a model with
// many fields of one name. Those of one arity are alike, and two of them are as ambiguous as all.
func (s *scope) worthJoining(fields []*Field, left *Expr) []*Field {
	if left == nil || s.sig != nil {
		return fields
	}
	var worth []*Field
	var empty [maxArity + 2]int
	for _, field := range fields {
		if !field.private && !left.Type.EndsIn(field.Sig.typ) {
			if empty[field.Type.MaxArity()]++; empty[field.Type.MaxArity()] > 2 {
				continue
			}
		}
		worth = append(worth, field)
	}
	return worth
}

func (s *scope) seesSigOrFunc(entry *member) bool {
	return s.module.seesSig(entry) || len(s.callable(entry)) > 0
}

func (s *scope) callable(entry *member) []*Func {
	if s.inDeclaration {
		return nil
	}
	return slices.DeleteFunc(s.module.seenFuncs(entry), func(f *Func) bool { return !f.declared })
}

// calls returns a function without arguments yet and, in a signature, with `this` as its first.
func (s *scope) calls(function *Func, pos syntax.Pos) []*Expr {
	calls := []*Expr{call(Expr{Func: function, Pos: pos})}
	if s.sig != nil && len(function.Params) > 0 && function.Params[0].Type.Overlaps(s.sig.typ) {
		calls = append(calls, call(Expr{Func: function, Pos: pos, penalty: 1}, s.local("this", pos)))
	}
	return calls
}

// field returns what the name of a field means here, or nil if it is out of sight.
func (s *scope) field(field *Field, pos syntax.Pos, explicit bool) *Expr {
	if field.private && field.Sig.module != s.module {
		return nil
	}
	reference := Expr{Op: FieldRef, Field: field, Pos: pos}
	if s.sig == nil || field.Sig.meta {
		return build(reference)
	}
	if s.inherited == nil {
		s.inherited = s.sig.ancestors()
	}
	switch {
	case s.inherited[field.Sig] && !explicit:
		return build(Expr{Op: syntax.Join, Pos: pos}, s.local("this", pos), build(reference))
	case s.inherited[field.Sig]:
	case s.inDeclaration:
		return nil
	default:
		reference.penalty = 1
	}
	return build(reference)
}

func (s *scope) describeUnknown(name string, locals *local) string {
	isValue := func(entry *member) bool { return entry.sig != nil || len(entry.fields)+len(entry.funcs) > 0 }
	switch found := s.module.lookup(name, isValue); {
	case name == "this":
		return "`this` has a meaning only in a signature, or in a function with a receiver"
	case len(found) > 0 && s.inDeclaration && len(found[0].funcs) > 0:
		return fmt.Sprintf("a declaration cannot call %q", name)
	case s.inDeclaration && s.sig != nil && s.module.file.declaresField(name):
		return fmt.Sprintf("a field's bound can name only earlier and inherited fields, and %q is neither", name)
	case len(found) > 0 && strings.Contains(name, "/") && len(found[0].fields) > 0:
		return fmt.Sprintf("unknown name %q: a field is named without its module", name)
	case len(found) > 0 && found[0].module != s.module:
		return fmt.Sprintf("%q is private to %s", name, found[0].module.file.File.Name)
	}
	known := s.module.knownNames(func(entry *member) bool { return isValue(entry) || entry.macro != nil })
	for ; locals != nil; locals = locals.outer {
		known = append(known, locals.name)
	}
	return fmt.Sprintf("unknown name %q%s", name, source.Suggest(name, known))
}
