// Package ruleset decides which rule files are in force, and loads them.
package ruleset

import (
	"io/fs"
	"slices"
	"sync"

	"rwx/engine"
	"rwx/rules"
)

// EmbeddedPrefix starts the name of each embedded file.
const EmbeddedPrefix = "rules/"

// Foreign lists the top-level keys of rule files that are not the engine's.
var Foreign = []string{"attempt"}

// Embedded returns the rule files that are built into the program, sorted by name.
func Embedded() []engine.File { return slices.Clone(embedded()) }

// IsEmbedded reports whether a file has just the content of an embedded one.
func IsEmbedded(file engine.File) bool {
	return slices.ContainsFunc(embedded(), func(own engine.File) bool { return sameContent(own, file) })
}

var embedded = sync.OnceValue(func() []engine.File {
	entries, err := fs.ReadDir(rules.Files, ".")
	if err != nil {
		panic(err)
	}
	files := make([]engine.File, len(entries))
	for i, entry := range entries {
		data, err := rules.Files.ReadFile(entry.Name())
		if err != nil {
			panic(err)
		}
		files[i] = engine.File{Name: EmbeddedPrefix + entry.Name(), Data: data}
	}
	return files
})

// Default returns the embedded rules. The tests keep them loadable, so a fault is a panic.
var Default = sync.OnceValue(func() *engine.Set {
	set, err := engine.Load(Embedded(), engine.LoadOptions{Foreign: Foreign, Faultless: true})
	if err != nil {
		panic(err)
	}
	return set
})
