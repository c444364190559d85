package check

import (
	"rwx/internal/alloy/syntax"
	"rwx/internal/alloy/types"
)

// scope is the place where an expression is written.
type scope struct {
	*checker
	module        *module
	locals        *local
	visible       map[string]*local
	sig           *Sig // whose fact or field this is
	inDeclaration bool // no function can be called, nor a field of another signature be named in a field's bound

	inherited map[*Sig]bool
}

// local is a list of bindings, the innermost first.
type local struct {
	name   string
	value  *Expr
	outer  *local
	hidden *local // the binding that it shadows
}

func (c *checker) newScope(m *module) *scope {
	if c.depth == 0 {
		c.meaningsLeft = maxMeanings
	}
	return &scope{checker: c, module: m, visible: map[string]*local{}}
}

func (s *scope) bind(name string, value *Expr) {
	s.locals = &local{name, value, s.locals, s.visible[name]}
	s.visible[name] = s.locals
}

func (s *scope) unbindTo(outer *local) {
	for ; s.locals != outer; s.locals = s.locals.outer {
		s.visible[s.locals.name] = s.locals.hidden
	}
}

func (s *scope) declare(names []syntax.Name, typ types.Type) []*Var {
	vars := make([]*Var, len(names))
	for i, name := range names {
		vars[i] = &Var{Name: name.Text, Type: typ}
		s.bind(name.Text, variable(vars[i], name.Pos))
	}
	return vars
}

// local returns the value of a bound name as it is used at pos, or nil.
func (s *scope) local(name string, pos syntax.Pos) *Expr {
	if binding := s.visible[name]; binding != nil {
		return braced(binding.value, pos)
	}
	return nil
}
