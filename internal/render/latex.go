package render

import (
	"bytes"
	_ "embed"
	"fmt"

	"rwx/internal/derive"
	"rwx/internal/input"
	"rwx/term"
)

//go:embed preamble.tex
var latexPreamble string

const (
	latexFoot     = "\\end{document}\n"
	latexWidth    = 120
	wholeInLaTeX  = 50 // nodes around a step, up to which the whole term is shown
	besideInLaTeX = 24 // nodes in a step, up to which both sides share a line
)

func latexHead(Options, []string) string { return latexPreamble }

type latex struct {
	*bytes.Buffer
	Options
	printer term.Printer
	store   *term.Store
}

func writeLaTeX(out *bytes.Buffer, file *derive.File, options Options) {
	l := &latex{out, options, term.Printer{
		Style: term.LaTeXStyle, Width: latexWidth, MarkOpen: `\begingroup\color{rwxchange}`, MarkClose: `\endgroup `,
	}, file.Model.Store}
	bare := input.IsBare(file.Model)
	if !bare {
		l.command("rwxfile", file.Model.File)
	}
	definitions := newGlossary(&l.printer, results(file)...)
	for _, s := range file.Statements {
		if !bare && options.Trace {
			l.command("rwxderivation", s.Word()+" "+s.Label)
		} else if !bare {
			l.command("rwxstatement", s.Word(), s.Label)
		}
		finished := options.Trace && l.derivation(s)
		if s.Problem != nil {
			l.command("rwxnote", "Not rewritten: "+s.Problem.Message)
		}
		needed := definitions.before(s.Result)
		if !s.Fatal && (!finished || len(needed) > 0) {
			l.lines(l.printer.Lines(s.Result))
		}
		if len(needed) > 0 {
			l.command("rwxnote", "where")
		}
		for _, definition := range needed {
			l.lines(l.printer.DefinitionLines(definition))
		}
	}
}

// command writes a LaTeX command whose arguments are plain text.
func (l *latex) command(name string, args ...string) {
	l.WriteString(`\` + name)
	for _, arg := range args {
		l.WriteString("{" + term.EscapeLaTeX(arg) + "}")
	}
	l.WriteByte('\n')
}

func (l *latex) lines(lines []term.Line) {
	for _, line := range lines {
		fmt.Fprintf(l, "\\rwxline{%d}{%s}\n", line.Indent, onlyMathematics(line.Text))
	}
}

// derivation writes the steps as a chain, as far as the formula is small enough to repeat.
// It reports whether the chain ends in the statement's result.
func (l *latex) derivation(s derive.Statement) (finished bool) {
	stages, omitted := s.Stages(l.store, l.Filter)
	if len(stages) == 0 {
		return false
	}
	l.lines(Excerpt(l.printer, s.Formula))
	shown := 0 // the step after which the whole formula was last written
	for _, stage := range stages {
		if len(stage.Path) > 0 {
			l.command("rwxstage", stageName(stage, ": "))
		}
		for _, step := range stage.Steps {
			if l.step(step) {
				shown = step.Number
			}
		}
		last := stage.Steps[len(stage.Steps)-1].Number
		if shown != last && last != len(s.Steps) && l.Filter.IsZero() {
			l.command("rwxnote", "The formula is now")
			l.lines(Excerpt(l.printer, stage.Result))
			shown = last
		}
	}
	if omitted > 0 {
		l.command("rwxnote", "And "+derive.Plural(omitted, "more step")+".")
	}
	finished = shown == len(s.Steps) && s.Problem == nil
	if !finished && s.Problem == nil {
		l.command("rwxstage", "Result")
	}
	return finished
}

// step writes the whole formula after a step, and then reports true; or else only the part that changed.
func (l *latex) step(step derive.Step) bool {
	rule, where := remembered, ""
	if step.Rule != nil {
		rule, where = step.Rule.Name, l.where(step.Rule)
	}
	if view := step.View(l.store, wholeInLaTeX, 0); view.Whole && l.Filter.IsZero() {
		l.command("rwxstep", fmt.Sprint(step.Number), rule, where)
		l.lines(Excerpt(l.printer, view.After))
		return true
	}
	l.command("rwxpart", fmt.Sprint(step.Number), rule, where)
	before, after := stepLines(l.printer, step, derive.View{Before: step.Before, After: l.store.Make(term.Mark, step.After)})
	after[0].Text = `\rightsquigarrow\; ` + after[0].Text
	if len(before)+len(after) == 2 && step.Before.Size()+step.After.Size() <= besideInLaTeX {
		before[0].Text, after = before[0].Text+`\;`+after[0].Text, nil
	}
	l.lines(append(before, after...))
	return false
}
