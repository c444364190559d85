package engine

import (
	"maps"
	"slices"
	"strings"

	"rwx/internal/source"
	"rwx/internal/tomlfile"
	"rwx/term"
)

// File is a rule file as it was saved.
type File struct {
	Name string
	Data []byte
	// Layer decides between two declarations of one name: the higher layer wins, and the same layer is an error.
	Layer int
}

// LoadOptions adjusts Load.
type LoadOptions struct {
	Disable []string // rules, axioms and lemmas to switch off
	Foreign []string // top-level keys that another reader of the files owns
	// Faultless promises that the files load without error. Each part is then compiled when it is first used, which makes
	// loading several times faster. Each table must have its own heading, and `table` and `before` one line each.
	Faultless bool
}

// Load compiles rule files. Its error lists every fault, each as "file:line:col: cause".
func Load(files []File, options LoadOptions) (*Set, error) {
	l := &loader{foreign: options.Foreign, set: &Set{
		lazy:       options.Faultless,
		signature:  term.NewSignature(),
		attributes: map[string]*attribute{},
		tables:     map[string][]*Rule{},
		named:      map[string]*definition{},
	}}
	// A phase that fails hides the later ones, whose errors would only follow from its own.
	for _, phase := range []func(){
		func() { l.read(files) },
		l.declareSignature,
		func() { l.compile(options.Disable) },
	} {
		if phase(); l.fatal {
			break
		}
	}
	if err := l.problems.Err(); err != nil {
		return nil, err
	}
	return l.set, nil
}

type loader struct {
	set        *Set
	foreign    []string
	sorts      declarations[sortSpec]
	attributes declarations[attributeSpec]
	operators  declarations[operatorSpec]
	rules      declarations[*Rule]
	strategies declarations[*definition]
	problems   source.ErrorList
	fatal      bool
}

func (l *loader) refuse(pos source.Pos, format string, args ...any) {
	l.problems = append(l.problems, source.Errorf(pos, format, args...))
}

// declarations keeps named things in the order of their first declaration.
type declarations[T any] struct {
	all    []*declaration[T]
	byName map[string]*declaration[T]
}

type declaration[T any] struct {
	name   string
	value  T
	origin origin
}

// isPlainName reports whether a name is a word, perhaps with a star at its end.
func isPlainName(name string) bool {
	name = strings.TrimSuffix(name, "*")
	return name != "" && leadingWord(name, "") == name
}

func (d *declarations[T]) add(l *loader, name string, value T, at origin) {
	earlier := d.byName[name]
	switch {
	case !isPlainName(name):
		l.refuse(at.pos(), "the name %q must be letters, digits and _", name)
	case earlier == nil:
		if d.byName == nil {
			d.byName = map[string]*declaration[T]{}
		}
		d.byName[name] = &declaration[T]{name, value, at}
		d.all = append(d.all, d.byName[name])
	case earlier.origin.layer == at.layer:
		l.refuse(at.pos(), "duplicate name %s; it is also declared at %s", name, earlier.origin.pos())
	case earlier.origin.layer < at.layer:
		earlier.value, earlier.origin = value, at
	}
}

// decoded is the content of one file. It has no file if nothing could be read.
type decoded struct {
	doc      document
	file     *tomlfile.File
	skimmed  []*Rule // of a faultless file
	problems source.ErrorList
}

func (l *loader) read(files []File) {
	for i, d := range inParallel(files, l.decode) {
		if l.problems = append(l.problems, d.problems...); d.file == nil {
			l.fatal = true
			continue
		}
		l.collect(&d.doc, d.file, files[i].Layer)
		for _, rule := range d.skimmed {
			l.rules.add(l, rule.Name, rule, rule.origin)
		}
	}
}

func (l *loader) decode(file File) (d decoded) {
	text, err := source.Decode(file.Name, file.Data)
	switch {
	case err != nil:
		return decoded{problems: source.ErrorList{located(err)}}
	case l.set.lazy:
		return l.skim(text, file.Layer)
	}
	d.file, d.problems = tomlfile.Decode(text, &d.doc, l.foreign...)
	switch {
	case d.file == nil:
	case d.doc.Format > FormatVersion:
		return decoded{problems: source.ErrorList{source.Errorf(d.file.Key("format"),
			"the format %d is newer than this program, which reads format %d", d.doc.Format, FormatVersion)}}
	case d.doc.Format < 1:
		d.problems = slices.Insert(d.problems, 0, source.Errorf(d.file.Key("format"), "a rule file starts with its version: format = %d", FormatVersion))
	}
	return d
}

func located(err error) *source.Error {
	if e, ok := err.(*source.Error); ok {
		return e
	}
	return source.Errorf(source.Pos{}, "%v", err)
}

