package check

import (
	"maps"
	"slices"
	"strings"

	"rwx/internal/alloy/syntax"
	"rwx/internal/source"
)

// module is a file with arguments for its parameters.
type module struct {
	file    *moduleFile
	path    string
	params  map[string]*Sig
	opens   []*opened
	aliases map[string]*opened
	members map[string]*member
	sigs    []*Sig
	funcs   []*Func
	asserts []*Paragraph

	nameableModules []*module
}

type opened struct {
	syntax.Open
	target *module
}

// member holds all that a module declares under one name.
type member struct {
	module *module
	sig    *Sig
	fields []*Field
	funcs  []*Func
	macro  *macroCall
	assert *Paragraph
}

// newModule enters a file's names. The parameters of the root are signatures of its own.
func newModule(file *moduleFile, isRoot bool) (*module, error) {
	m := &module{file: file, params: map[string]*Sig{}, aliases: map[string]*opened{}, members: map[string]*member{}}
	var params, sigNames []syntax.Name
	for _, param := range file.Params {
		params = append(params, param.Name)
		if isRoot {
			m.addSig(&syntax.Sig{Name: param.Name, Mult: syntax.Set})
		}
	}
	for _, decl := range file.Sigs {
		sigNames = append(sigNames, m.addSig(decl).Name)
	}
	for _, decl := range file.Funcs {
		function, entry := &Func{Name: decl.Name.Text, decl: decl, module: m}, m.member(decl.Name.Text)
		m.funcs, entry.funcs = append(m.funcs, function), append(entry.funcs, function)
	}
	errs := repeats("signature", append(params, sigNames...))
	return m, slices.Concat(errs, m.addMacros(), m.addAsserts()).Err()
}

func (m *module) addSig(decl *syntax.Sig) *Sig {
	sig := &Sig{Sig: decl, module: m}
	m.sigs, m.member(decl.Name.Text).sig = append(m.sigs, sig), sig
	return sig
}

func (m *module) addMacros() source.ErrorList {
	var errs source.ErrorList
	var names []syntax.Name
	for _, decl := range m.file.Macros {
		m.member(decl.Name.Text).macro = &macroCall{decl: decl, module: m}
		names, errs = append(names, decl.Name), append(errs, repeats("parameter", decl.Params)...)
	}
	return append(errs, repeats("macro", names)...)
}

func (m *module) addAsserts() source.ErrorList {
	var names []syntax.Name
	for _, decl := range m.file.Asserts {
		assert := &Paragraph{Pos: decl.Pos, Name: decl.Name}
		m.asserts, m.member(decl.Name).assert = append(m.asserts, assert), assert
		names = append(names, syntax.Name{Pos: decl.Pos, Text: decl.Name})
	}
	return repeats("assertion", names)
}

// repeats reports the first name that is declared twice.
func repeats(kind string, names []syntax.Name) source.ErrorList {
	first := map[string]syntax.Pos{}
	for _, name := range names {
		if earlier, seen := first[name.Text]; seen {
			return source.ErrorList{name.Pos.Errorf("the %s %q is already declared on line %d", kind, name.Text, earlier.Source().Line)}
		}
		first[name.Text] = name.Pos
	}
	return nil
}

func namesIn(decls []syntax.Decl) []syntax.Name {
	var names []syntax.Name
	for _, decl := range decls {
		names = append(names, decl.Names...)
	}
	return names
}

func (m *module) member(name string) *member {
	if m.members[name] == nil {
		m.members[name] = &member{module: m}
	}
	return m.members[name]
}

// nameable returns m and the modules that it sees: all below it, except through another's private open.
func (m *module) nameable() []*module {
	if m.nameableModules == nil {
		seen, found := map[*module]bool{m: true}, []*module{m}
		for i := 0; i < len(found); i++ {
			for _, open := range found[i].opens {
				if !seen[open.target] && (i == 0 || !open.Private) {
					seen[open.target], found = true, append(found, open.target)
				}
			}
		}
		m.nameableModules = found
	}
	return m.nameableModules
}

// qualifier returns the module that a name's path leads to, or nil, and the last part of the name.
func (m *module) qualifier(name string) (*module, string) {
	within, name := m, strings.TrimPrefix(name, "this/")
	for alias, rest, found := strings.Cut(name, "/"); found; alias, rest, found = strings.Cut(name, "/") {
		open := within.aliases[alias]
		if open == nil || open.Private && within != m {
			return nil, name
		}
		within, name = open.target, rest
	}
	return within, name
}

// lookup returns the members that a name may stand for and that are wanted. A qualified name
// looks in the module that it names, and only failing that in those below it.
func (m *module) lookup(name string, wanted func(*member) bool) []*member {
	qualified := strings.Contains(name, "/")
	within, name := m.qualifier(name)
	if within == nil {
		return nil
	}
	var members []*member
	for _, candidate := range within.nameable() {
		if entry := candidate.members[name]; entry != nil && wanted(entry) {
			if qualified && candidate == within {
				return []*member{entry}
			}
			members = append(members, entry)
		}
	}
	return members
}

// macros returns the macros that a name may stand for. A qualified name stands only for one of the very module
// that it names, and if that or the way to it is private, only for want of a signature or function.
func (m *module) macros(name string) []*member {
	found := m.lookup(name, func(entry *member) bool { return entry.macro != nil })
	if !strings.Contains(name, "/") {
		return found
	}
	within, _ := m.qualifier(name)
	alias, _, _ := strings.Cut(strings.TrimPrefix(name, "this/"), "/")
	return slices.DeleteFunc(found, func(entry *member) bool {
		private := within != m && (entry.macro.decl.Private || m.aliases[alias].Private)
		return entry.module != within || private && len(m.lookup(name, m.seesValue)) > 0
	})
}

func (m *module) seesValue(entry *member) bool {
	return m.seesSig(entry) || len(m.seenFuncs(entry)) > 0
}

func (m *module) seesSig(entry *member) bool {
	return entry.sig != nil && (entry.module == m || !entry.sig.Private)
}

func (m *module) seenFuncs(entry *member) []*Func {
	return slices.DeleteFunc(slices.Clone(entry.funcs), func(f *Func) bool { return f.decl.Private && entry.module != m })
}

// findSig resolves a name where only a signature can stand.
func (m *module) findSig(name syntax.Name) (*Sig, *source.Error) {
	if sig := builtinSigs[name.Text]; sig != nil {
		return sig, nil
	}
	var sigs []*Sig
	for _, entry := range m.lookup(name.Text, m.seesSig) {
		sigs = append(sigs, entry.sig)
	}
	if param := m.params[strings.TrimPrefix(name.Text, "this/")]; param != nil && !slices.Contains(sigs, param) {
		sigs = append(sigs, param)
	}
	switch len(sigs) {
	case 0:
		return nil, name.Pos.Errorf("unknown signature %q%s", name.Text, source.Suggest(name.Text, m.knownNames(m.seesSig)))
	case 1:
		return sigs[0], nil
	}
	return nil, name.Pos.Errorf("the signature %q is ambiguous: it is declared at %s and at %s",
		name.Text, sigs[0].Name.Pos.Source(), sigs[1].Name.Pos.Source())
}

func (m *module) knownNames(wanted func(*member) bool) []string {
	names := slices.Collect(maps.Keys(m.params))
	for _, candidate := range m.nameable() {
		for name, entry := range candidate.members {
			if wanted(entry) {
				names = append(names, name)
			}
		}
	}
	return names
}
