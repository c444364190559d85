package check

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rwx/internal/alloy/library"
	"rwx/internal/alloy/syntax"
	"rwx/internal/source"
)

// moduleFile is a parsed file, with an identity that is the same for every path to it.
type moduleFile struct {
	*syntax.Module
	path     string // with links followed; empty for a library module
	identity string
}

func newModuleFile(file *source.File) (*moduleFile, error) {
	parsed, err := syntax.Parse(file)
	if err != nil {
		return nil, err
	}
	path, identity := locate(file.Name)
	return &moduleFile{parsed, path, identity}, nil
}

func libraryIdentity(name string) string { return "library " + name }

func (f *moduleFile) declaresField(name string) bool {
	return slices.ContainsFunc(f.Sigs, func(sig *syntax.Sig) bool {
		return slices.ContainsFunc(namesIn(sig.Fields), func(field syntax.Name) bool { return field.Text == name })
	})
}

// locate leaves a name that is no file's, such as that of standard input, in the current folder.
func locate(name string) (path, identity string) {
	path = name
	if target, err := filepath.EvalSymlinks(name); err == nil {
		path = target
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return path, absolute
	}
	return path, path
}

// places returns the paths where an opened module may be. A file that calls itself a/b/m lies
// two folders below the root of its modules.
func (f *moduleFile) places(opened string) []string {
	if f.path == "" {
		return nil
	}
	own, wanted := strings.Split(f.Name, "/"), strings.Split(opened, "/")
	for len(own) > 1 && len(wanted) > 1 && own[0] == wanted[0] {
		own, wanted = own[1:], wanted[1:]
	}
	base := filepath.Join(filepath.Dir(f.path), strings.Repeat("../", len(own)-1), filepath.Join(wanted...))
	return []string{base + ".als", base + ".md"}
}

// find reads the file that an open names, once.
func (l *loader) find(from *moduleFile, open syntax.Open) (*moduleFile, error) {
	places := from.places(open.Path)
	for _, place := range places {
		if info, err := os.Stat(place); err == nil && info.Mode().IsRegular() {
			return l.read(place)
		}
	}
	parsed, err := library.Module(open.Path)
	if parsed != nil || err != nil {
		return &moduleFile{Module: parsed, identity: libraryIdentity(open.Path)}, err
	}
	return nil, open.Pos.Errorf("cannot find module %q: looked for %s, and among the built-in modules%s",
		open.Path, strings.Join(places, " and "), source.Suggest(open.Path, library.Names()))
}

func (l *loader) read(path string) (*moduleFile, error) {
	if file := l.files[path]; file != nil {
		return file, nil
	}
	text, err := source.Read(path)
	if err != nil {
		return nil, err
	}
	l.files[path], err = newModuleFile(text)
	return l.files[path], err
}

// libraryOpens relies on each module coming after one that opens it.
func libraryOpens(modules []*module) map[*source.File]syntax.Pos {
	opens := map[*source.File]syntax.Pos{}
	for _, m := range modules {
		for _, open := range m.opens {
			target := open.target.file
			if _, known := opens[target.File]; known || target.path != "" {
				continue
			}
			opens[target.File] = open.Pos
			if outer, inLibrary := opens[m.file.File]; inLibrary {
				opens[target.File] = outer
			}
		}
	}
	return opens
}
