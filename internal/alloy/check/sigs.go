package check

import (
	"slices"

	"rwx/internal/alloy/syntax"
	"rwx/internal/alloy/types"
)

func (c *checker) declareSigs() {
	started := map[*Sig]bool{}
	for _, m := range c.modules {
		for _, sig := range m.sigs {
			c.declareSig(sig, started)
		}
	}
}

func (c *checker) declareSig(sig *Sig, started map[*Sig]bool) {
	if sig.typ.IsValid() {
		return
	}
	if started[sig] {
		c.abort(sig.Name.Pos.Errorf("the signature %q inherits from itself", sig.Name.Text))
	}
	started[sig], sig.Module = true, sig.module.path
	c.limitDepth(sig.Name.Pos, 1)
	for _, name := range sig.Sig.Parents {
		parent, err := sig.module.findSig(name)
		if err != nil {
			c.abort(err)
		}
		c.declareSig(parent, started)
		if !slices.Contains(sig.Parents, parent) {
			sig.Parents = append(sig.Parents, parent)
		}
	}
	c.limitDepth(sig.Name.Pos, -1)
	if sig.Inheritance == syntax.SubsetOf || sig.Inheritance == syntax.EqualTo {
		c.typeSubset(sig)
	} else {
		c.typeExtension(sig)
	}
	if sig.module.file.identity == libraryIdentity("util/ordering") {
		sig.Orders = sig.module.params["elem"]
	}
	sig.This = &Var{Name: "this", Type: sig.typ}
	c.program.Sigs = append(c.program.Sigs, sig)
}

func (c *checker) typeSubset(sig *Sig) {
	for _, parent := range sig.Parents {
		sig.typ = sig.typ.Either(parent.typ)
	}
	if !sig.typ.HasTuple() {
		c.abort(sig.Name.Pos.Errorf("the signature %q needs a parent other than none", sig.Name.Text))
	}
}

// typeExtension drops `extends univ`, which says nothing.
func (c *checker) typeExtension(sig *Sig) {
	parent := builtinSigs["univ"]
	if sig.Parents = slices.DeleteFunc(sig.Parents, func(p *Sig) bool { return p == parent }); len(sig.Parents) > 0 {
		parent = sig.Parents[0]
		if reason := whyNotExtensible(parent, sig); reason != "" {
			c.abort(sig.Sig.Parents[0].Pos.Errorf("%q cannot extend %q, %s", sig.Name.Text, parent.Name.Text, reason))
		}
	}
	sig.class = parent.class.Extend(sig.Label())
	sig.typ = types.Of(sig.class)
	if parent.Enum {
		sig.typ = parent.typ
	}
}

func whyNotExtensible(parent, child *Sig) string {
	switch {
	case parent.Builtin:
		return "which is built in; a subset signature, declared with in, may lie inside it"
	case parent.class == nil:
		return "which is a subset signature"
	case parent.Enum && child.Mult != syntax.One:
		return "which is an enum, unless it is a one sig"
	case len(parent.Parents) > 0 && parent.Parents[0].Enum:
		return "which is a member of an enum"
	}
	return ""
}

// ancestors returns the signature and all that it inherits fields from.
func (s *Sig) ancestors() map[*Sig]bool {
	seen := map[*Sig]bool{s: true}
	for queue := []*Sig{s}; len(queue) > 0; queue = queue[1:] {
		for _, parent := range queue[0].Parents {
			if !seen[parent] {
				seen[parent], queue = true, append(queue, parent)
			}
		}
	}
	return seen
}

func (c *checker) declareFields() {
	for _, sig := range c.program.Sigs {
		c.report(repeats("field", namesIn(sig.Sig.Fields))...)
		c.addFields(sig, false)
	}
}

// defineFields comes after declareFuncs, since `f = e` may call functions.
func (c *checker) defineFields() {
	for _, sig := range c.program.Sigs {
		c.addFields(sig, true)
	}
	c.rejectFieldClashes()
}

func (c *checker) addFields(sig *Sig, defined bool) {
	for i := range sig.Sig.Fields {
		if written := &sig.Sig.Fields[i]; written.Defined == defined {
			addField(sig, written, c.fieldBound(sig, written))
			c.declarations++
		}
	}
}

func addField(sig *Sig, written *syntax.Decl, bound *Expr) {
	decl := &FieldDecl{Decl: written, Bound: bound}
	var alias *Expr
	if written.Defined && sig.Mult == syntax.One && isSimple(bound) {
		alias = bound.unbraced()
	}
	isVar := written.Var || alias != nil && alias.find((*Expr).isVar) != nil
	for _, name := range written.Names {
		field := &Field{Name: name, Sig: sig, Type: sig.typ.Product(bound.Type), Var: isVar, Alias: alias, private: written.Private || sig.Private}
		entry := sig.module.member(name.Text)
		decl.Fields, entry.fields = append(decl.Fields, field), append(entry.fields, field)
	}
	sig.Fields = append(sig.Fields, decl)
}

func isSimple(definition *Expr) bool {
	simple := []syntax.Op{SigRef, FieldRef, syntax.Braces, syntax.Union, syntax.Join, syntax.Arrow}
	return definition.find(func(e *Expr) bool { return !slices.Contains(simple, e.Op) }) == nil
}

func (e *Expr) isVar() bool { return e.Sig != nil && e.Sig.Var || e.Field != nil && e.Field.Var }

func (c *checker) fieldBound(sig *Sig, written *syntax.Decl) *Expr {
	s := c.newScope(sig.module)
	s.sig, s.inDeclaration = sig, !written.Defined
	s.bind("this", variable(sig.This, written.Bound.Start))
	bound := s.relation(written.Bound)
	if written.Defined {
		bound = withoutMultiplicity(bound)
	} else {
		bound = withDefaultMultiplicity(withoutCalls(bound))
	}
	if bound.problem != nil {
		c.abort(bound.problem.err())
	}
	if bound.Type.MaxArity() == maxArity {
		c.abort(bound.start.Errorf("this field has more columns than the limit of %d", maxArity))
	}
	if !bound.Type.HasTuple() {
		c.abort(bound.start.Errorf("the bound of the field %q is always empty", written.Names[0].Text))
	}
	return bound
}

func (c *checker) rejectFieldClashes() {
	namesakes := map[string][]*Field{}
	for _, sig := range c.program.Sigs {
		for _, decl := range sig.Fields {
			for _, field := range decl.Fields {
				name := field.Name.Text
				if at := slices.IndexFunc(namesakes[name], func(other *Field) bool { return other.Sig.typ.Overlaps(sig.typ) }); at >= 0 {
					c.report(field.Name.Pos.Errorf("%q and %q can share atoms, so they cannot both have a field %q",
						namesakes[name][at].Sig.Label(), sig.Label(), name))
				}
				namesakes[name] = append(namesakes[name], field)
			}
		}
	}
}

func (c *checker) checkSigFact(sig *Sig) {
	written := sig.Sig.Fact
	if written == nil {
		return
	}
	s := c.newScope(sig.module)
	s.sig = sig
	if sig.Mult == syntax.One {
		s.bind("this", sigRef(sig, written.Pos))
	} else {
		s.bind("this", variable(sig.This, written.Pos))
	}
	sig.Fact = s.formula(written)
	c.accept(sig.Fact)
}
