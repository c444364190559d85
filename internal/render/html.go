package render

import (
	"bytes"
	_ "embed"
	"fmt"
	"html/template"
	"strings"
	"sync"

	"rwx/internal/derive"
	"rwx/term"
)

//go:embed page.html
var pageSource string

var page = sync.OnceValue(func() *template.Template { return template.Must(template.New("").Parse(pageSource)) })

const htmlFoot = "</main>\n</body>\n</html>\n"

type (
	htmlTitle struct{ Title, Strategy string }
	htmlFile  struct {
		Name       string
		Statements []htmlStatement
	}
	htmlStatement struct {
		Section, Label, Size, Problem string
		Line                          int
		Start, Result                 template.HTML
		Stages                        []htmlStage
	}
	htmlStage struct {
		Name, Size string
		Steps      []htmlStep
		Result     template.HTML
	}
	htmlStep struct {
		Number           int
		Rule, Where, Doc string
		Before, After    template.HTML
	}
)

var sections = map[string]string{"declaration": "Declarations", "fact": "Facts", "check": "Checks"}

func fillPage[T htmlTitle | htmlFile](out *bytes.Buffer, part string, data T) {
	if err := page().ExecuteTemplate(out, part, data); err != nil {
		panic(err) // the template and its data are both ours
	}
}

func htmlHead(options Options, files []string) string {
	title := files[0]
	if len(files) > 1 {
		title = derive.Plural(len(files), "model")
	}
	var out bytes.Buffer
	fillPage(&out, "head", htmlTitle{title + " · rwx", options.Strategy})
	return out.String()
}

func writeHTML(out *bytes.Buffer, file *derive.File, options Options) {
	printer := term.Printer{Style: term.UnicodeStyle, Width: TextWidth, Escape: template.HTMLEscapeString, MarkOpen: "<mark>", MarkClose: "</mark>"}
	definitions := newGlossary(&printer, results(file)...)
	data := htmlFile{Name: file.Model.File}
	for i, s := range file.Statements {
		shown := htmlStatement{
			Label: s.Label, Line: s.Pos.Line, Start: markup(Excerpt(printer, s.Formula)),
			Size: fmt.Sprintf("%d → %s", s.Formula.Weight(), derive.Plural(s.Result.Weight(), "operator")),
		}
		if i == 0 || file.Statements[i-1].Role != s.Role {
			shown.Section = sections[s.Word()]
		}
		stages, _ := s.Stages(file.Model.Store, options.Filter)
		for _, stage := range stages {
			shown.Stages = append(shown.Stages, describeStage(printer, file.Model.Store, stage, options))
		}
		if s.Problem != nil {
			shown.Problem = s.Problem.Error()
		} else {
			lines := printer.Lines(s.Result)
			for _, definition := range definitions.before(s.Result) {
				lines = append(lines, printer.DefinitionLines(definition)...)
			}
			shown.Result = markup(lines)
		}
		data.Statements = append(data.Statements, shown)
	}
	fillPage(out, "file", data)
}

func describeStage(printer term.Printer, store *term.Store, stage derive.Stage, options Options) htmlStage {
	shown := htmlStage{
		Name: stageName(stage, " › "), Result: markup(Excerpt(printer, stage.Result)),
		Size: derive.Plural(len(stage.Steps), "step") + ", to " + derive.Plural(stage.Result.Weight(), "operator"),
	}
	for _, step := range stage.Steps {
		before, after := stepLines(printer, step, step.View(store, wholeInText, nearChange))
		item := htmlStep{Number: step.Number, Rule: remembered, Before: markup(before), After: markup(after)}
		if rule := step.Rule; rule != nil {
			item.Rule, item.Where, item.Doc = rule.Name, options.where(rule), rule.Spec.Doc
		}
		shown.Steps = append(shown.Steps, item)
	}
	return shown
}

// markup joins lines from a printer that escapes its output.
func markup(lines []term.Line) template.HTML {
	return template.HTML(strings.TrimSuffix(Indent(lines, "", ""), "\n"))
}
