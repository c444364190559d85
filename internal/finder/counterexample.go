package finder

import (
	"fmt"
	"slices"
	"strings"

	"rwx/internal/finder/ground"
	"rwx/internal/instance"
	"rwx/internal/model"
	"rwx/term"
)

// Counterexample is an instance in the model's own names.
type Counterexample struct {
	Signatures []Value `json:"signatures"`
	Fields     []Value `json:"fields"`
	// Trace, if anything is var, has the signatures and fields that are.
	Trace *Trace `json:"trace,omitempty"`
	// Witnesses are values of the check's outer variables for which it fails.
	Witnesses []Value `json:"witnesses"`
	// OutsideScope is set if the command's scope leaves the instance out, and ScopeNote then says how.
	OutsideScope bool   `json:"outsideScope"`
	ScopeNote    string `json:"scopeNote,omitempty"`

	Instance *instance.Instance `json:"-"`
}

// Value is a named relation.
type Value struct {
	Name   string     `json:"name"`
	Owner  string     `json:"owner,omitempty"` // the signature that declares a field
	Tuples [][]string `json:"tuples"`
	Subset bool       `json:"-"`               // it is a signature declared with `in` or `=`
	State  *int       `json:"state,omitempty"` // in which a witness in a trace is chosen
}

func valueOf(name string, in *instance.Instance, relation instance.Relation) Value {
	value := Value{Name: name, Tuples: [][]string{}}
	for _, tuple := range relation.Sorted() {
		atoms := make([]string, len(tuple))
		for i, atom := range tuple {
			atoms[i] = in.Atoms[atom].String()
		}
		value.Tuples = append(value.Tuples, atoms)
	}
	return value
}

func signatureValue(signature *model.Signature, in *instance.Instance, relations instance.Relations) Value {
	value := valueOf(signature.Name, in, relations[signature.Symbol.Name()])
	value.Subset = len(signature.SubsetOf) > 0
	return value
}

func fieldValue(field *model.Field, in *instance.Instance, relations instance.Relations) Value {
	value := valueOf(field.Name, in, relations[field.Symbol.Name()])
	value.Owner = field.Owner.Name
	return value
}

// describe lists the signatures and fields. It leaves out a library's order where the atoms' numbers or an enum show it.
func (s *search) describe(in *instance.Instance) *Counterexample {
	c := &Counterexample{Signatures: []Value{}, Fields: []Value{}, Trace: traceOf(s.model, in), Witnesses: []Value{}, Instance: in}
	for _, signature := range s.model.Signatures {
		if !s.holdsEvidentOrder(signature) && !signature.Var {
			c.Signatures = append(c.Signatures, signatureValue(signature, in, in.Relations))
		}
	}
	for _, field := range s.model.Fields {
		if !s.holdsEvidentOrder(field.Owner) && !field.Var {
			c.Fields = append(c.Fields, fieldValue(field, in, in.Relations))
		}
	}
	for _, symbol := range s.bareSymbols() {
		if value := valueOf(symbol.Name(), in, in.Relations[symbol.Name()]); symbol.Rank() == 1 {
			c.Signatures = append(c.Signatures, value)
		} else {
			c.Fields = append(c.Fields, value)
		}
	}
	c.ScopeNote = beyondScope(s.layout, s.check, in)
	c.OutsideScope = c.ScopeNote != ""
	return c
}

func (s *search) holdsEvidentOrder(owner *model.Signature) bool {
	if !owner.Private || !owner.One || !strings.HasSuffix(owner.Name, "Ord") {
		return false
	}
	numbered := slices.ContainsFunc(s.layout.Pools, func(pool *ground.Pool) bool {
		return pool.Ordered() && pool.Next.Owner == owner && len(pool.Signature.Children) == 0
	})
	enumerated := slices.ContainsFunc(s.model.Fields, func(field *model.Field) bool {
		return field.Owner == owner && len(field.Type) == 1 && field.Type[0][1].Enum
	})
	return numbered || enumerated
}

// bareSymbols returns the symbols of a model that declares none.
func (s *search) bareSymbols() []*term.Term {
	if !s.layout.Bare {
		return nil
	}
	var formulas, symbols []*term.Term
	for _, statement := range s.statements() {
		formulas = append(formulas, statement.Formula)
	}
	term.Walk(func(t *term.Term) bool {
		if t.Kind() == term.Symbol {
			symbols = append(symbols, t)
		}
		return true
	}, formulas...)
	slices.SortFunc(symbols, func(a, b *term.Term) int { return strings.Compare(a.Name(), b.Name()) })
	return symbols
}

// lineWidth is where a long value is broken.
const lineWidth = 96

// String gives a line to each signature, with its fields below it, and then to each witness. It has no final newline.
func (c *Counterexample) String() string {
	var lines []string
	for _, signature := range c.Signatures {
		lines = append(lines, signature.lines("")...)
		for _, field := range c.Fields {
			if field.Owner == signature.Name {
				lines = append(lines, field.lines("  ")...)
			}
		}
	}
	for _, field := range c.Fields {
		if !slices.ContainsFunc(c.Signatures, func(signature Value) bool { return signature.Name == field.Owner }) {
			lines = append(lines, field.lines("")...)
		}
	}
	if c.Trace != nil {
		lines = append(lines, c.Trace.lines()...)
	}
	if len(c.Witnesses) > 0 {
		lines = append(lines, "It fails for")
	}
	for _, witness := range c.Witnesses {
		lines = append(lines, witness.lines("  ")...)
	}
	if c.OutsideScope {
		lines = append(lines, fmt.Sprintf("This lies outside the command's scope: %s.", c.ScopeNote))
	}
	return strings.Join(lines, "\n")
}

func (v Value) lines(indent string) []string {
	var lines []string
	line := indent + v.Name + " = {"
	for i, tuple := range v.Tuples {
		text := strings.Join(tuple, "->")
		if i > 0 && len(line)+len(text)+3 > lineWidth {
			lines, line = append(lines, line+","), indent+"    "
		} else if i > 0 {
			line += ", "
		}
		line += text
	}
	if v.State != nil {
		return append(lines, fmt.Sprintf("%s} in state %d", line, *v.State))
	}
	return append(lines, line+"}")
}
