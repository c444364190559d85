// Command bench measures rwx against its peers and against itself, and prints a Markdown table.
// docs/benchmarks.md says what each row measures.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// bench is one run of the benchmarks.
type bench struct {
	maude, crs, analyzer string // commands
	corpus               string
	cpu                  bool
	scratch              string // a folder that goes at the end
	rwx                  string
}

type group struct {
	name string
	run  func(*bench) error
}

var groups = []group{
	{"maude", (*bench).againstMaude},
	{"startup", (*bench).startUp},
	{"crs", (*bench).againstCRS},
	{"analyzer", (*bench).againstAnalyzer},
	{"growth", (*bench).growth},
	{"blowup", (*bench).blowUp},
	{"idle", (*bench).idleRules},
	{"limits", (*bench).limits},
}

func main() {
	log.SetFlags(0)
	b := &bench{}
	flag.StringVar(&b.maude, "maude", "maude", "the Maude `program`")
	flag.StringVar(&b.crs, "crs", "", "a `command` that translates, with CRS, the file that is added to it")
	flag.StringVar(&b.analyzer, "analyzer", "", "a `command` that checks, at scope 5 in one JVM, the files that are added to it")
	flag.StringVar(&b.corpus, "corpus", "../shared/corpus", "the `folder` of models.tsv and students.tsv")
	flag.BoolVar(&b.cpu, "cpu", false, "compare processor time, which a busy machine disturbs less than wall time")
	system := flag.String("reduce", "", "only normalise the terms on standard input in this `system`")
	flag.Parse()
	work := func() error { return b.run(flag.Args()) }
	if *system != "" {
		work = func() error { return reduce(*system, os.Stdin, os.Stdout) }
	}
	if err := work(); err != nil {
		log.Fatal(err)
	}
}

func (b *bench) run(names []string) (err error) {
	for _, name := range names {
		if !slices.ContainsFunc(groups, func(g group) bool { return g.name == name }) {
			return fmt.Errorf("unknown group %q; docs/benchmarks.md lists them", name)
		}
	}
	if b.corpus, err = filepath.Abs(b.corpus); err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp("", "rwx-bench"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	if b.rwx, err = b.build("rwx", "rwx/cmd/rwx"); err != nil {
		return err
	}
	fmt.Println("| benchmark | measured | against | ratio | target |\n|---|---|---|---|---|")
	for _, g := range groups {
		if len(names) == 0 || slices.Contains(names, g.name) {
			err = errors.Join(err, g.run(b))
		}
	}
	return err
}

func (b *bench) build(name, source string) (string, error) {
	program := filepath.Join(b.scratch, name+".exe")
	command := exec.Command("go", "build", "-o", program, source)
	command.Env, command.Stderr = append(os.Environ(), "CGO_ENABLED=0"), os.Stderr
	return program, command.Run()
}

func (b *bench) write(name, content string) (string, error) {
	path := filepath.Join(b.scratch, name)
	return path, os.WriteFile(path, []byte(content), 0o600)
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

func skip(name, reason string) { row(name, "skipped: "+reason, "", "", "") }

func ratio[T ~int64](a, b T) string { return fmt.Sprintf("%.2f×", float64(a)/float64(b)) }
