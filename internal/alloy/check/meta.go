package check

import (
	"slices"

	"rwx/internal/alloy/syntax"
)

// metamodel reflects a model that writes a name with $ in it. Each signature A gets an atom A$
// in sig$, and each field an atom A$f in field$.
type metamodel struct {
	sigs, fields *Sig
	atoms        []*Sig
	ofSig        map[*Sig]*Sig
	ofFields     map[*Sig][]*Sig
	pos          syntax.Pos
}

func (c *checker) reflect() {
	at := slices.IndexFunc(c.modules, func(m *module) bool { return m.file.FirstMetaName.File != nil })
	if at < 0 {
		return
	}
	root, reflected := c.modules[0], c.program.Sigs
	meta := &metamodel{ofSig: map[*Sig]*Sig{}, ofFields: map[*Sig][]*Sig{}, pos: c.modules[at].file.FirstMetaName}
	c.meta = meta
	c.declarations++
	meta.sigs = c.addMetaSig(root, syntax.Sig{Abstract: true}, "sig$")
	meta.fields = c.addMetaSig(root, syntax.Sig{Abstract: true}, "field$")
	for _, sig := range reflected {
		meta.ofSig[sig] = c.addMetaAtom(meta.sigs, sig, "", sigRef(sig, meta.pos))
		for _, decl := range sig.Fields {
			for _, field := range decl.Fields {
				value := build(Expr{Op: FieldRef, Field: field, Pos: meta.pos})
				meta.ofFields[sig] = append(meta.ofFields[sig], c.addMetaAtom(meta.fields, sig, field.Name.Text, value))
			}
		}
	}
	c.relateMetaAtoms(reflected)
	c.addMetaSubset("static$", false)
	c.addMetaSubset("var$", true)
	for _, kind := range []*Sig{meta.sigs, meta.fields} {
		if !slices.ContainsFunc(meta.atoms, func(atom *Sig) bool { return atom.Parents[0] == kind }) {
			empty := build(Expr{Op: syntax.IsNo, Pos: meta.pos}, sigRef(kind, meta.pos))
			c.program.Facts = append(c.program.Facts, &Paragraph{Pos: meta.pos, Name: kind.Name.Text + "fact", Body: empty})
		}
	}
}

func (c *checker) addMetaSig(m *module, decl syntax.Sig, name string, parents ...*Sig) *Sig {
	decl.Name = syntax.Name{Pos: c.meta.pos, Text: name}
	if decl.Mult == "" {
		decl.Mult = syntax.Set
	}
	sig := m.addSig(&decl)
	sig.Parents, sig.meta = parents, true
	c.declareSig(sig, map[*Sig]bool{})
	return sig
}

func (c *checker) addMetaAtom(kind, owner *Sig, field string, value *Expr) *Sig {
	private := owner.Private || value.Field != nil && value.Field.private
	decl := syntax.Sig{Mult: syntax.One, Inheritance: syntax.Extends, Private: private}
	atom := c.addMetaSig(owner.module, decl, owner.Name.Text+"$"+field, kind)
	c.addMetaField(atom, "value", value)
	c.meta.atoms = append(c.meta.atoms, atom)
	return atom
}

func (c *checker) addMetaField(atom *Sig, name string, value *Expr) {
	addField(atom, &syntax.Decl{Names: []syntax.Name{{Pos: c.meta.pos, Text: name}}, Defined: true}, value)
}

func (c *checker) relateMetaAtoms(reflected []*Sig) {
	meta, below := c.meta, map[*Sig][]*Sig{}
	for _, sig := range slices.Backward(reflected) {
		var parents []*Sig
		below[sig] = append(below[sig], meta.ofFields[sig]...)
		if sig.class != nil && len(sig.Parents) > 0 {
			parents = append(parents, meta.ofSig[sig.Parents[0]])
			below[sig.Parents[0]] = append(below[sig.Parents[0]], below[sig]...)
		}
		c.addMetaField(meta.ofSig[sig], "fields", meta.union(meta.ofFields[sig]))
		c.addMetaField(meta.ofSig[sig], "parent", meta.union(parents))
		c.addMetaField(meta.ofSig[sig], "subfields", meta.union(below[sig]))
	}
}

func (c *checker) addMetaSubset(name string, mutable bool) {
	members := slices.DeleteFunc(slices.Clone(c.meta.atoms), func(atom *Sig) bool { return atom.Fields[0].Bound.isVar() != mutable })
	sig := c.addMetaSig(c.modules[0], syntax.Sig{Inheritance: syntax.EqualTo}, name, c.meta.sigs, c.meta.fields)
	if sig.Parents = members; len(members) == 0 {
		sig.Parents = []*Sig{builtinSigs["none"]}
	}
}

// union gives even no atoms a type that has tuples, as a field needs one.
func (m *metamodel) union(atoms []*Sig) *Expr {
	switch half := len(atoms) / 2; len(atoms) {
	case 0:
		return build(Expr{Op: syntax.Difference, Pos: m.pos}, sigRef(m.fields, m.pos), sigRef(m.fields, m.pos))
	case 1:
		return sigRef(atoms[0], m.pos)
	default:
		return build(Expr{Op: syntax.Union, Pos: m.pos}, m.union(atoms[:half]), m.union(atoms[half:]))
	}
}

// unrolls tells whether a binder's body is checked once for each meta atom, so that x.value has a type of its own each time.
func (m *metamodel) unrolls(written *syntax.Expr, bound *Expr) bool {
	if m == nil || len(written.Decls) != 1 || len(written.Decls[0].Names) != 1 || bound.Op != syntax.MultOf || bound.Right != syntax.One {
		return false
	}
	return slices.Contains([]syntax.Op{syntax.ForAll, syntax.ForSome, syntax.Comprehension}, written.Op) &&
		bound.Type.HasTuple() && bound.Type.Within(m.sigs.typ.Either(m.fields.typ))
}

func (s *scope) unrolled(written *syntax.Expr, set *Expr) *Expr {
	pos, outer := written.Pos, s.locals
	node := func(op syntax.Op, args ...*Expr) *Expr { return build(Expr{Op: op, Pos: pos}, args...) }
	var cases []*Expr
	collected := sigRef(builtinSigs["none"], pos)
	for _, atom := range s.meta.atoms {
		if !atom.typ.Overlaps(set.Type) {
			continue
		}
		s.bind(written.Decls[0].Names[0].Text, sigRef(atom, pos))
		member, body := node(syntax.In, sigRef(atom, pos), set), s.formula(written.Args[0])
		s.unbindTo(outer)
		switch written.Op {
		case syntax.ForAll:
			cases = append(cases, node(syntax.Implies, member, body))
		case syntax.ForSome:
			cases = append(cases, node(syntax.And, member, body))
		default:
			chosen := node(syntax.Conditional, node(syntax.And, member, body), sigRef(atom, pos), sigRef(builtinSigs["none"], pos))
			collected = node(syntax.Union, collected, chosen)
		}
	}
	switch written.Op {
	case syntax.ForAll:
		return node(syntax.And, cases...)
	case syntax.ForSome:
		return node(syntax.Or, cases...)
	}
	return collected
}
