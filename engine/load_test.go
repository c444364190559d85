package engine_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"rwx/engine"
	"rwx/internal/ruleset"
)

// vocabulary lists the shipped files that declare operators and the general strategies.
var vocabulary = []string{"logic.toml", "algebra.toml", "alloy.toml", "strategies.toml"}

func load(text string, options engine.LoadOptions) (*engine.Set, error) {
	files := slices.DeleteFunc(ruleset.Embedded(), func(f engine.File) bool {
		return !slices.Contains(vocabulary, strings.TrimPrefix(f.Name, ruleset.EmbeddedPrefix))
	})
	return engine.Load(append(files, engine.File{Name: "mine.toml", Data: []byte(text), Layer: 1}), options)
}

func TestFaultyFilesAreRefusedWithPlaceAndCause(t *testing.T) {
	rule := func(lines ...string) string { return "format = 1\n[rule.r]\n" + strings.Join(lines, "\n") }
	guard := func(text string) string { return rule(`from = "R~"`, `to = "R"`, `when = "`+text+`"`) }
	for text, want := range map[string]string{
		"[rule.r]\nfrom = 'R~'\nto = 'R'":                           "mine.toml:1:1: a rule file starts with its version: format = 1",
		"format = 2\nnovel = 1":                                     "mine.toml:1:1: the format 2 is newer",
		"format = 1\n[rule.r\n":                                     "mine.toml:2:8: expected",
		"format = 1\n[rules.r]\nfrom = 'R'":                         `mine.toml:2:1: unknown key "rules"; did you mean "rule"?`,
		rule(`form = "R~"`, `to = "R"`):                             `mine.toml:3:1: unknown key "form"; did you mean "from"?`,
		rule(`from = 3`):                                            "mine.toml:3:8: rule.r.from: wrong type",
		rule(`from = "R~"`):                                         `mine.toml:2:1: rule r: the key "to" is missing`,
		rule(`from = "R~"`, `to = "R ; Q"`):                         "mine.toml:4:11: rule r: unbound variable Q",
		rule(`from = "R~"`, `to = "R <= R"`):                        "mine.toml:4:9: rule r: wrong sort",
		rule(`from = "u R v"`, `to = "R id v"`):                     "mine.toml:4:7: rule r: wrong sort: R is of sort relation",
		rule(`from = "exsts w :: p"`, `to = "p"`):                   `exsts is no operator; did you mean "exists"?`,
		rule(`from = "R~"`, `to = "R"`, "[rule.r]"):                 "mine.toml:5:",
		rule(`from = "R~"`, `to = "R"`, `let = "R"`):                `mine.toml:5:8: rule r: each item of let reads "name = expression"`,
		guard("ocurs(R, R)"):                                        `mine.toml:5:9: rule r: bad guard: unknown function ocurs; did you mean "occurs"?`,
		guard("size(S) > 1"):                                        "mine.toml:5:14: rule r: bad guard: unbound variable S",
		guard("size(R)"):                                            "bad guard: it yields a number",
		guard("size(3) > 1"):                                        "argument 1 of size must be a term, not a number",
		guard("R > 1"):                                              "bad guard: invalid operation",
		guard("now() == now()"):                                     "now is not available in rules",
		guard("R.t == nil"):                                         "a term has no fields",
		guard("$env == nil"):                                        "unbound variable $env",
		guard("is('convrse', R)"):                                   `unknown operator "convrse"; did you mean "converse"?`,
		"format = 1\n[strategy]\ns = 'many(onse(id))'":              `mine.toml:3:11: strategy s: unknown strategy "onse"`,
		"format = 1\n[strategy]\ns = 'try(id, id)'":                 "try takes 1 strategies, not 2",
		"format = 1\n[strategy]\ns = 'id ;'":                        "mine.toml:3:10: strategy s: expected the name",
		"format = 1\n[strategy]\ns = 'f(id)'\n'f(x)' = 'f(all(x))'": "calls itself with ever larger arguments",
		rule(`from = "R~"`, `to = "R"`, "[strategy]", "r = 'id'"):   "mine.toml:6:1: duplicate name r",
		"format = 1\n[operator.o]\ntype = 'R: relaton -> relation'": `mine.toml:3:9: unknown sort "relaton"; did you mean "relation"?`,
		"format = 1\n[operator.o]\ntype = 'R: relation -> relation'\nnotation.text = 'R~'": "is that of converse already",
		"format = 1\n[operator.o]\ntype = 'R: relation -> relation'\nlaws = 'associative'": "takes two terms of its own sort",
	} {
		if _, err := load(text, engine.LoadOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\n got: %v\nwant: %s", text, err, want)
		}
	}
}

