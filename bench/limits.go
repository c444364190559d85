package main

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
)

// refusal is an input that passes a limit, in the costliest way that we know.
type refusal struct {
	name  string
	says  string // part of the message
	files func() map[string]string
	args  []string
}

func alloyRefusal(name, says string, text func() string) refusal {
	return refusal{name, says, func() map[string]string { return map[string]string{"m.als": text()} }, []string{"m.als"}}
}

func formulaRefusal(name, says string, text func() string) refusal {
	return refusal{name, says, func() map[string]string { return map[string]string{"m.rl": text()} }, []string{"m.rl"}}
}

// ruleRefusal applies the strategy s of a rule file.
func ruleRefusal(name, says string, text func() string, flags ...string) refusal {
	files := func() map[string]string { return map[string]string{"r.toml": "format = 1\n" + text()} }
	return refusal{name, says, files, append([]string{"--rules", "r.toml", "--strategy", "s", "-e", "R ; S <= T"}, flags...)}
}

func moduleRefusal(name, says string, count int, text func(i int) string) refusal {
	return refusal{name, says, func() map[string]string {
		files := map[string]string{}
		for i := range count {
			files[fmt.Sprintf("m%d.als", i)] = text(i)
		}
		return files
	}, []string{"m0.als"}}
}

func repeated(start, part string, n int, end string) func() string {
	return func() string { return start + strings.Repeat(part, n) + end }
}

func counted(start, part string, n int, end string) func() string {
	return func() string { return start + numbered(n, part, "") + end }
}

func rule(from, to, strategy string) func() string {
	return func() string {
		return fmt.Sprintf("[rule.r]\nfrom = %q\nto = %q\n[strategy]\ns = %q", from, to, strategy)
	}
}

