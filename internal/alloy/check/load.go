package check

import (
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"rwx/internal/alloy/syntax"
	"rwx/internal/source"
)

// Limits on the modules of one model.
const (
	maxModuleDepth = 100
	maxModules     = 5000
)

// loader builds the graph of modules. One with parameters gets an instance for each open,
// and instances are merged once their arguments are known.
type loader struct {
	files   map[string]*moduleFile
	plain   map[string]*module // the modules without parameters, by identity
	opening []*moduleFile
	modules []*module
}

// loadModules returns the root module and all that it opens, each once.
func loadModules(file *source.File) ([]*module, error) {
	root, err := newModuleFile(file)
	if err != nil {
		return nil, err
	}
	l := &loader{files: map[string]*moduleFile{}, plain: map[string]*module{}}
	if _, err := l.instantiate(root); err != nil {
		return nil, err
	}
	if err := bindParams(l.modules); err != nil {
		return nil, err
	}
	modules := mergeInstances(l.modules)
	nameModules(modules[0])
	return modules, nil
}

func (l *loader) instantiate(file *moduleFile) (*module, error) {
	m, err := newModule(file, len(l.modules) == 0)
	if err != nil {
		return nil, err
	}
	l.modules = append(l.modules, m)
	l.opening = append(l.opening, file)
	opens, err := aliasedOpens(file)
	if err != nil {
		return nil, err
	}
	for _, open := range opens {
		target, err := l.open(file, open)
		if err != nil {
			return nil, err
		}
		m.opens = append(m.opens, &opened{open, target})
		m.aliases[open.Alias] = m.opens[len(m.opens)-1]
	}
	l.opening = l.opening[:len(l.opening)-1]
	if len(file.Params) == 0 {
		l.plain[file.identity] = m
	}
	return m, nil
}

func (l *loader) open(from *moduleFile, open syntax.Open) (*module, error) {
	file, err := l.find(from, open)
	if err != nil {
		return nil, err
	}
	switch cycle := slices.IndexFunc(l.opening, func(f *moduleFile) bool { return f.identity == file.identity }); {
	case cycle >= 0:
		var names []string
		for _, f := range l.opening[cycle:] {
			names = append(names, f.File.Name)
		}
		return nil, open.Pos.Errorf("modules open each other in a cycle: %s opens %s", strings.Join(names, " opens "), names[0])
	case len(open.Args) != len(file.Params):
		return nil, open.Pos.Errorf("module %s takes %s, and is given %d", open.Path, count(len(file.Params), "signature"), len(open.Args))
	case l.plain[file.identity] != nil:
		return l.plain[file.identity], nil
	case len(l.opening) >= maxModuleDepth:
		return nil, open.Pos.Errorf("modules are nested deeper than the limit of %d", maxModuleDepth)
	case len(l.modules) >= maxModules:
		return nil, open.Pos.Errorf("the model opens more than the limit of %d modules", maxModules)
	}
	return l.instantiate(file)
}

// aliasedOpens returns a file's opens, util/integer first, each with an alias and without repeats.
// An open that has no alias gets the last part of its path, or open$N if that is taken.
func aliasedOpens(file *moduleFile) ([]syntax.Open, error) {
	written := file.Opens
	if !strings.HasSuffix(filepath.ToSlash(file.File.Name), "util/integer.als") {
		integer := syntax.Open{Pos: syntax.Pos{File: file.File}, Path: "util/integer", Alias: "integer"}
		written = append([]syntax.Open{integer}, written...)
	}
	var opens []syntax.Open
	taken := map[string]syntax.Open{}
	for _, open := range written {
		if open.Alias == "" && len(open.Args) == 0 && !strings.Contains(open.Path, "/") {
			open.Alias = open.Path
		}
		earlier, isTaken := taken[open.Alias]
		switch {
		case open.Alias == "":
		case !isTaken:
			taken[open.Alias] = open
		case earlier.Path == open.Path && slices.EqualFunc(earlier.Args, open.Args, sameText):
			continue
		default:
			return nil, open.Pos.Errorf("the alias %q already stands for another module", open.Alias)
		}
		opens = append(opens, open)
	}
	for i, open := range opens {
		if open.Alias != "" {
			continue
		}
		opens[i].Alias = path.Base(open.Path)
		if _, isTaken := taken[opens[i].Alias]; isTaken {
			opens[i].Alias = "open$" + strconv.Itoa(i+1)
		}
		taken[opens[i].Alias] = open
	}
	return opens, nil
}

func sameText(a, b syntax.Name) bool { return a.Text == b.Text }

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
