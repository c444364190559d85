package invariant

import (
	"slices"
	"strings"

	"rwx/internal/model"
	"rwx/internal/translate"
	"rwx/term"
)

// How tightly Alloy's operators bind, from the loosest.
const (
	binding = iota
	conjoining
	comparing
	counting
	adding
	meeting
	multiplying
	restricting
	joining
	prefixing
)

type spelling struct {
	text  string
	level int
}

var spellings = map[string]spelling{
	"and": {" and ", conjoining}, "in": {" in ", comparing}, "equals": {" = ", comparing},
	"some": {"some ", counting}, "no": {"no ", counting}, "union": {" + ", adding}, "difference": {" - ", adding},
	"intersection": {" & ", meeting}, "product": {"->", multiplying}, "domainRestriction": {" <: ", restricting},
	"rangeRestriction": {" :> ", restricting}, "dot": {".", joining}, "transpose": {"~", prefixing}, "closure": {"^", prefixing},
	"reflexiveClosure": {"*", prefixing}, "mutable": {"", prefixing},
}

// Written returns a guess as Alloy formulas, one for each pattern. An operator that no embedded rule offers stays in rwx's notation.
func Written(m *model.Model, guess *term.Term) []string {
	w := writer{names: map[string]string{}, taken: map[string]int{}}
	for _, signature := range m.Signatures {
		w.taken[signature.Name]++
	}
	for _, field := range m.Fields {
		w.taken[field.Name]++
	}
	for _, field := range m.Fields {
		if w.names[field.Symbol.Name()] = field.Name; w.taken[field.Name] > 1 {
			w.names[field.Symbol.Name()] = "(" + field.Owner.Name + " <: " + field.Name + ")"
		}
		if module, isOrder := strings.CutSuffix(field.Owner.Name, "/Ord"); isOrder && field.Owner.Private {
			w.names[field.Owner.Name+"."+field.Symbol.Name()] = module + "/" + strings.ToLower(field.Name)
		}
	}
	start := "always "
	if guess.Is("all") {
		start = "all " + w.declarations(guess.Arg(1)) + " | "
	}
	var lines []string
	for _, part := range translate.Conjuncts(guess.Arg(len(guess.Args()) - 1)) {
		lines = append(lines, start+w.write(part, binding))
	}
	return lines
}

type writer struct {
	names map[string]string // by symbol, or by a join of two
	taken map[string]int    // how many signatures and fields have a name
}

// write puts parentheses round a term that binds less tightly than its place asks.
func (w writer) write(t *term.Term, place int) string {
	text, level := w.spell(t)
	if level < place {
		return "(" + text + ")"
	}
	return text
}

func (w writer) spell(t *term.Term) (text string, level int) {
	switch {
	case t.IsName():
		return w.name(t), prefixing
	case t.Is("dot") && w.names[t.Arg(0).Name()+"."+t.Arg(1).Name()] != "":
		return w.names[t.Arg(0).Name()+"."+t.Arg(1).Name()], prefixing
	case t.Is("noneOf") && len(t.Bound()) == 0:
		return "not " + w.write(t.Arg(2), adding), conjoining
	case t.Is("noneOf"):
		return "no " + w.declarations(t.Arg(1)) + " | " + w.write(t.Arg(2), binding), binding
	case t.Is("comprehension"):
		return "{" + w.declarations(t.Arg(1)) + " | " + w.write(t.Arg(2), binding) + "}", prefixing
	case t.Is("not") && t.Arg(0).Is("equals"):
		return w.join(t.Arg(0).Args(), " != ", adding), comparing
	case t.Is("some") && isTupleTest(t.Arg(0)):
		return w.join(t.Arg(0).Args(), " in ", adding), comparing
	case t.Is("no") && isTupleTest(t.Arg(0)):
		return w.join(t.Arg(0).Args(), " not in ", adding), comparing
	}
	s, known := spellings[t.Name()]
	switch {
	case !known:
		return t.String(), binding
	case len(t.Args()) == 1:
		return s.text + w.write(t.Arg(0), s.level), s.level
	case t.Is("product"):
		return w.join(t.Args(), s.text, s.level), s.level
	}
	return w.write(t.Arg(0), s.level) + s.text + w.join(t.Args()[1:], s.text, s.level+1), s.level
}

// isTupleTest recognises a tuple of variables, met with a relation. Each variable of a guess is one atom.
func isTupleTest(t *term.Term) bool {
	var isTuple func(*term.Term) bool
	isTuple = func(t *term.Term) bool {
		return t.Kind() == term.Variable || t.Is("product") && isTuple(t.Arg(0)) && isTuple(t.Arg(1))
	}
	return t.Is("intersection") && isTuple(t.Arg(0))
}

func (w writer) name(t *term.Term) string {
	name := t.Name()
	if t.Kind() == term.Symbol && w.names[name] != "" {
		return w.names[name]
	}
	for t.Kind() == term.Variable && w.taken[name] > 0 {
		name += "_"
	}
	return name
}

func (w writer) join(terms []*term.Term, separator string, place int) string {
	texts := make([]string, len(terms))
	for i, t := range terms {
		texts[i] = w.write(t, place)
	}
	return strings.Join(texts, separator)
}

func (w writer) declarations(formula *term.Term) string {
	bounds := translate.Conjuncts(formula)
	if slices.ContainsFunc(bounds, func(t *term.Term) bool { return !t.Is("bounded") }) {
		return formula.String()
	}
	var text strings.Builder
	for i, bound := range bounds {
		text.WriteString(w.name(bound.Arg(0)))
		if i+1 == len(bounds) || bounds[i+1].Arg(2) != bound.Arg(2) {
			text.WriteString(": " + w.write(bound.Arg(2), adding))
		}
		if i+1 < len(bounds) {
			text.WriteString(", ")
		}
	}
	return text.String()
}
