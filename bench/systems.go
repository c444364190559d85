package main

import (
	"context"
	"embed"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"rwx/engine"
	"rwx/internal/ruleset"
	"rwx/term"
)

//go:embed systems
var systemFiles embed.FS

// system is a rewriting system that systems/ has in both notations.
type system struct {
	name, title string
	size        int
	inputs      func(size int) []string // terms that both programs can read
}

var systems = []system{
	{"peano", "Peano arithmetic", 280, peanoInputs},
	{"sorting", "Sorting with guards", 900, sortingInputs},
	{"ring", "Boolean ring, modulo AC", 2200, ringInputs},
}

func peanoInputs(size int) []string {
	return []string{fmt.Sprintf("count(total(unary(%d), unary(%d)), 0)", 2*size, size)}
}

func sortingInputs(size int) []string {
	random, lists := rand.New(rand.NewPCG(1, 1)), make([]string, 20)
	for i := range lists {
		items := lines(size, func(int) string { return fmt.Sprintf("cons(%d,", random.IntN(1_000_000)) }, " ")
		lists[i] = "sorted(" + items + " nil" + strings.Repeat(")", size+1)
	}
	return lists
}

// ringInputs gives each formula its own variables, so that no result serves two of them.
func ringInputs(size int) []string {
	const variables, clauses = 8, 8
	random, formulas := rand.New(rand.NewPCG(1, 1)), make([]string, size)
	for i := range formulas {
		literal := func() string {
			return fmt.Sprintf([]string{"v(%d)", "neg(v(%d))"}[random.IntN(2)], i*variables+random.IntN(variables))
		}
		formulas[i] = "tt"
		for range clauses {
			formulas[i] = fmt.Sprintf("neg(either(neg(%s), %s * %s * %s))", formulas[i], literal(), literal(), literal())
		}
	}
	return formulas
}

func (b *bench) againstMaude() error {
	if _, err := exec.LookPath(b.maude); err != nil {
		skip("The engine against Maude", "no "+b.maude)
		return nil
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	for _, s := range systems {
		inputs := s.inputs(s.size)
		own, peer, err := b.compare(3, job{command: []string{self, "-reduce", s.name}, input: strings.Join(inputs, "\n")}, b.maudeJob(s, inputs))
		if err != nil {
			return err
		}
		if got := results(own.output); len(got) != len(inputs) || !slices.Equal(got, results(peer.output)) {
			return fmt.Errorf("%s: the results differ from Maude's", s.title)
		}
		row(s.title, fmt.Sprintf("%s, %d steps", own, steps(own.output)), fmt.Sprintf("Maude: %s, %d steps", peer, steps(peer.output)),
			ratio(own.time, peer.time), "≤ 3×, one < 1×")
	}
	return nil
}

func (b *bench) maudeJob(s system, inputs []string) job {
	module, err := systemFiles.ReadFile("systems/" + s.name + ".maude")
	if err != nil {
		panic(err)
	}
	script := string(module) + "set show command off .\nreduce " + strings.Join(inputs, " .\nreduce ") + " .\nquit\n"
	return job{command: []string{b.maude, "-no-banner", "-no-wrap", "-batch", "-no-tecla"}, input: script}
}

// reduce normalises each line of its input, and reports in Maude's form.
func reduce(name string, in io.Reader, out io.Writer) error {
	// As in cmd/rwx, this keeps the collector from running while the heap is small.
	defer runtime.KeepAlive(make([]byte, 24<<20))
	set, normalise, err := loadSystem(name)
	if err != nil {
		return err
	}
	text, err := io.ReadAll(in)
	if err != nil {
		return err
	}
	for line := range strings.Lines(string(text)) {
		store := term.NewStore(set.Signature())
		input, err := store.Read(line, term.AnySort)
		if err != nil {
			return err
		}
		run := set.NewRun(store, engine.Options{MaxSteps: math.MaxInt, MaxSize: math.MaxInt})
		result, err := run.Apply(context.Background(), normalise, input)
		if err != nil {
			return err
		}
		firings := 0
		for _, count := range run.Counts() {
			firings += count.Firings
		}
		fmt.Fprintf(out, "rewrites: %d\nresult %s: %s\n", firings, result.Sort(), (&term.Printer{}).Print(result))
	}
	return nil
}

func loadSystem(name string) (*engine.Set, *engine.Strategy, error) {
	data, err := systemFiles.ReadFile("systems/" + name + ".toml")
	if err != nil {
		return nil, nil, err
	}
	files := slices.DeleteFunc(ruleset.Embedded(), func(f engine.File) bool { return f.Name != "rules/strategies.toml" })
	set, err := engine.Load(append(files, engine.File{Name: name + ".toml", Data: data}), engine.LoadOptions{})
	if err != nil {
		return nil, nil, err
	}
	normalise, err := set.Strategy("normalise")
	return set, normalise, err
}

var (
	resultLine = regexp.MustCompile(`result \w+: (.*)`)
	stepsLine  = regexp.MustCompile(`rewrites: (\d+)`)
)

// results returns the normal forms in an output, with sums and products sorted.
func results(output string) []string {
	var found []string
	for _, match := range resultLine.FindAllStringSubmatch(output, -1) {
		summands := strings.Split(strings.ReplaceAll(match[1], " ", ""), "+")
		for i, summand := range summands {
			summands[i] = strings.Join(slices.Sorted(strings.SplitSeq(summand, "*")), "*")
		}
		slices.Sort(summands)
		found = append(found, strings.Join(summands, "+"))
	}
	return found
}

func steps(output string) int {
	total := 0
	for _, match := range stepsLine.FindAllStringSubmatch(output, -1) {
		n, _ := strconv.Atoi(match[1])
		total += n
	}
	return total
}
