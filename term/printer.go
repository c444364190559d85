package term

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// wideOperands is the width past which LaTeXWide takes the place of LaTeX.
const wideOperands = 40

// Printer writes terms. The zero value writes text notation on one line.
// A shared subterm is written out at each use unless it has a definition: see Share and Use.
type Printer struct {
	Style Style
	Width int // the columns to fit in; 0 for a single line
	// Escape, if set, is applied to all output but the marks.
	Escape func(string) string
	// MarkOpen and MarkClose surround, on each line, what a Mark wraps.
	MarkOpen, MarkClose string
	// Omit, if set, picks the subterms that are written as an ellipsis. Such output does not read back.
	Omit func(*Term) bool

	defined map[*Term]Definition
	grammar *Signature
	budget  int // if not 0, the nodes to write before the rest is left out
	written int
}

// Print returns the laid-out term, with spaces for indentation.
func (p *Printer) Print(t *Term) string {
	var out strings.Builder
	for i, line := range p.Lines(t) {
		if i > 0 {
			out.WriteByte('\n')
		}
		out.WriteString(strings.Repeat(" ", line.Indent))
		out.WriteString(line.Text)
	}
	return out.String()
}

// Lines lays a term out. In LaTeXStyle each line is a piece of mathematics with balanced braces.
func (p *Printer) Lines(t *Term) []Line { return p.layOut(p.operand(t, AnySort, 0)) }

func (p *Printer) word(text string) *doc {
	d := &doc{text: text, width: utf8.RuneCountInString(text)}
	if p.Style == LaTeXStyle {
		d.width = latexWidth(text)
	}
	if p.Escape != nil {
		d.text = p.Escape(text)
	}
	return d
}

// operand writes t where a term of the given sort and precedence is expected.
func (p *Printer) operand(t *Term, sort Sort, needs int) *doc {
	if p.written++; p.budget > 0 && p.written > p.budget || p.Omit != nil && p.Omit(t) {
		return p.word([styleCount]string{"…", "…", `{\ldots}`}[p.Style])
	}
	if definition, named := p.defined[t]; named {
		return p.reference(definition)
	}
	switch t.op {
	case nil:
		return p.leaf(t, sort, needs)
	case List:
		return p.list(t.args, sort)
	case Mark:
		return nest(markDoc, p.operand(t.args[0], sort, needs))
	case Repeat:
		return group(p.operand(t.args[0], sort, atomic), p.word("..."))
	case Substitution:
		return group(p.operand(t.args[0], sort, atomic), p.word("["), p.list(t.args[1].args, AnySort),
			p.word(" := "), p.list(t.args[2].args, AnySort), p.word("]"))
	}
	d, precedence := p.notation(t)
	if precedence < needs {
		return p.enclose(p.word(""), d)
	}
	return d
}

func (p *Printer) enclose(head, inside *doc) *doc {
	return group(head, p.word("("), aligned(inside), p.word(")"))
}

func (p *Printer) leaf(t *Term, sort Sort, needs int) *doc {
	switch {
	case t.Kind() == Number && t.Value() < 0 && needs > 0:
		return p.word("(" + strconv.Itoa(t.Value()) + ")")
	case t.Kind() == Number:
		return p.word(strconv.Itoa(t.Value()))
	case t.Kind() == Text && p.Style == LaTeXStyle:
		return p.word(`\texttt{` + EscapeLaTeX(strconv.Quote(t.Name())) + `}`)
	case t.Kind() == Text:
		return p.word(strconv.Quote(t.Name()))
	case p.grammar == nil || t.Rank() == 0:
		return p.name(t, t.Rank())
	}
	return p.name(t, p.grammar.sorts[sort].Rank)
}

func (p *Printer) name(t *Term, usualRank int) *doc {
	name := t.Name()
	switch p.Style {
	case LaTeXStyle:
		return &doc{text: p.word(latexName(name)).text, width: utf8.RuneCountInString(name)}
	case UnicodeStyle:
		if p.grammar != nil && p.grammar.words[name] {
			name = "`" + name + "`"
		}
		return p.word(name)
	}
	first, _ := utf8.DecodeRuneInString(name)
	if !startsName(first) || span(name, continuesName) < len(name) || p.grammar != nil && p.grammar.words[name] {
		name = "`" + strings.ReplaceAll(name, "`", "``") + "`"
	}
	if t.Rank() != usualRank {
		name += "@" + strconv.Itoa(t.Rank())
	}
	return p.word(name)
}

