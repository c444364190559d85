package term

import "strings"

// doc is a piece of output with the places where it may break over lines.
type doc struct {
	kind  docKind
	text  string
	width int // on one line
	items []*doc
}

type docKind uint8

const (
	textDoc   docKind = iota
	breakDoc          // its text, or a new line if the enclosing group does not fit
	softDoc           // its text, or a new line if the next item does not fit
	groupDoc          // stays on one line if it fits
	indentDoc         // new lines inside start two columns further in
	alignDoc          // new lines inside start at its own first column
	rigidDoc          // never breaks
	markDoc           // is highlighted
)

// Line is one line of a laid-out term.
type Line struct {
	Indent int // in columns
	Text   string
}

var (
	space     = &doc{kind: breakDoc, text: " ", width: 1}
	softSpace = &doc{kind: softDoc, text: " ", width: 1}
)

func nest(kind docKind, items ...*doc) *doc {
	d := &doc{kind: kind, items: items}
	for _, item := range items {
		d.width += item.width
	}
	return d
}

func group(items ...*doc) *doc    { return nest(groupDoc, items...) }
func indented(items ...*doc) *doc { return nest(indentDoc, items...) }
func aligned(items ...*doc) *doc  { return nest(alignDoc, items...) }

type layout struct {
	*Printer
	lines  []Line
	line   strings.Builder
	indent int // of the current line
	column int
	marked bool
}

func (p *Printer) layOut(d *doc) []Line {
	l := &layout{Printer: p}
	l.write(d, 0, 0, p.Width <= 0)
	l.endLine(0)
	return l.lines
}

func (l *layout) endLine(nextIndent int) {
	if l.marked {
		l.line.WriteString(l.MarkClose)
	}
	l.lines = append(l.lines, Line{l.indent, l.line.String()})
	l.line.Reset()
	if l.marked {
		l.line.WriteString(l.MarkOpen)
	}
	l.indent, l.column = nextIndent, nextIndent
}

// write lays out d, which is followed by the given number of columns that cannot move to another line.
func (l *layout) write(d *doc, indent, trailing int, flat bool) {
	switch d.kind {
	case textDoc, breakDoc, softDoc:
		l.line.WriteString(d.text)
		l.column += d.width
		return
	case groupDoc:
		flat = flat || l.column+d.width+trailing <= l.Width
	case rigidDoc:
		flat = true
	case indentDoc:
		indent += 2
	case alignDoc:
		indent = min(l.column, indent+4)
	case markDoc:
		l.marked = true
		l.line.WriteString(l.MarkOpen)
		defer func() {
			l.marked = false
			l.line.WriteString(l.MarkClose)
		}()
	}
	// Deep terms stop moving right, so that every line keeps room for its text.
	indent = min(indent, l.Width*3/5)
	for i, item := range d.items {
		rest := d.items[i+1:]
		switch {
		case flat:
			l.write(item, indent, 0, true)
		case item.kind == breakDoc, item.kind == softDoc && l.column+item.width+unbroken(rest, trailing) > l.Width:
			l.endLine(indent)
		default:
			l.write(item, indent, closing(rest, trailing), false)
		}
	}
}

// unbroken returns the width of the items up to the next place to break.
func unbroken(items []*doc, trailing int) int {
	width := 0
	for _, item := range items {
		if item.kind == breakDoc || item.kind == softDoc {
			return width
		}
		width += item.width
	}
	return width + trailing
}

// closing returns the width of the plain text that opens the items.
func closing(items []*doc, trailing int) int {
	width := 0
	for _, item := range items {
		if item.kind != textDoc {
			return width
		}
		width += item.width
	}
	return width + trailing
}
