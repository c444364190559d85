package ruleset

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rwx/engine"
	"rwx/internal/lazy"
	"rwx/internal/source"
)

// Folder is the name of the folder of rule files, beside the executable or in a checkout.
const Folder = "rules"

// SchemaFile is the JSON Schema that lies beside exported files, and SchemaLine is how each points editors to it.
const (
	SchemaFile = "rwx-rules.schema.json"
	SchemaLine = "#:schema ./" + SchemaFile + "\n"
)

// Options says which rules to load beside the embedded ones.
type Options struct {
	Beside  string   // a folder that is loaded, first, if it holds rwx's files
	Paths   []string // files and folders; a later one overrides an earlier one
	Disable []string
}

// Rules is the rule files in force, and what they compile to.
type Rules struct {
	Set   *engine.Set
	Files []engine.File
	// Custom is set if a file was added or differs from the embedded one.
	Custom bool
	// Paths lists the files that were read from disk.
	Paths []string
}

// Load compiles the embedded files as the options change them. A file with the name of an embedded one
// takes its place and its layer, 0. Any other is in a higher layer, so that it overrides by name.
func Load(options Options) (*Rules, error) {
	r := &Rules{Files: Embedded()}
	if err := r.choose(options); err != nil {
		return nil, err
	}
	embedded := Embedded()
	r.Custom = !slices.EqualFunc(r.Files, embedded, func(a, b engine.File) bool { return sameContent(a, b) })
	if !r.Custom && len(options.Paths)+len(options.Disable) == 0 {
		r.Set = Default()
		return r, nil
	}
	var err error
	if r.Set, err = engine.Load(r.Files, engine.LoadOptions{Foreign: Foreign, Disable: options.Disable, Faultless: !r.Custom}); err != nil {
		return nil, err
	}
	return r, r.checkVocabulary()
}

func (r *Rules) choose(options Options) error {
	if holdsRules(options.Beside) {
		files, err := readPath(options.Beside)
		if err != nil {
			return err
		}
		for _, file := range files {
			r.Paths = append(r.Paths, file.Name)
			// An unchanged copy keeps the embedded name, so that output does not depend on where rwx is.
			if !r.has(file) {
				r.add(file, 1)
			}
		}
	}
	var problems []error
	for i, path := range options.Paths {
		files, err := readPath(path)
		problems = append(problems, err)
		for _, file := range files {
			r.Paths = append(r.Paths, file.Name)
			r.add(file, i+2)
		}
	}
	return errors.Join(problems...)
}

func (r *Rules) add(file engine.File, layer int) {
	replaced := slices.IndexFunc(r.Files, func(f engine.File) bool { return f.Layer == 0 && sameName(f, file) })
	if replaced >= 0 {
		r.Files[replaced] = file
		return
	}
	file.Layer = layer
	r.Files = append(r.Files, file)
}

func sameName(a, b engine.File) bool { return filepath.Base(a.Name) == filepath.Base(b.Name) }

func sameContent(a, b engine.File) bool {
	return bytes.Equal(bytes.TrimPrefix(a.Data, []byte(SchemaLine)), bytes.TrimPrefix(b.Data, []byte(SchemaLine)))
}

func (r *Rules) has(file engine.File) bool {
	return slices.ContainsFunc(r.Files, func(f engine.File) bool { return sameName(f, file) && sameContent(f, file) })
}

// Notice returns a line that says how to use the rule files in a folder, or "" if none differs from what is loaded.
func (r *Rules) Notice(folder string) string {
	paths, _ := listFolder(folder)
	for _, path := range paths {
		if slices.ContainsFunc(r.Paths, func(read string) bool { return sameFile(read, path) }) {
			continue
		}
		if file, err := readFile(path); err == nil && !r.has(file) {
			if !holdsRules(folder) {
				return ""
			}
			return fmt.Sprintf("note: %s differs from the rules in use; pass --rules %s to use that folder", path, folder)
		}
	}
	return ""
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

var formatLine = lazy.Regexp(`(?m)^format\s*=\s*\d`)

// holdsRules tells a folder of rwx's files from one that another program keeps under the same name.
func holdsRules(folder string) bool {
	paths, _ := listFolder(folder)
	return slices.ContainsFunc(paths, func(path string) bool {
		text, err := source.Read(path)
		return err == nil && formatLine().MatchString(text.Text)
	})
}

func listFolder(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	var paths []string
	for _, entry := range entries {
		// Editors keep their locks and backups in hidden files.
		if name := entry.Name(); strings.HasSuffix(name, ".toml") && !strings.HasPrefix(name, ".") {
			path := filepath.Join(folder, name)
			if entry.Type().IsRegular() {
				paths = append(paths, path)
			} else if info, err := os.Stat(path); err != nil || info.Mode().IsRegular() {
				paths = append(paths, path)
			}
		}
	}
	return paths, err
}

func readPath(path string) ([]engine.File, error) {
	paths := []string{path}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		if paths, err = listFolder(path); err != nil {
			return nil, unreadable(path, err)
		} else if len(paths) == 0 {
			return nil, fmt.Errorf("%s: this folder holds no .toml file", path)
		}
	}
	files := make([]engine.File, len(paths))
	for i, path := range paths {
		var err error
		if files[i], err = readFile(path); err != nil {
			return nil, unreadable(path, err)
		}
	}
	return files, nil
}

// readFile stops just past the size limit, which the engine then reports.
func readFile(path string) (engine.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return engine.File{}, err
	}
	defer func() { _ = file.Close() }()
	var data bytes.Buffer
	if info, err := file.Stat(); err == nil {
		data.Grow(int(min(info.Size(), source.MaxSize)) + bytes.MinRead)
	}
	_, err = data.ReadFrom(io.LimitReader(file, source.MaxSize+1))
	return engine.File{Name: path, Data: data.Bytes()}, err
}

func unreadable(path string, err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("%s: cannot read rules: %w", path, err)
}

// BesideExecutable returns the folder of rule files that would lie beside the running program.
func BesideExecutable() string {
	path, err := os.Executable()
	if err != nil {
		return ""
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	folder := filepath.Join(filepath.Dir(path), Folder)
	if sameFile(folder, Folder) {
		return Folder
	}
	return folder
}