func TestAllFaultsAreReportedAtOnce(t *testing.T) {
	_, err := load("format = 1\n[rule.a]\nfrom = 'R~'\nto = 'S'\n[rule.b]\nfrom = 'R ;'\nto = 'R'\n[strategy]\ns = 'c'", engine.LoadOptions{})
	if err == nil || strings.Count(err.Error(), "mine.toml:") != 3 {
		t.Errorf("got %v", err)
	}
}

func TestLayersOrderAndDisabling(t *testing.T) {
	file := func(layer int, rules ...string) engine.File {
		text := "format = 1\n"
		for _, rule := range rules {
			name, rest, _ := strings.Cut(rule, " ")
			text += "[rule." + name + "]\ntable = 't'\nfrom = 'x'\nto = 'x'\n" + rest + "\n"
		}
		return engine.File{Name: "f.toml", Data: []byte(text), Layer: layer}
	}
	set, err := engine.Load([]engine.File{file(0, "a", "b", "c"), file(1, "a doc = 'mine'", "d before = 'b'")}, engine.LoadOptions{Disable: []string{"c"}})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, rule := range set.Table("t") {
		got = append(got, rule.Name+rule.Spec.Doc)
	}
	if want := []string{"amine", "d", "b"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if _, err := engine.Load([]engine.File{file(0, "a"), file(0, "a")}, engine.LoadOptions{}); err == nil || !strings.Contains(err.Error(), "duplicate name a") {
		t.Errorf("got %v", err)
	}
}

func FuzzLoad(f *testing.F) {
	f.Add("exists w, ws... :: u R w and ps...", "(and ps...)[w := u]", "!occurs(w, R) && len(ws) < 2", "many(once(r) | fail) ; only(rl)")
	f.Add("R ; S", "S ; R", "ordered(S, R)", "innermost(r)")
	f.Fuzz(func(t *testing.T, from, to, when, strategy string) {
		quote := func(text string) string { return "'''" + text + "'''\n" }
		set, err := load("format = 1\n[rule.r]\nfrom = "+quote(from)+"to = "+quote(to)+"when = "+quote(when)+"[strategy]\ns = "+quote(strategy), engine.LoadOptions{})
		if err != nil {
			return
		}
		got, err := rewrite(t, set, "s", "exists k :: a (f ; g ; f~) k and not k g (a, b)", engine.Options{MaxSteps: 200, MaxSize: 5000})
		if (got == "") == (err == nil) {
			t.Errorf("got %q, %v", got, err)
		}
	})
}

func TestFaultlessLoadingGivesTheSameRules(t *testing.T) {
	whole, err := engine.Load(ruleset.Embedded(), engine.LoadOptions{Foreign: ruleset.Foreign})
	if err != nil {
		t.Fatal(err)
	}
	lazy := ruleset.Default()
	// Rules that have run were decoded without their prose at first.
	if _, err := rewrite(t, lazy, "translate", "exists k :: a f k and k g b", engine.Options{}); err != nil {
		t.Fatal(err)
	}
	names := func(rules []*engine.Rule) (all []string) {
		for _, rule := range rules {
			all = append(all, rule.Name)
		}
		return all
	}
	if !slices.Equal(names(lazy.Rules()), names(whole.Rules())) || !reflect.DeepEqual(lazy.Definitions(), whole.Definitions()) {
		t.Fatal("the rules or strategies differ")
	}
	for _, rule := range whole.Rules() {
		if other := lazy.Rule(rule.Name); !reflect.DeepEqual(rule.Spec, other.Spec) || rule.Place() != other.Place() {
			t.Errorf("got %+v, want %+v", other.Spec, rule.Spec)
		}
		for _, table := range rule.Spec.Tables {
			if !slices.Equal(names(lazy.Table(table)), names(whole.Table(table))) {
				t.Errorf("the table %s differs", table)
			}
		}
	}
}

func TestFaultlessLoadingReadsEveryFormOfString(t *testing.T) {
	for _, lines := range []string{
		`to = 'R \/ R'`,
		`to = "R \\/ R"`,
		`to = 'R \/ R' # it's 'plain'`,
		`"to"='R \/ R'`,
		"to = '''\nR \\/ R'''",
		"doc = '''\nto = 'R'\n'''\nto = 'R \\/ R'",
		"to = 'R \\/ S'\nlet = 'S = R'",
		"to = 'R \\/ S'\nlet = ['S = R']",
	} {
		set, err := load("format = 1\n[rule.double]\nfrom = 'R~'\n"+lines+"\n", engine.LoadOptions{Faultless: true})
		if err != nil {
			t.Fatal(err)
		}
		if got, err := rewrite(t, set, "double", "r~", engine.Options{}); got != `r \/ r` {
			t.Errorf("%s: got %q, %v", lines, got, err)
		}
	}
}
