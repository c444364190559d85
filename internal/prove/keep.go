package prove

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"rwx/internal/finder"
	"rwx/internal/input"
	"rwx/internal/instancexml"
	"rwx/internal/lazy"
	"rwx/internal/model"
	"rwx/internal/prover"
	"rwx/internal/safefile"
)

// longestKeptFailure bounds the output that is kept of a prover that found no proof.
const longestKeptFailure = 1 << 20

var (
	unsafeInPath = lazy.Regexp(`[^\pL\pN_-]+`)
	plainWord    = lazy.Regexp(`^[\w./=:,+-]+$`)
	// keptFile matches the names that keep writes, so that it can clear the evidence of an earlier run and nothing else.
	keptFile = lazy.Regexp(`^((problem|proof|output)-\d+\.(p|in|smt2|txt)|counterexample\.(txt|xml)|result\.json|replay\.sh)$`)
)

// keeper writes the evidence of each check to a folder of its own.
type keeper struct {
	root      string
	protected []string
	taken     map[string]bool // in lower case, which some file systems do not tell from upper
}

func newKeeper(s *Session, inputs []input.Input) *keeper {
	return &keeper{s.Keep, append(input.Paths(inputs), s.Rules.Paths...), map[string]bool{}}
}

// folder picks the folder of a check, or "" if nothing is kept. One goroutine calls it, in the order of the checks.
func (k *keeper) folder(file string, check model.Check) string {
	if k.root == "" {
		return ""
	}
	name := pathPart(check.Label)
	if check.Index != model.NoIndex {
		name = strconv.Itoa(check.Index) + "-" + name
	}
	wanted := filepath.Join(k.root, pathPart(strings.TrimSuffix(filepath.Base(file), filepath.Ext(file))), name)
	folder := wanted
	for n := 2; k.taken[strings.ToLower(folder)]; n++ {
		folder = wanted + "." + strconv.Itoa(n)
	}
	k.taken[strings.ToLower(folder)] = true
	return folder
}

func pathPart(text string) string {
	return fmt.Sprintf("%.60s", unsafeInPath().ReplaceAllString(text, "_"))
}

type document struct{ name, text string }

// keep writes what a contest found. After a conflict there is no result, and the evidence of both sides is kept.
func (k *keeper) keep(folder string, c *contest, result *Result) error {
	f := c.snapshot()
	exchanges := f.proofs
	if contradiction := c.contradiction.Load(); contradiction != nil && f.proved {
		exchanges = append(exchanges, *contradiction)
	} else if !f.proved && f.counterexample == nil {
		exchanges = append(exchanges, f.failures...)
	} else if !f.proved {
		exchanges = nil
	}
	documents := exchangeDocuments(exchanges)
	if f.counterexample != nil {
		documents = append(documents, document{"counterexample.txt", strings.TrimRight(f.counterexample.String(), "\n") + "\n"})
		if text, err := c.instanceXML(f.counterexample); err == nil && text != nil {
			documents = append(documents, document{"counterexample.xml", string(text)})
		} else if err != nil && result != nil {
			result.Warnings = append(result.Warnings, "the counterexample is not kept as XML: "+err.Error())
		}
	}
	if result != nil {
		text, err := json.MarshalIndent(result, "", "  ")
		if err != nil {
			return err
		}
		documents = append(documents, document{"result.json", string(text) + "\n"})
	}
	return k.write(folder, documents)
}

// instanceXML returns nil for bare formulas, of which the Analyzer knows nothing.
func (c *contest) instanceXML(found *finder.Counterexample) ([]byte, error) {
	if len(c.model.Declarations) == 0 || found.Instance == nil {
		return nil, nil
	}
	path, err := filepath.Abs(c.model.File)
	if err != nil {
		return nil, err
	}
	return instancexml.Marshal(c.model, c.check, found, path)
}

func exchangeDocuments(exchanges []exchange) []document {
	if len(exchanges) == 0 {
		return nil
	}
	var documents []document
	script := "#!/bin/sh\n# Asks each prover again what rwx asked it.\ncd \"$(dirname \"$0\")\" || exit\n"
	for i, x := range exchanges {
		problem, output := fmt.Sprintf("problem-%d%s", i+1, x.prover.Input.Extension()), "output"
		if x.answer.Status == prover.Proved {
			output = "proof"
		}
		documents = append(documents, document{problem, x.answer.Input}, document{fmt.Sprintf("%s-%d.txt", output, i+1), x.answer.Output})
		script += fmt.Sprintf("\n# attempt %s, %s: %s\n%s\n", pathPart(x.attempt.Name), x.prover, x.answer.Status, replay(x.answer.Command, problem))
	}
	return append(documents, document{"replay.sh", script})
}

func replay(command []string, problem string) string {
	if len(command) == 0 {
		return "# It ran inside rwx. Any prover that reads " + problem + " can confirm it."
	}
	words := make([]string, len(command))
	for i, word := range command {
		if words[i] = strings.ReplaceAll(word, prover.FilePlaceholder, problem); !plainWord().MatchString(words[i]) {
			words[i] = "'" + strings.ReplaceAll(words[i], "'", `'\''`) + "'"
		}
	}
	if !prover.TakesFile(command) {
		words = append(words, "<", problem)
	}
	return strings.Join(words, " ")
}

func (k *keeper) write(folder string, documents []document) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	earlier, err := os.ReadDir(folder)
	if err != nil {
		return err
	}
	for _, file := range earlier {
		if path := filepath.Join(folder, file.Name()); keptFile().MatchString(file.Name()) && safefile.Check(path, k.protected...) == nil {
			if err := os.Remove(path); err != nil {
				return err
			}
		}
	}
	for _, d := range documents {
		if err := safefile.Write(filepath.Join(folder, d.name), []byte(d.text), k.protected...); err != nil {
			return err
		}
	}
	return nil
}
