// Package snapshot compares what `rwx run` prints for the inputs in a folder with the golden files beside them.
//
// The name of a golden file says how it is made: INPUT.STRATEGY.FORMAT.golden, or INPUT.STRATEGY.FORMAT.trace.golden.
package snapshot

import (
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"rwx/engine"
	"rwx/internal/input"
	"rwx/internal/lazy"
	"rwx/internal/ruleset"
	"rwx/internal/runner"
	"rwx/internal/status"
)

// Suffix ends the name of each golden file.
const Suffix = ".golden"

// Variant is a way to run an input.
type Variant struct {
	Strategy, Format string
	Trace            bool
}

// Case is one golden file, which may not exist yet.
type Case struct {
	Input string // its path
	Variant
}

// Name returns the path of the golden file, without the Suffix.
func (c Case) Name() string {
	name := c.Input + "." + c.Strategy + "." + c.Format
	if c.Trace {
		name += ".trace"
	}
	return name
}

var (
	inputName    = lazy.Regexp(`(?i)\.(als|rl)$`)
	strategyName = lazy.Regexp(`^[\pL\pN_]+$`)
	goldenName   = lazy.Regexp(`(?i)^(.*\.(?:als|rl))\.([^.]+)\.([^.]+?)(\.trace)?\.golden$`)
)

// Find returns the cases under a folder, sorted: one for each golden file, and the given variant
// for each input that has no golden file or, with forAll, for every input.
func Find(folder string, variant Variant, forAll bool) ([]Case, error) {
	if !strategyName().MatchString(variant.Strategy) {
		return nil, fmt.Errorf("the strategy %q cannot be part of a file name; give it a name in a rule file", variant.Strategy)
	}
	if info, err := os.Stat(folder); err != nil || !info.IsDir() {
		return nil, fmt.Errorf("%s: there is no such folder", folder)
	}
	var cases []Case
	var inputs []string
	stored := map[string]bool{}
	err := filepath.WalkDir(folder+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasPrefix(entry.Name(), ".") {
			return err
		}
		if parts := goldenName().FindStringSubmatch(path); parts != nil {
			cases, stored[parts[1]] = append(cases, Case{parts[1], Variant{parts[2], parts[3], parts[4] != ""}}), true
		} else if inputName().MatchString(path) {
			inputs = append(inputs, path)
		}
		return nil
	})
	for _, path := range inputs {
		if forAll || !stored[path] {
			cases = append(cases, Case{path, variant})
		}
	}
	if err == nil && len(cases) == 0 {
		err = fmt.Errorf("%s: this folder holds no .als or .rl file", folder)
	}
	slices.SortFunc(cases, func(a, b Case) int { return strings.Compare(a.Name(), b.Name()) })
	return slices.Compact(cases), err
}

// Output returns what the golden file should hold: the output, the messages, and a last line with the exit code and the size.
// It runs in the input's folder, so that the output is the same from anywhere; no other goroutine may use relative paths meanwhile.
func (c Case) Output(ctx context.Context, rules *ruleset.Rules, limits engine.Options) ([]byte, error) {
	if _, err := os.Stat(c.Input); err != nil {
		return nil, fmt.Errorf("%s: its input is gone; delete it", c.Name()+Suffix)
	}
	options := runner.Options{Format: c.Format, Limits: limits, Count: true}
	options.Strategy, options.Trace, options.Placeless = c.Strategy, c.Trace, true
	run, err := runner.New(rules, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.Name()+Suffix, err)
	}
	var out, messages bytes.Buffer
	var outcome runner.Outcome
	err = inFolder(filepath.Dir(c.Input), func() (err error) {
		outcome, err = run.Run(ctx, []input.Input{{Path: filepath.Base(c.Input)}}, &out, &messages)
		return err
	})
	if outcome.Code == status.Internal {
		return nil, &status.Panic{Cause: messages.String()}
	}
	if messages.Len() > 0 {
		out.WriteString("== messages\n" + messages.String())
	}
	fmt.Fprintf(&out, "== exit %d, operators %d\n", outcome.Code, outcome.Stats.After)
	return out.Bytes(), err
}

func inFolder(folder string, work func() error) (err error) {
	home, err := os.Getwd()
	if err != nil {
		return err
	}
	if err := os.Chdir(folder); err != nil {
		return err
	}
	defer func() {
		if back := os.Chdir(home); err == nil {
			err = back
		}
	}()
	return work()
}

var lastLine = lazy.Regexp(`== exit \d+, operators (\d+)\s*$`)

// operators returns the size that a golden file records, or 0.
func operators(golden string) int {
	parts := lastLine().FindStringSubmatch(golden[max(len(golden)-100, 0):])
	if parts == nil {
		return 0
	}
	size, _ := strconv.Atoi(parts[1])
	return size
}
