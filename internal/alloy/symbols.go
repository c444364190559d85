package alloy

import (
	"rwx/internal/alloy/check"
	"rwx/internal/alloy/syntax"
	"rwx/internal/alloy/types"
	"rwx/internal/model"
	"rwx/term"
)

func (l *lowering) nameSignatures() {
	for _, sig := range l.program.Sigs {
		signature := &model.Signature{
			Name: sig.Label(), Symbol: l.store.Symbol(sig.Label(), 1), Pos: l.userPos(sig.Name.Pos),
			One: sig.Mult == syntax.One, Lone: sig.Mult == syntax.Lone, Some: sig.Mult == syntax.Some,
			Abstract: sig.Abstract, Var: l.varying[sig], Private: sig.Private, Enum: sig.Enum,
		}
		l.signatures[sig] = signature
		if sig.Class() != nil {
			l.classes[sig.Class()] = signature
		}
		l.linkToParents(sig, signature)
		l.model.Signatures = append(l.model.Signatures, signature)
		l.model.Positions[signature.Symbol] = signature.Pos
	}
}

func (l *lowering) linkToParents(sig *check.Sig, signature *model.Signature) {
	for _, parent := range sig.Parents {
		switch {
		case sig.Inheritance == syntax.Extends:
			signature.Parent = l.signatures[parent]
			signature.Parent.Children = append(signature.Parent.Children, signature)
		case !parent.Builtin:
			signature.SubsetOf = append(signature.SubsetOf, l.signatures[parent])
		case parent.Class() != types.None:
			signature.SubsetOf = append(signature.SubsetOf, l.classes[parent.Class()])
		}
	}
}

// nameFields gives a field its own name if nothing else bears it, and otherwise Owner_name.
func (l *lowering) nameFields() {
	bearers := map[string]int{}
	for _, sig := range l.program.Sigs {
		bearers[sig.Label()]++
		for _, decl := range sig.Fields {
			for _, field := range decl.Fields {
				bearers[field.Name.Text]++
			}
		}
	}
	for _, sig := range l.program.Sigs {
		for _, decl := range sig.Fields {
			for _, field := range decl.Fields {
				l.addField(field, decl, l.fieldSymbol(field, bearers))
			}
		}
	}
}

func (l *lowering) fieldSymbol(field *check.Field, bearers map[string]int) *term.Term {
	name := field.Name.Text
	if bearers[name] > 1 {
		for name = field.Sig.Label() + "_" + name; bearers[name] > 0; {
			name += "_"
		}
		bearers[name]++
	}
	return l.store.Symbol(name, field.Type.Arity())
}

func (l *lowering) addField(field *check.Field, decl *check.FieldDecl, symbol *term.Term) {
	added := &model.Field{
		Name: field.Name.Text, Symbol: symbol, Pos: l.userPos(field.Name.Pos), Owner: l.signatures[field.Sig],
		Var: field.Var || isStaticOne(field.Sig) && l.varying[field.Sig], Private: decl.Private || field.Sig.Private, Defined: decl.Defined,
	}
	for _, classes := range field.Type.Products() {
		columns := make([]*model.Signature, len(classes))
		for i, class := range classes {
			columns[i] = l.classes[class]
		}
		added.Type = append(added.Type, columns)
	}
	l.fields[field] = added
	l.model.Fields = append(l.model.Fields, added)
	l.model.Positions[symbol] = added.Pos
}

var builtinOperators = map[*types.Class]string{
	types.Univ: "univ", types.None: "none", types.Int: "integers", types.SeqInt: "indices", types.String: "strings",
}

func (l *lowering) sig(sig *check.Sig) *term.Term {
	if sig.Builtin {
		return l.class(sig.Class())
	}
	return l.signature(l.signatures[sig])
}

func (l *lowering) class(class *types.Class) *term.Term {
	if class == types.Univ && l.varying[nil] {
		return l.varyingUniv()
	} else if operator, builtin := builtinOperators[class]; builtin {
		return l.apply(operator)
	}
	return l.signature(l.classes[class])
}

func (l *lowering) signature(signature *model.Signature) *term.Term {
	return l.reference(signature.Symbol, signature.Var)
}

func (l *lowering) field(field *check.Field) *term.Term {
	return l.reference(l.fields[field].Symbol, l.fields[field].Var)
}

func (l *lowering) reference(symbol *term.Term, isVar bool) *term.Term {
	if isVar {
		return l.apply("mutable", symbol)
	}
	return symbol
}
