package report

import (
	_ "embed"
	"html/template"
	"io"
	"strings"

	"rwx/internal/drawing"
	"rwx/internal/prove"
	"rwx/internal/source"
)

//go:embed page.html
var pageTemplate string

type page struct{}

func (page) add(io.Writer, prove.Item) error { return nil }

func (page) finish(w io.Writer, s *summary) error {
	parsed, err := template.New("page").Funcs(template.FuncMap{
		"credit":   credit,
		"detail":   source.Detail,
		"draw":     drawing.Draw,
		"evidence": func(r *prove.Result) string { return strings.Join(evidence(r), "\n") },
		"qualifier": func(r *prove.Result) string {
			return strings.TrimLeft(strings.TrimPrefix(headline(r), string(r.Verdict)), ", ")
		},
	}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	return parsed.Execute(w, s)
}
