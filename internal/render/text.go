package render

import (
	"bytes"
	"fmt"
	"strings"

	"rwx/internal/derive"
	"rwx/internal/input"
	"rwx/term"
)

// TextWidth is the columns that text is laid out in.
const TextWidth = 100

const (
	wholeInText = 30 // nodes around a step, up to which the whole term is shown
	stepMargin  = len("--   - ")

	bold, faint, red, green, plain = "\x1b[1m", "\x1b[2m", "\x1b[1;31m", "\x1b[1;32m", "\x1b[0m"
)

// text writes a .rl file. Steps are comments, so that a trace reads back too.
type text struct {
	*bytes.Buffer
	Options
	printer term.Printer
	store   *term.Store
}

func textWriter(style term.Style) func(*bytes.Buffer, *derive.File, Options) {
	return func(out *bytes.Buffer, file *derive.File, options Options) {
		t := &text{out, options, term.Printer{Style: style, Width: TextWidth - 2}, file.Model.Store}
		if options.Several {
			t.comment("file " + file.Model.File)
		}
		definitions := newGlossary(&t.printer, results(file)...)
		bare := input.IsBare(file.Model)
		for _, s := range file.Statements {
			if options.Trace {
				t.trace(s, bare)
			}
			if s.Fatal || bare && s.Problem != nil {
				continue
			}
			for _, definition := range definitions.before(s.Result) {
				t.WriteString(Indent(t.printer.DefinitionLines(definition), "", ""))
			}
			t.statement(s, bare)
		}
		if options.Several {
			t.WriteByte('\n')
		}
	}
}

func (t *text) comment(line string) { t.WriteString("-- " + Printable(line) + "\n") }

func (t *text) statement(s derive.Statement, bare bool) {
	lines := t.printer.Lines(s.Result)
	if bare {
		t.WriteString(Indent(lines, "", "  "))
		return
	}
	if s.Problem != nil {
		t.comment("not rewritten: " + s.Problem.Message)
	}
	heading := s.Word() + " " + input.QuoteLabel(s.Label) + ":"
	if len(lines) == 1 && len([]rune(heading+lines[0].Text)) < TextWidth {
		t.WriteString(Indent(lines, t.paint(bold, heading)+" ", ""))
	} else {
		t.WriteString(t.paint(bold, heading) + "\n" + Indent(lines, "  ", "  "))
	}
}

func (t *text) paint(colour, words string) string {
	if !t.Colour {
		return words
	}
	return colour + words + plain
}

func (t *text) trace(s derive.Statement, bare bool) {
	stages, omitted := s.Stages(t.store, t.Filter)
	if len(stages) == 0 {
		return
	}
	printer := t.printer
	printer.Width = TextWidth - stepMargin
	if !bare {
		t.WriteByte('\n')
		t.comment(s.Word() + " " + input.QuoteLabel(s.Label))
	}
	if t.Filter.IsZero() {
		t.WriteString(Indent(Excerpt(printer, s.Formula), "--     ", "--     "))
	}
	for _, stage := range stages {
		if len(stage.Path) > 0 {
			t.WriteString("-- " + t.paint(faint, "in "+strings.Join(stage.Path, " > ")) + "\n")
		}
		for _, step := range stage.Steps {
			t.step(printer, step)
		}
	}
	if omitted > 0 {
		t.comment("and " + derive.Plural(omitted, "more step"))
	}
}

func (t *text) step(printer term.Printer, step derive.Step) {
	title := t.paint(faint, remembered)
	if step.Rule != nil {
		title = strings.TrimSpace(t.paint(bold, step.Rule.Name) + "  " + t.paint(faint, Printable(t.where(step.Rule))))
	}
	fmt.Fprintf(t, "-- %d. %s\n", step.Number, title)
	printer.MarkOpen, printer.MarkClose = "«", "»"
	if t.Colour {
		printer.MarkOpen, printer.MarkClose = red, plain
	}
	before, after := stepLines(printer, step, step.View(t.store, wholeInText, nearChange))
	t.WriteString(joinMarks(Indent(before, "--   - ", "--     ")))
	t.WriteString(joinMarks(strings.ReplaceAll(Indent(after, "--   + ", "--     "), red, green)))
}

var innerMarks = strings.NewReplacer("»\n", "\n", " «", " ")

// joinMarks makes one pair of brackets of those that the printer closes and opens at each line end.
func joinMarks(lines string) string {
	first, last := strings.Index(lines, "«"), strings.LastIndex(lines, "»")
	if first < 0 || last < first {
		return lines
	}
	first += len("«")
	return lines[:first] + innerMarks.Replace(lines[first:last]) + lines[last:]
}
