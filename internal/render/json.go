package render

import (
	"bytes"
	"encoding/json"

	"rwx/internal/derive"
	"rwx/internal/model"
	"rwx/term"
)

// jsonStatement is one line of output. It stands alone: it holds the definitions that it uses.
type jsonStatement struct {
	File        string           `json:"file"`
	Role        string           `json:"role"`
	Label       string           `json:"label"`
	Index       *int             `json:"index"`
	Line        int              `json:"line"`
	Problem     string           `json:"problem,omitempty"`
	Operators   int              `json:"operators"`
	Text        string           `json:"text"`
	Definitions []jsonDefinition `json:"definitions,omitempty"`
	Term        jsonTerm         `json:"term"`
	Steps       []jsonStep       `json:"steps,omitempty"`
}

type jsonDefinition struct {
	Name string   `json:"name"`
	Text string   `json:"text"`
	Term jsonTerm `json:"term"`
}

// jsonTerm has exactly one of its first seven fields.
type jsonTerm struct {
	Operator   string     `json:"op,omitzero"`
	List       []jsonTerm `json:"list,omitzero"`
	Variable   *string    `json:"variable,omitzero"`
	Symbol     *string    `json:"symbol,omitzero"`
	Number     *int       `json:"number,omitzero"`
	Text       *string    `json:"string,omitzero"`
	Definition string     `json:"definition,omitzero"`
	Rank       *int       `json:"rank,omitzero"`
	Args       []jsonTerm `json:"args,omitempty"`
}

type jsonStep struct {
	Number     int      `json:"number"`
	Rule       *string  `json:"rule"`
	File       string   `json:"file,omitempty"`
	Line       int      `json:"line,omitempty"`
	Strategies []string `json:"strategies"`
	Before     string   `json:"before"`
	After      string   `json:"after"`
}

func writeJSON(out *bytes.Buffer, file *derive.File, options Options) {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	for _, s := range file.Statements {
		line := describeStatement(file.Model.File, s)
		if options.Trace {
			line.Steps = describeSteps(file.Model.Store, s, options)
		}
		if err := encoder.Encode(line); err != nil {
			panic(err) // the types above always encode
		}
	}
}

func describeStatement(file string, s derive.Statement) jsonStatement {
	line := jsonStatement{File: file, Role: s.Word(), Label: s.Label, Line: s.Pos.Line, Operators: s.Result.Weight()}
	if s.Index != model.NoIndex {
		line.Index = &s.Index
	}
	if s.Problem != nil {
		line.Problem = s.Problem.Error()
	}
	var printer term.Printer
	names := map[*term.Term]string{}
	for _, definition := range newGlossary(&printer, s.Result).all {
		line.Definitions = append(line.Definitions, jsonDefinition{definition.Name, printer.DefinitionLines(definition)[0].Text, tree(definition.Body, names)})
		names[definition.Body] = definition.Name
	}
	line.Text, line.Term = printer.Print(s.Result), tree(s.Result, names)
	return line
}

func tree(t *term.Term, definitions map[*term.Term]string) jsonTerm {
	if name, defined := definitions[t]; defined {
		return jsonTerm{Definition: name}
	}
	switch t.Kind() {
	case term.Variable:
		return jsonTerm{Variable: new(t.Name()), Rank: new(t.Rank())}
	case term.Symbol:
		return jsonTerm{Symbol: new(t.Name()), Rank: new(t.Rank())}
	case term.Number:
		return jsonTerm{Number: new(t.Value())}
	case term.Text:
		return jsonTerm{Text: new(t.Name())}
	}
	args := make([]jsonTerm, len(t.Args()))
	for i, arg := range t.Args() {
		args[i] = tree(arg, definitions)
	}
	if t.Op() == term.List {
		return jsonTerm{List: args}
	}
	return jsonTerm{Operator: t.Name(), Args: args}
}

func describeSteps(store *term.Store, s derive.Statement, options Options) []jsonStep {
	var steps []jsonStep
	stages, _ := s.Stages(store, options.Filter)
	for _, stage := range stages {
		for _, step := range stage.Steps {
			described := jsonStep{
				Number: step.Number, Strategies: append([]string{}, step.Path...),
				Before: Excerpt(term.Printer{}, step.Before)[0].Text, After: Excerpt(term.Printer{}, step.After)[0].Text,
			}
			if step.Rule != nil {
				described.Rule = &step.Rule.Name
			}
			if step.Rule != nil && !options.Placeless {
				described.File, described.Line = step.Rule.Place().File, step.Rule.Place().Line
			}
			steps = append(steps, described)
		}
	}
	return steps
}
