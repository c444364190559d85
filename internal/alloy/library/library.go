// Package library holds the util modules that every model can open.
package library

import (
	"embed"
	"io/fs"
	"strings"
	"sync"

	"rwx/internal/alloy/syntax"
	"rwx/internal/source"
)

//go:embed util/*.als
var files embed.FS

var (
	lock   sync.Mutex
	parsed = map[string]*syntax.Module{}
)

// Module returns a module such as util/ordering, or nil if the library has none of that name.
// Each is parsed once, when it is first needed.
func Module(name string) (*syntax.Module, error) {
	lock.Lock()
	defer lock.Unlock()
	text, err := files.ReadFile(name + ".als")
	if err == nil && parsed[name] == nil {
		parsed[name], err = syntax.Parse(&source.File{Name: name + ".als", Text: string(text)})
		return parsed[name], err
	}
	return parsed[name], nil
}

// Names lists the modules.
func Names() []string {
	names, _ := fs.Glob(files, "util/*.als") // the pattern is well formed
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, ".als")
	}
	return names
}