var refusals = []refusal{
	alloyRefusal("file size", "16 MiB", repeated("", "\n", 17<<20, "")),
	alloyRefusal("Alloy tokens, in paragraphs", "names and symbols", repeated("", "fact{}", 2_700_000, "")),
	alloyRefusal("Alloy tokens, in one block", "names and symbols", repeated("fact {", " a", 8_000_000, "}")),
	alloyRefusal("Alloy nesting, of parentheses", "levels", repeated("fact { no ", "(", 900_000, "")),
	alloyRefusal("Alloy nesting, of a union", "levels", repeated("fact { no univ", "+univ", 400_000, "}")),
	alloyRefusal("Alloy nesting, of variables", "levels", counted("fact { all x0", ",x#", 400_000, ": univ | no x0 }")),
	alloyRefusal("Alloy nesting, of signatures", "limit of", counted("", "sig S@ extends S# {}\n", 150_000, "")),
	alloyRefusal("Alloy nesting, of calls", "limit of", counted("", "pred p@ { p# }\n", 150_000, "pred p150000 {} fact { p0 }")),
	alloyRefusal("arity", "columns", counted("fact { let x0 = univ", ", x# = x@ -> x@", 40, " | no x40 }")),
	alloyRefusal("arity, at the end of a large file", "columns", repeated("sig A {r: A}"+strings.Repeat(" fact { A.r in A }", 120_000)+" fact { no A", "->A", 64, "}")),
	alloyRefusal("macro depth", "limit of 100", counted("let m0 = univ ", "let m# = m@ ", 200, "fact { no m200 }")),
	alloyRefusal("macro steps", "steps", counted("let m0[x] = x ", "let m#[x] = m@[x + x] + m@[x & x] ", 40, "fact { no m40[univ] }")),
	alloyRefusal("macro steps, in a padded file", "steps", counted(strings.Repeat(" ", 16_000_000)+"let m0[x] = x ", "let m#[x] = m@[x + x] + m@[x & x] ", 40, "fact { no m40[univ] }")),
	alloyRefusal("overloading", "limit of", counted("", "sig S# { f: S# }\n", 1000, "fact { no f"+strings.Repeat(".f", 2000)+"}")),
	moduleRefusal("module depth", "limit of 100", 200, func(i int) string { return fmt.Sprintf("open m%d", i+1) }),
	moduleRefusal("modules", "limit of 5000", 30, func(i int) string {
		if i == 29 {
			return "module m29[E]"
		}
		return fmt.Sprintf("module m%d[E] open m%d[E] as a open m%[2]d[S] as b sig S {}", i, i+1)
	}),
	formulaRefusal("formula tokens", "names and symbols", repeated("R", ";R", 8_000_000, "")),
	formulaRefusal("statements", "statements", repeated("", "true\n", 3_000_000, "")),
	formulaRefusal("formula nesting", "limit of 5000", repeated("", "(", 900_000, "")),
	formulaRefusal("formula height", "levels", repeated("R", "~", 900_000, "")),
	formulaRefusal("formula height, of definitions", "levels", counted("$0 := R\n", "$# := $@~\n", 100_000, "")),
	formulaRefusal("formula variables", "variables", counted("true", " and x# R x@", 200_000, "")),
	formulaRefusal("expansion of definitions", "term cells", counted("$0(a,b,c,d,e,f,g,h,i,j) := (a,b,c,d,e) R (f,g,h,i,j)\n",
		"$#(a,b,c,d,e,f,g,h,i,j) := $@(b,a,c,d,e,f,g,h,i,j) <=> $@(b,c,d,e,f,g,h,i,j,a)\n", 100, "")),
	ruleRefusal("TOML nesting", "limit of 32", repeated("a = ", "[", 8_000_000, "")),
	ruleRefusal("TOML entries", "limit of 500000", counted("[strategy]\n", "s# = 'id'\n", 900_000, "")),
	ruleRefusal("pattern nesting", "limit of", repeated("[rule.s]\nto = 'R'\nfrom = 'R", "~", 900_000, "'")),
	ruleRefusal("guard size", "maximum allowed", repeated("[rule.s]\nfrom = 'R~'\nto = 'R'\nwhen = 'true", " && true", 1_000_000, "'")),
	ruleRefusal("guard nesting", "maximum allowed", repeated("[rule.s]\nfrom = 'R~'\nto = 'R'\nwhen = '", "(", 8_000_000, "'")),
	ruleRefusal("guard work", "budget", repeated("[rule.s]\nfrom = 'R <= S'\nto = 'true'\nwhen = 'all(1..900, all(1..900, all(1..900, all(1..900, true))))'", "", 0, "")),
	ruleRefusal("strategy nesting", "limit of 200", repeated("[strategy]\ns = '", "(", 8_000_000, "'")),
	ruleRefusal("strategy length", "limit of", repeated("[strategy]\ns = 'id", ";id", 4_000_000, "'")),
	ruleRefusal("strategy unfolding", "limit of", repeated("[strategy]\ns = 'f(id)'\n'f(x)' = 'f(x ; x)'", "", 0, "")),
	ruleRefusal("steps", "--max-steps", rule("R <= S", "R~ <= S", "many(r)")),
	ruleRefusal("steps, traced", "--max-steps", rule("R <= S", "R~ <= S", "many(r)"), "--trace"),
	ruleRefusal("steps, as HTML", "--max-steps", rule("R <= S", "R~ <= S", "many(r)"), "--format", "html"),
	ruleRefusal("term size", "--max-size", rule("R <= S", "R"+strings.Repeat("~", 100)+" <= S", "many(r)")),
	ruleRefusal("term size, traced", "--max-size", rule("R <= S", "R"+strings.Repeat("~", 100)+" <= S", "many(r)"), "--trace"),
	ruleRefusal("depth of rewriting", "depth limit", rule("R ; S", "(R~ ; S)~", "try(r) ; all(s)")),
	ruleRefusal("depth of rewriting, traced", "depth limit", rule("R ; S", "(R~ ; S)~", "try(r) ; all(s)"), "--trace"),
}

// capped runs the rest of its arguments with at most 1 GB of data.
var capped = []string{"sh", "-c", `ulimit -d 1000000 && exec "$@"`, "sh"}

func (b *bench) limits() (err error) {
	for _, r := range refusals {
		err = errors.Join(err, b.refuse(r))
	}
	return err
}

func (b *bench) refuse(r refusal) error {
	for name, text := range r.files() {
		if _, err := b.write(name, text); err != nil {
			return err
		}
	}
	command := append([]string{b.rwx, "run"}, r.args...)
	if runtime.GOOS == "linux" {
		command = append(capped, command...)
	}
	s, err := b.measure(job{command: command, folder: b.scratch, allowed: []int{2}})
	if err == nil && (s.code != 2 || !strings.Contains(s.messages, r.says) || strings.Contains(s.messages, "goroutine ")) {
		err = fmt.Errorf("want a refusal that says %q, got %s: %.300s", r.says, describe(s), s.messages)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", r.name, err)
	}
	row("refusal: "+r.name, describe(s), "", "", "≤ 2 s, ≤ 1 GB")
	return nil
}