func (p *Printer) list(items []*Term, sort Sort) *doc {
	docs := make([]*doc, len(items))
	for i, item := range items {
		docs[i] = p.operand(item, sort, 0)
	}
	return p.commas(docs)
}

func (p *Printer) commas(docs []*doc) *doc {
	var items []*doc
	for i, d := range docs {
		if i > 0 {
			items = append(items, p.word(","), softSpace)
		}
		items = append(items, d)
	}
	return group(items...)
}

func (p *Printer) application(t *Term) *doc {
	d, _ := p.notation(t)
	return d
}

// notation writes an application and returns its precedence.
func (p *Printer) notation(t *Term) (*doc, int) {
	p.grammar = t.op.signature
	f := &t.op.forms[p.Style]
	if wide := &t.op.forms[wideForm]; p.Style == LaTeXStyle && wide.parts != nil && p.isWide(t) {
		f = wide
	}
	if t.op.Associative {
		return p.chain(t, f)
	}
	var items []*doc
	for i, part := range f.parts {
		if part.isSlot() {
			items = append(items, p.slot(t, part))
		} else {
			items = append(items, p.separator(f, i)...)
		}
	}
	if f.parts[0].isSlot() || len(items) == 1 {
		return group(items...), f.precedence
	}
	return group(indented(items...)), f.precedence
}

// isWide reports whether t would take more than wideOperands columns, without writing it.
func (p *Printer) isWide(t *Term) bool {
	width := 0
	var add func(*Term)
	add = func(t *Term) {
		if _, named := p.defined[t]; t.op == nil || named {
			width += 2 + min(len(t.Name()), wideOperands)
			return
		}
		width++
		for i := 0; i < len(t.args) && width <= wideOperands; i++ {
			add(t.args[i])
		}
	}
	for _, arg := range t.args {
		add(arg)
	}
	return width > wideOperands
}

func (p *Printer) slot(t *Term, slot part) *doc {
	var d *doc
	if sort := t.op.Params[slot.param].Sort; t.op.Variadic() {
		d = p.list(t.args, sort)
	} else {
		d = p.operand(t.args[slot.param], sort, slot.needs)
	}
	if slot.rigid {
		return nest(rigidDoc, d)
	}
	return d
}

// separator writes the word at index i of a form. A line may break before an infix word, and after
// the later words of a notation that opens with one.
func (p *Printer) separator(f *form, i int) []*doc {
	word := f.parts[i].word
	between := i > 0 && i < len(f.parts)-1
	switch {
	case !between || f.parts[i+1].rigid || f.parts[i-1].rigid:
	case isOnlySpace(word):
		return []*doc{{kind: softDoc, text: word, width: 1}}
	case f.parts[0].isSlot() && i == 1 && word[0] == ' ':
		return []*doc{space, p.word(word[1:])}
	case f.parts[0].isSlot() && i == 1:
		return []*doc{{kind: softDoc}, p.word(word)}
	case strings.HasSuffix(word, " "):
		return []*doc{p.word(word[:len(word)-1]), softSpace}
	}
	return []*doc{p.word(word)}
}

// chain writes an associative application: short operands fill the lines, and long ones get a line each.
func (p *Printer) chain(t *Term, f *form) (*doc, int) {
	if len(t.args) == 1 {
		word := p.word(strings.TrimSpace(f.parts[1].word) + " ")
		return p.enclose(p.word(""), group(word, p.operand(t.args[0], t.op.Result, atomic))), atomic
	}
	operands := make([]*doc, len(t.args))
	longest := 0
	for i, arg := range t.args {
		needs := f.precedence + unless(arg.op == Mark && arg.args[0].op == t.op)
		operands[i] = p.operand(arg, t.op.Result, needs)
		longest = max(longest, operands[i].width)
	}
	separator := p.separator(f, 1)
	if longest < p.Width/5 && separator[0] == space {
		separator[0] = softSpace
	}
	items := []*doc{operands[0]}
	for _, operand := range operands[1:] {
		items = append(append(items, separator...), aligned(operand))
	}
	return group(items...), f.precedence
}
