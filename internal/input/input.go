// Package input turns what the command line names into models: Alloy files, .rl files and bare formulas.
package input

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"rwx/engine"
	"rwx/internal/alloy"
	"rwx/internal/model"
	"rwx/internal/source"
	"rwx/term"
)

// FormulaName stands for a formula that is given in place of a file.
const FormulaName = "<formula>"

// Input is a file, or the text of a .rl file.
type Input struct {
	Path string // "-" for standard input; empty if Text is the input
	Text string
}

// Name returns what messages call the input.
func (in Input) Name() string {
	switch in.Path {
	case "":
		return FormulaName
	case "-":
		return source.StdinName
	}
	return in.Path
}

// Paths returns the files among the inputs.
func Paths(inputs []Input) []string {
	var paths []string
	for _, in := range inputs {
		if in.Path != "" {
			paths = append(paths, in.Path)
		}
	}
	return paths
}

// Load reads the input into a store of its own. A statement of a .rl file may have free variables, and a check of any sort.
func (in Input) Load(set *engine.Set) (*model.Model, error) {
	file, err := in.read()
	if err != nil {
		return nil, err
	}
	store := term.NewStore(set.Signature())
	if in.Path == "" || strings.EqualFold(filepath.Ext(in.Path), ".rl") || in.Path == "-" && opensWithStatement(file) {
		return readStatements(file, store)
	}
	return alloy.Load(file, store)
}

func (in Input) read() (*source.File, error) {
	if in.Path == "" {
		return source.Decode(FormulaName, []byte(in.Text))
	}
	return source.Read(in.Path)
}

// LoadClosed is Load, then Close.
func (in Input) LoadClosed(set *engine.Set) (*model.Model, error) {
	m, err := in.Load(set)
	if err != nil {
		return nil, err
	}
	return m, Close(m)
}

// Close makes each statement a closed formula, as a prover needs it: it holds for all values of its free variables.
func Close(m *model.Model) error {
	var problems source.ErrorList
	closeOne := func(s *model.Statement) {
		if s.Formula.Sort() != formulaSort {
			problems = append(problems, source.Errorf(s.Pos, "only a formula can be proved, and this is a %s", s.Formula.Sort()))
		} else if free := s.Formula.Free(); len(free) > 0 {
			s.Formula = m.Store.Apply("forall", m.Store.List(free...), s.Formula)
		}
	}
	for i := range m.Declarations {
		closeOne(&m.Declarations[i])
	}
	for i := range m.Facts {
		closeOne(&m.Facts[i])
	}
	for i := range m.Checks {
		closeOne(&m.Checks[i].Statement)
	}
	declareTimeline(m)
	return problems.Err()
}

// declareTimeline orders the instants for formulas that speak of time and have no such declaration.
func declareTimeline(m *model.Model) {
	statements := slices.Concat(m.Declarations, m.Facts)
	if m.Temporal || slices.ContainsFunc(statements, func(s model.Statement) bool { return s.Formula.Is("timeline") }) {
		return
	}
	for _, check := range m.Checks {
		statements = append(statements, check.Statement)
	}
	if at := slices.IndexFunc(statements, isTemporal); at >= 0 {
		m.Declarations = append(m.Declarations, model.Statement{Label: "time", Pos: statements[at].Pos, Formula: m.Store.Apply("timeline")})
	}
}

func isTemporal(s model.Statement) (found bool) {
	term.Walk(func(t *term.Term) bool {
		found = found || t.Op() != nil && slices.Contains(t.Op().Tags, "temporal")
		return !found
	}, s.Formula)
	return found
}

// Select returns the checks with a name, or the one at a position among the file's commands. The empty text selects all.
func Select(m *model.Model, wanted string) ([]model.Check, error) {
	if wanted == "" {
		return m.Checks, nil
	}
	index, err := strconv.Atoi(wanted)
	byIndex := err == nil
	var selected []model.Check
	var names []string
	for _, check := range m.Checks {
		if byIndex && index >= 0 && check.Index == index || !byIndex && check.Label == wanted {
			selected = append(selected, check)
		}
		if !slices.Contains(names, check.Label) {
			names = append(names, check.Label)
		}
	}
	switch {
	case len(selected) > 0:
		return selected, nil
	case byIndex && index >= 0 && index < m.Commands:
		return nil, fmt.Errorf("%s: command %d is a run, not a check", m.File, index)
	case byIndex:
		return nil, fmt.Errorf("%s: there is no command %d; the file has %d, counted from 0", m.File, index, m.Commands)
	}
	hint := source.Suggest(wanted, names)
	if hint == "" && len(names) > 0 {
		hint = "; the checks are " + strings.Join(names, ", ")
	}
	return nil, fmt.Errorf("%s: no check is named %q%s", m.File, wanted, hint)
}
