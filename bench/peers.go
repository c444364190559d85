package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rwx/internal/status"
)

// undecided lists the exit codes of a run that did its work, but could not translate or prove everything.
var undecided = []int{int(status.Refuted), int(status.Undecided)}

func (b *bench) startUp() error {
	source, err := b.write("empty.go", "package main\n\nfunc main() {}\n")
	if err != nil {
		return err
	}
	empty, err := b.build("empty", source)
	if err != nil {
		return err
	}
	own, peer, err := b.compare(101, job{command: []string{b.rwx, "run", "--strategy", "id", "-e", "R <= R"}, folder: b.scratch}, job{command: []string{empty}})
	if err == nil {
		row("Start-up", own.String(), "an empty Go program: "+peer.String(), ratio(own.time, peer.time), "≤ 10×")
	}
	return err
}

// files lists the files of a corpus table, once each. There are none if the table is absent.
func (b *bench) files(table string) ([]string, error) {
	text, err := os.ReadFile(filepath.Join(b.corpus, table))
	if os.IsNotExist(err) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	reader := csv.NewReader(strings.NewReader(string(text)))
	reader.Comma, reader.LazyQuotes = '\t', true
	records, err := reader.ReadAll()
	if err != nil || len(records) == 0 {
		return nil, err
	}
	var files []string
	for _, record := range records[1:] {
		files = append(files, filepath.Join(b.corpus, record[0]))
	}
	return slices.Compact(files), nil
}

// againstCRS leaves out the files on which CRS fails or prints nothing.
func (b *bench) againstCRS() error {
	const name = "Translation, median of models.tsv"
	files, err := b.files("models.tsv")
	if err != nil || len(files) == 0 || b.crs == "" {
		skip(name, "needs -corpus and -crs")
		return err
	}
	var own, peer []sample
	for _, file := range files {
		theirs, err := b.measure(job{command: append(strings.Fields(b.crs), file)})
		if err != nil || theirs.output == "" {
			continue
		}
		ours, err := b.measure(job{command: []string{b.rwx, "run", "--strategy", "translate", file}, folder: b.scratch, allowed: undecided})
		if err != nil {
			return err
		}
		own, peer = append(own, ours), append(peer, theirs)
	}
	if len(own) == 0 {
		return fmt.Errorf("%s translated no file", b.crs)
	}
	row(fmt.Sprintf("%s (%d of %d files)", name, len(own), len(files)), median(own).String(), "CRS: "+median(peer).String(),
		ratio(median(peer).time, median(own).time)+" faster", "≥ 20× faster")
	return nil
}

func (b *bench) againstAnalyzer() error {
	const name = "Proving students.tsv"
	files, err := b.files("students.tsv")
	if err != nil || len(files) == 0 || b.analyzer == "" {
		skip(name, "needs -corpus and -analyzer")
		return err
	}
	prove := func(files []string) (sample, error) {
		return b.measure(job{command: append([]string{b.rwx, "prove", "--format", "json"}, files...), allowed: undecided})
	}
	own, err := prove(files)
	if err != nil {
		return err
	}
	decided, err := decidedFiles(own.output, files)
	if err == nil && len(decided) < len(files) {
		own, err = prove(decided)
	}
	if err != nil {
		return err
	}
	peer, err := b.measure(job{command: append(strings.Fields(b.analyzer), decided...)})
	if err == nil {
		row(fmt.Sprintf("%s (%d of %d files decided)", name, len(decided), len(files)), own.String(), "the Analyzer at scope 5: "+peer.String(),
			ratio(own.time, peer.time), "≤ 1×")
	}
	return err
}

// decidedFiles returns the files whose checks are all proved or refuted in the output of `rwx prove --format json`.
func decidedFiles(output string, files []string) ([]string, error) {
	open := map[string]bool{}
	for line := range strings.Lines(output) {
		var check struct{ File, Verdict string }
		if err := json.Unmarshal([]byte(line), &check); err != nil {
			return nil, err
		}
		open[check.File] = open[check.File] || check.Verdict != "proved" && check.Verdict != "refuted"
	}
	return slices.DeleteFunc(slices.Clone(files), func(file string) bool { return open[file] }), nil
}
