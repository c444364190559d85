// Package render writes rewritten models and their derivations: as text, LaTeX, HTML and JSON.
package render

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"

	"rwx/engine"
	"rwx/internal/derive"
	"rwx/term"
)

// Options says what to show.
type Options struct {
	Strategy string
	Trace    bool
	Filter   derive.Filter
	Colour   bool
	Several  bool // the output holds more than one file
	// Placeless leaves out where each rule is written, which changes whenever a line is added above it.
	Placeless bool
}

// Format writes one output: the head, then each file, then the foot.
type Format struct {
	Name  string
	Head  func(options Options, files []string) string // may be nil
	File  func(out *bytes.Buffer, file *derive.File, options Options)
	Foot  string
	Steps bool // it shows the steps unasked
}

// Formats lists the formats, the default first.
var Formats = []Format{
	{Name: "text", File: textWriter(term.TextStyle)},
	{Name: "unicode", File: textWriter(term.UnicodeStyle)},
	{Name: "latex", Head: latexHead, File: writeLaTeX, Foot: latexFoot},
	{Name: "json", File: writeJSON},
	{Name: "html", Head: htmlHead, File: writeHTML, Foot: htmlFoot, Steps: true},
}

// Sizes, in nodes.
const (
	leastShared = 40  // a repeated subterm gets a name
	nearChange  = 16  // the surroundings of a step in a large term
	largeStep   = 100 // the parts that a step only moves are left out
	leastMoved  = 12
	mostInStep  = 600 // the rest of a step's term is left out
)

// glossary hands out the definitions of some terms, each just before its first use.
type glossary struct {
	all    []term.Definition
	place  map[*term.Term]int
	seen   map[*term.Term]bool
	handed int
}

func newGlossary(printer *term.Printer, roots ...*term.Term) *glossary {
	g := &glossary{all: term.Share(leastShared, roots...), place: map[*term.Term]int{}, seen: map[*term.Term]bool{}}
	for i, definition := range g.all {
		g.place[definition.Body] = i + 1
	}
	printer.Use(g.all)
	return g
}

// before returns the definitions that a term needs and that have not been handed out yet.
func (g *glossary) before(root *term.Term) []term.Definition {
	first := g.handed
	if first < len(g.all) {
		term.Walk(func(t *term.Term) bool {
			fresh := !g.seen[t]
			g.seen[t], g.handed = true, max(g.handed, g.place[t])
			return fresh
		}, root)
	}
	return g.all[first:g.handed]
}

func results(file *derive.File) []*term.Term {
	terms := make([]*term.Term, len(file.Statements))
	for i, s := range file.Statements {
		terms[i] = s.Result
	}
	return terms
}

// Excerpt lays a term out for a glance: it uses no definitions, and ends a huge term in an ellipsis.
func Excerpt(printer term.Printer, t *term.Term) []term.Line { return excerpt(printer, t, nil) }

func excerpt(printer term.Printer, t *term.Term, omitted map[*term.Term]bool) []term.Line {
	printer.Use(nil)
	written := 0
	printer.Omit = func(part *term.Term) bool {
		written++
		return written > mostInStep || omitted[part]
	}
	return printer.Lines(t)
}

// stepLines lays out both sides of a step. A large step leaves out the parts that it does not touch.
func stepLines(printer term.Printer, step derive.Step, view derive.View) (before, after []term.Line) {
	moved := map[*term.Term]bool{}
	if max(step.Before.Size(), step.After.Size()) > largeStep {
		old := map[*term.Term]bool{}
		term.Walk(func(t *term.Term) bool {
			old[t] = true
			return true
		}, step.Before)
		term.Walk(func(t *term.Term) bool {
			moved[t] = old[t] && t.Size() >= leastMoved && t != step.Before && t != step.After && t.Op() != term.List
			return !moved[t]
		}, step.After)
	}
	return excerpt(printer, view.Before, moved), excerpt(printer, view.After, moved)
}

const remembered = "as for an earlier occurrence"

// Where returns "file:line" for a place in a rule file.
func Where(place engine.Place) string { return fmt.Sprintf("%s:%d", place.File, place.Line) }

func (o Options) where(rule *engine.Rule) string {
	if o.Placeless {
		return ""
	}
	return Where(rule.Place())
}

// Printable keeps line ends and terminal controls out of a name.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.In(r, unicode.Zl, unicode.Zp) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// Indent joins lines, each with a line end: the first after one prefix, and the others after another.
func Indent(lines []term.Line, first, others string) string {
	var out strings.Builder
	for _, line := range lines {
		out.WriteString(first + strings.Repeat(" ", line.Indent) + line.Text + "\n")
		first = others
	}
	return out.String()
}

func stageName(stage derive.Stage, separator string) string {
	if len(stage.Path) > 1 {
		return strings.Join(stage.Path[1:], separator)
	}
	return strings.Join(stage.Path, separator)
}
