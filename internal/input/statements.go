package input

import (
	"errors"
	"iter"
	"strconv"
	"strings"

	"rwx/internal/lazy"
	"rwx/internal/model"
	"rwx/internal/source"
	"rwx/term"
)

const formulaSort term.Sort = "formula"

const (
	maxParagraphs = 500_000
	maxErrors     = 10
	// After an error in a longer statement than this, the search for more would keep the user waiting.
	longStatement = 64 << 10
)

// A .rl file is a list of statements. Each starts at the left margin and goes on over the indented lines after it.
const labelSyntax = `[\pL_][\pL\pN_$/.']*`

var (
	plainLabel = lazy.Regexp(`^` + labelSyntax + `$`)
	heading    = lazy.Regexp(`^(declaration|fact|check)(?:[ \t]+(` + labelSyntax + `|"(?:[^"\\\n]|\\.)*"))?[ \t]*:`)
	definition = lazy.Regexp(`^\$[^\s(]*(\([^)]*\))?\s*:=`)
)

// QuoteLabel returns a label as a .rl file has it.
func QuoteLabel(label string) string {
	if plainLabel().MatchString(label) {
		return label
	}
	return strconv.Quote(label)
}

// paragraph is the text of one statement or definition, with the comments after it.
type paragraph struct{ start, end int }

func paragraphs(text string) iter.Seq[paragraph] {
	return func(yield func(paragraph) bool) {
		var current paragraph
		offset := 0
		for line := range strings.Lines(text) {
			if content := strings.TrimSpace(line); content != "" && !strings.HasPrefix(content, "--") {
				if indent := strings.Index(line, content); current.end == 0 {
					current.start = offset + indent
				} else if indent == 0 {
					if !yield(current) {
						return
					}
					current.start = offset
				}
				current.end = offset + len(strings.TrimRight(line, "\n"))
			}
			offset += len(line)
		}
		if current.end > 0 {
			yield(current)
		}
	}
}

// opensWithStatement tells a .rl file from an Alloy one where no file name does.
func opensWithStatement(file *source.File) bool {
	for first := range paragraphs(file.Text) {
		return heading().MatchString(file.Text[first.start:]) || definition().MatchString(file.Text[first.start:])
	}
	return false
}

type statementReader struct {
	file   *source.File
	reader *term.Reader
	model  *model.Model
}

func readStatements(file *source.File, store *term.Store) (*model.Model, error) {
	if err := limitParagraphs(file); err != nil {
		return nil, err
	}
	r := statementReader{file, term.NewReader(store), &model.Model{File: file.Name, Store: store, Positions: map[*term.Term]source.Pos{}}}
	var problems source.ErrorList
	for p := range paragraphs(file.Text) {
		text := file.Text[p.start:p.end]
		if definition().MatchString(text) {
			if err := r.reader.Define(text); err != nil {
				// Each use of the definition would be one more error.
				return nil, append(problems, r.locate(err, p.start)).Err()
			}
		} else if problem := r.statement(text, p.start); problem != nil {
			if problems = append(problems, problem); len(problems) == maxErrors || len(text) > longStatement {
				break
			}
		}
	}
	if err := problems.Err(); err != nil {
		return nil, err
	}
	return r.model, nil
}

func limitParagraphs(file *source.File) error {
	count := 0
	for p := range paragraphs(file.Text) {
		if count++; count > maxParagraphs {
			return source.Errorf(file.At(p.start), "the file has more than the limit of %d statements and definitions", maxParagraphs)
		}
	}
	return nil
}

func (r statementReader) locate(err error, start int) *source.Error {
	if syntax, ok := errors.AsType[*term.SyntaxError](err); ok {
		start += syntax.Offset
	}
	return source.Errorf(r.file.At(start), "%v", err)
}

// statement reads "role label: formula". A term with no heading is a check.
func (r statementReader) statement(text string, start int) *source.Error {
	s, role, body, sort := model.Statement{Pos: r.file.At(start)}, "check", 0, term.AnySort
	var err error
	if parts := heading().FindStringSubmatch(text); parts != nil {
		role, s.Label, body, sort = parts[1], parts[2], len(parts[0]), formulaSort
		if strings.HasPrefix(s.Label, `"`) {
			if s.Label, err = strconv.Unquote(s.Label); err != nil {
				return source.Errorf(s.Pos, "this label has a bad escape")
			}
		}
	}
	if s.Formula, err = r.reader.Read(text[body:], sort); err != nil {
		return r.locate(err, start+body)
	}
	m := r.model
	switch role {
	case "declaration":
		m.Declarations = append(m.Declarations, named(s, role, len(m.Declarations)))
	case "fact":
		m.Facts = append(m.Facts, named(s, role, len(m.Facts)))
	default:
		m.Checks = append(m.Checks, model.Check{Statement: named(s, role, m.Commands), Index: m.Commands, Scope: model.Scope{Default: 3, Bitwidth: 4}})
		m.Commands++
	}
	return nil
}

func named(s model.Statement, role string, earlier int) model.Statement {
	if s.Label == "" {
		s.Label = role + "$" + strconv.Itoa(earlier+1)
	}
	return s
}

// IsBare reports whether a model is one term with no heading, from the command line.
func IsBare(m *model.Model) bool {
	return m.File == FormulaName && len(m.Declarations)+len(m.Facts) == 0 && len(m.Checks) == 1 && m.Checks[0].Label == "check$1"
}
