package term

import (
	"strconv"
	"strings"
)

// definitionRank is the rank of a definition's parameter that is written without one.
const definitionRank = 1

// Definition names a subterm. Its parameters are the subterm's free variables.
type Definition struct {
	Name   string // "$1", "$2", …
	Params []*Term
	Body   *Term
}

// Share picks the subterms that occur more than once in the roots and would print with at least the given
// number of nodes each time. Each definition comes after those that it uses.
func Share(least int, roots ...*Term) []Definition {
	uses := map[*Term]int{}
	for _, root := range roots {
		uses[root]++
	}
	Walk(func(t *Term) bool {
		for _, arg := range t.args {
			uses[arg]++
		}
		return true
	}, roots...)

	var definitions []Definition
	printed := map[*Term]int{}
	var measure func(*Term) int
	measure = func(t *Term) int {
		size, known := printed[t]
		if known {
			return size
		}
		size = 1
		for _, arg := range t.args {
			size += measure(arg)
		}
		if asName := 1 + len(t.Free()); uses[t] > 1 && size >= max(least, 2*asName) && t.op.signature != nil && !t.op.Nested {
			definitions = append(definitions, Definition{"$" + strconv.Itoa(len(definitions)+1), t.Free(), t})
			size = asName
		}
		printed[t] = size
		return size
	}
	for _, root := range roots {
		measure(root)
	}
	return definitions
}

// Use makes the printer write the definitions' names in place of their bodies.
func (p *Printer) Use(definitions []Definition) {
	p.defined = map[*Term]Definition{}
	for _, d := range definitions {
		p.defined[d.Body] = d
	}
}

// DefinitionLines lays out "name(params) := body", which Reader.Define reads back from TextStyle.
func (p *Printer) DefinitionLines(d Definition) []Line {
	sign := [styleCount]string{" :=", " ≜", ` \triangleq`}[p.Style]
	return p.layOut(group(p.reference(d), p.word(sign), indented(space, p.application(d.Body))))
}

func (p *Printer) reference(d Definition) *doc {
	number := strings.TrimPrefix(d.Name, "$")
	name := p.word([styleCount]string{d.Name, "δ" + number, `\delta_{` + EscapeLaTeX(number) + `}`}[p.Style])
	if len(d.Params) == 0 {
		return name
	}
	params := make([]*doc, len(d.Params))
	for i, param := range d.Params {
		params[i] = p.name(param, definitionRank)
	}
	return p.enclose(name, p.commas(params))
}
