package check

import (
	"slices"

	"rwx/internal/alloy/syntax"
)

const maxMacroDepth = 100

// macroCall is a macro with some of its arguments. Calls with the same arguments are one
// macroCall, expanded once, so that a macro which uses another twice does not double the work.
type macroCall struct {
	decl      *syntax.Macro
	module    *module
	args      []*Expr
	longer    map[*Expr]*macroCall
	expansion *Expr
	asOf      int // the checker's count of declarations when it was expanded
}

func (m *macroCall) with(arg *Expr) *macroCall {
	if m.longer == nil {
		m.longer = map[*Expr]*macroCall{}
	}
	key := arg.unbraced()
	if m.longer[key] == nil {
		m.longer[key] = &macroCall{decl: m.decl, module: m.module, args: append(slices.Clone(m.args), arg)}
	}
	return m.longer[key]
}

// expand checks the macro's body at the top level of its own module, once it has all its arguments.
func (c *checker) expand(macro *macroCall, pos syntax.Pos) *Expr {
	decl := macro.decl
	if len(macro.args) < len(decl.Params) {
		pending := failed(pos, "the macro %q takes %s, and is given %d", decl.Name.Text, count(len(decl.Params), "argument"), len(macro.args))
		pending.Op, pending.macro = pendingMacro, macro
		return pending
	}
	if macro.expansion == nil || macro.asOf != c.declarations {
		c.enterMacro(decl, pos)
		s := c.newScope(macro.module)
		for i, param := range decl.Params {
			s.bind(param.Text, c.settle(macro.args[i]))
		}
		macro.expansion, macro.asOf = s.expr(decl.Body), c.declarations
		c.expanding = c.expanding[:len(c.expanding)-1]
	}
	return braced(macro.expansion, pos)
}

// enterMacro lets a macro occur inside its own expansion, since an argument can bring it there.
func (c *checker) enterMacro(decl *syntax.Macro, pos syntax.Pos) {
	switch {
	case len(c.expanding) < maxMacroDepth:
		c.expanding = append(c.expanding, decl)
	case slices.Contains(c.expanding, decl):
		c.abort(pos.Errorf("the macro %q expands to itself without end", decl.Name.Text))
	default:
		c.abort(pos.Errorf("macros are nested deeper than the limit of %d", maxMacroDepth))
	}
}
