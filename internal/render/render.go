// Package render writes rewritten models and their derivations: as text, LaTeX, HTML and JSON.
package render

import (
	"bytes"
	"fmt"
	"slices"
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
	mostReused  = 40  // the same where a result is reused, since the steps that led to it are shown above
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
func Excerpt(printer term.Printer, t *term.Term) []term.Line {
	return excerpt(printer, t, mostInStep, nil)
}

func excerpt(printer term.Printer, t *term.Term, most int, omitted map[*term.Term]bool) []term.Line {
	printer.Use(nil)
	written := 0
	printer.Omit = func(part *term.Term) bool {
		written++
		return written > most || omitted[part]
	}
	lines := printer.Lines(t)
	if written > most {
		// Each operand after the cut may have got a line of its own.
		lines = slices.CompactFunc(lines, func(a, b term.Line) bool { return a == b && strings.Contains(a.Text, "…") })
	}
	return lines
}

// stepLines lays out both sides of a step. A large step leaves out the parts that it does not touch.
func stepLines(printer term.Printer, step derive.Step, view derive.View) (before, after []term.Line) {
	most, moved := mostInStep, map[*term.Term]bool{}
	if large := max(step.Before.Size(), step.After.Size()) > largeStep; large && step.Rule == nil {
		most = mostReused
	} else if large {
		old := map[*term.Term]bool{}
		walkTop(step.Before, func(t *term.Term) bool {
			old[t] = true
			return true
		})
		walkTop(step.After, func(t *term.Term) bool {
			moved[t] = old[t] && t != step.Before && t != step.After && t.Op() != term.List
			return !moved[t]
		})
	}
	return excerpt(printer, view.Before, most, moved), excerpt(printer, view.After, most, moved)
}

// walkTop is like term.Walk, but for the parts that are large enough to leave out, level by level, and only
// as many as a step shows. So a step costs the same however large its term is.
func walkTop(root *term.Term, visit func(*term.Term) bool) {
	queue, seen := []*term.Term{root}, map[*term.Term]bool{}
	for i := 0; i < len(queue); i++ {
		if !visit(queue[i]) {
			continue
		}
		for _, arg := range queue[i].Args() {
			if len(queue) < mostInStep && arg.Size() >= leastMoved && !seen[arg] {
				queue, seen[arg] = append(queue, arg), true
			}
		}
	}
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