func (l *loader) collect(doc *document, file *tomlfile.File, layer int) {
	names := file.Names()
	each := func(section string, add func(name string, at origin)) {
		for _, name := range names[section] {
			add(name, origin{file: file, key: []string{section, name}, layer: layer})
		}
	}
	each("sort", func(name string, at origin) { l.sorts.add(l, name, doc.Sorts[name], at) })
	each("attribute", func(name string, at origin) { l.attributes.add(l, name, doc.Attributes[name], at) })
	each("operator", func(name string, at origin) {
		spec := doc.Operators[name]
		if spec.Tags == nil {
			spec.Tags = doc.Tags
		}
		l.operators.add(l, name, spec, at)
	})
	each("rule", func(name string, at origin) { l.addRule(name, doc.Rules[name].spec(), at) })
	each("axiom", func(name string, at origin) { l.addRule(name, doc.Axioms[name].spec(Axiom), at) })
	each("lemma", func(name string, at origin) { l.addRule(name, doc.Lemmas[name].spec(Lemma), at) })
	each("strategy", func(head string, at origin) {
		d, problem := parseDefinition(head, doc.Strategies[head], at)
		if problem != nil {
			l.problems = append(l.problems, problem)
		}
		if d != nil {
			l.strategies.add(l, d.name, d, at)
		}
	})
}

func (l *loader) addRule(name string, spec Spec, at origin) {
	l.rules.add(l, name, newRule(name, spec, at), at)
}

func (l *loader) compile(disabled []string) {
	set := l.set
	set.language = newLanguage(set)
	l.listRules()
	for _, name := range disabled {
		if rule := set.byName[name]; rule != nil {
			rule.Disabled = true
		} else {
			l.refuse(source.Pos{}, "cannot disable %q: there is no such rule%s", name, source.Suggest(name, sortedKeys(set.byName)))
		}
	}
	l.fillTables()
	l.nameStrategies()
	l.compileAttributes()
	set.linker = &linker{set: set, known: map[string]*Strategy{}}
	if set.lazy {
		return
	}
	for _, problem := range inParallel(set.rules, set.compileRule) {
		if problem != nil {
			l.problems = append(l.problems, problem)
		}
	}
	l.linkStrategies()
}

// listRules puts the meanings first, then the rules in their files' order, but for those with `before`.
func (l *loader) listRules() {
	set := l.set
	set.byName = make(map[string]*Rule, len(l.operators.all)+len(l.rules.all))
	add := func(rule *Rule) {
		rule.index = len(set.rules)
		set.byName[rule.Name], set.rules = rule, append(set.rules, rule)
	}
	for _, d := range l.operators.all {
		if op := d.value; op.Meaning != "" {
			add(newRule(meaningTable+"."+d.name, Spec{Kind: Meaning, Doc: op.Doc, Tables: []string{meaningTable}, To: op.Meaning, When: op.When, Let: op.Let}, d.origin))
		}
	}
	for _, d := range l.rules.all {
		add(d.value)
	}
	for _, d := range l.rules.all {
		rule, before := d.value, d.value.Spec.Before
		if before == "" || before == d.name {
			continue
		}
		if set.byName[before] == nil {
			l.refuse(d.origin.inside(before, 0, "before"), "unknown rule %q%s", before, source.Suggest(before, sortedKeys(set.byName)))
			continue
		}
		set.rules = slices.DeleteFunc(set.rules, func(r *Rule) bool { return r == rule })
		set.rules = slices.Insert(set.rules, slices.Index(set.rules, set.byName[before]), rule)
	}
}

const meaningTable = "meaning"

func (l *loader) fillTables() {
	tables := l.set.tables
	tables[meaningTable] = nil
	for _, rule := range l.set.rules {
		for _, table := range rule.Spec.Tables {
			switch other := l.set.byName[table]; {
			case other != nil:
				l.refuse(rule.origin.pos("table"), "duplicate name %s: it is a table here and a rule at %s", table, other.origin.pos())
			case !isPlainName(table) || primitiveStrategies[table] != nil:
				l.refuse(rule.origin.pos("table"), "%q cannot be the name of a table", table)
			case rule.Disabled:
				tables[table] = append(tables[table], []*Rule{}...)
			default:
				tables[table] = append(tables[table], rule)
			}
		}
	}
}

func (l *loader) nameStrategies() {
	for _, d := range l.strategies.all {
		_, isTable := l.set.tables[d.name]
		switch rule := l.set.byName[d.name]; {
		case rule != nil:
			l.refuse(d.origin.pos(), "duplicate name %s: it is a strategy here and a rule at %s", d.name, rule.origin.pos())
		case isTable:
			l.refuse(d.origin.pos(), "duplicate name %s: it is both a strategy and a table", d.name)
		case primitiveStrategies[d.name] != nil:
			l.refuse(d.origin.pos(), "duplicate name %s: that strategy is built in", d.name)
		default:
			l.set.named[d.name] = d.value
			l.set.order = append(l.set.order, d.value)
		}
	}
}

func sortedKeys[T any](m map[string]T) []string { return slices.Sorted(maps.Keys(m)) }
