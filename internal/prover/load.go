package prover

import (
	_ "embed"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"rwx/internal/encode"
	"rwx/internal/lazy"
	"rwx/internal/source"
	"rwx/internal/tomlfile"
)

const formatVersion = 1

//go:embed provers.toml
var embedded string

type document struct {
	Format int                   `toml:"format"`
	Prover map[string]definition `toml:"prover"`
}

type definition struct {
	Program       string                   `toml:"program"`
	Install       string                   `toml:"install"`
	Input         string                   `toml:"input"`
	Args          []string                 `toml:"args"`
	Options       []string                 `toml:"options"`
	Before        string                   `toml:"before"`
	After         string                   `toml:"after"`
	Proved        string                   `toml:"proved"`
	GaveUp        string                   `toml:"gaveUp"`
	Failed        string                   `toml:"failed"`
	Used          string                   `toml:"used"`
	Configuration map[string]configuration `toml:"configuration"`
}

// configuration replaces the options of a prover, and adds to the text before its problem.
type configuration struct {
	Options []string `toml:"options"`
	Before  string   `toml:"before"`
}

var (
	plainName   = lazy.Regexp(`^[A-Za-z0-9][\w.-]*$`)
	placeholder = lazy.Regexp(`\{[a-z]+\}`)
)

// Load returns the built-in definitions and those of the files. A later definition of a name replaces an earlier one.
func Load(paths ...string) (*Catalog, error) {
	c := &Catalog{builtins()}
	if err := c.add(&source.File{Name: "provers.toml", Text: embedded}, false); err != nil {
		return nil, err
	}
	for _, path := range paths {
		file, err := source.Read(path)
		if err == nil {
			err = c.add(file, true)
		}
		if err != nil {
			return nil, err
		}
	}
	return c, nil
}

func (c *Catalog) add(text *source.File, custom bool) error {
	var doc document
	file, faults := tomlfile.Decode(text, &doc)
	if len(faults) > 0 {
		return faults.Err()
	}
	if doc.Format != formatVersion {
		return source.Errorf(file.Key("format"), "a file of provers must say `format = %d`", formatVersion)
	}
	for _, name := range file.Names()["prover"] {
		r := reader{file: file, name: name}
		provers := r.read(doc.Prover[name])
		faults = append(faults, r.faults...)
		earlier := slices.IndexFunc(c.provers, func(p *Prover) bool { return p.Name == name })
		for _, p := range provers {
			p.Custom = custom && (earlier < 0 || c.provers[earlier].Custom)
		}
		c.provers = append(slices.DeleteFunc(c.provers, func(p *Prover) bool { return p.Name == name }), provers...)
	}
	return faults.Err()
}

// reader checks the definition of one prover.
type reader struct {
	file   *tomlfile.File
	name   string
	faults source.ErrorList
}

func (r *reader) fault(key, format string, args ...any) {
	r.faults = append(r.faults, source.Errorf(r.file.Key("prover", r.name, key), format, args...))
}

func (r *reader) read(d definition) []*Prover {
	r.check(d)
	program := d.Program
	if !filepath.IsAbs(program) && strings.ContainsAny(program, `/\`) {
		program, _ = filepath.Abs(filepath.Join(filepath.Dir(r.file.Source.Name), program))
	}
	base := Prover{
		Name: r.name, Input: encode.Format(d.Input), program: program, install: d.Install,
		path: sync.OnceValues(findProgram(program)), solve: solveByProgram,
		args: r.arguments("options", d.Options, d.Args), before: d.Before, after: d.After,
		proved: r.line("proved", d.Proved), gaveUp: r.line("gaveUp", d.GaveUp), failed: r.line("failed", d.Failed),
		used: r.pattern("used", d.Used),
	}
	if base.proved != nil && base.proved.MatchString("") {
		r.fault("proved", "`proved` matches an empty line, so anything would be a proof")
	}
	provers := []*Prover{&base}
	for _, name := range slices.Sorted(maps.Keys(d.Configuration)) {
		if !plainName().MatchString(name) {
			r.fault("configuration", "the name of a configuration may have only letters, digits and . _ -")
		}
		variant, changes := base, d.Configuration[name]
		variant.Configuration, variant.before = name, base.before+changes.Before
		if changes.Options != nil {
			variant.args = r.arguments("configuration", changes.Options, d.Args)
		}
		provers = append(provers, &variant)
	}
	return provers
}

func (r *reader) check(d definition) {
	if !plainName().MatchString(r.name) || r.name == BuiltinName {
		r.fault("", "a prover cannot be called %q", r.name)
	}
	for _, required := range [][2]string{{"program", d.Program}, {"input", d.Input}, {"proved", d.Proved}} {
		if required[1] == "" {
			r.fault(required[0], "the prover %s needs `%s`", r.name, required[0])
		}
	}
	if d.Input != "" && !slices.Contains(encode.Formats, encode.Format(d.Input)) {
		r.fault("input", "unknown input %q; it is one of %q", d.Input, encode.Formats)
	}
	r.arguments("args", d.Args, nil)
}

// arguments checks the placeholders of what the key holds, and appends the rest.
func (r *reader) arguments(key string, own, rest []string) []string {
	for _, found := range placeholder().FindAllString(strings.Join(own, " "), -1) {
		if !slices.Contains(placeholders, found) {
			r.fault(key, "unknown placeholder %s; there are %s", found, strings.Join(placeholders, ", "))
		}
	}
	return slices.Concat(own, rest)
}

func (r *reader) pattern(key, text string) *regexp.Regexp {
	if text == "" {
		return nil
	}
	compiled, err := regexp.Compile(text)
	if err != nil {
		r.fault(key, "%v", err)
	}
	return compiled
}

// line compiles a pattern that must match a whole line.
func (r *reader) line(key, text string) *regexp.Regexp {
	if r.pattern(key, text) == nil {
		return nil
	}
	return r.pattern(key, `^(?:`+text+`)$`)
}
