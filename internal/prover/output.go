package prover

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"rwx/internal/encode"
)

const longestDetail = 160

// read finds the first status line. A proof counts only from a run that ended well: a prover that crashes or floods
// is not to be believed, and a line that was cut short may look like another.
func (p *Prover) read(output string, runErr error) Answer {
	for line := range strings.Lines(output) {
		switch line = strings.TrimRight(line, " \t\r\n"); {
		case matches(p.failed, line):
			return failure(errors.New(line))
		case matches(p.proved, line) && runErr != nil:
			return failure(fmt.Errorf("it claimed a proof, but then: %w", runErr))
		case matches(p.proved, line):
			return Answer{Status: Proved}
		case matches(p.gaveUp, line):
			return Answer{Status: GaveUp}
		}
	}
	if runErr != nil {
		return failure(runErr)
	}
	return failure(errors.New("it printed no status"))
}

func matches(pattern *regexp.Regexp, line string) bool {
	return pattern != nil && pattern.MatchString(line)
}

// trace finds the names of assumptions in the parts of the output that `used` matches.
func (p *Prover) trace(answer *Answer, theory *encode.Theory, output string) {
	if p.used == nil {
		return
	}
	named := map[string]bool{}
	for _, part := range p.used.FindAllString(output, -1) {
		for word := range strings.FieldsFuncSeq(part, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
			named[word] = true
		}
	}
	for _, axiom := range theory.Axioms {
		if named[axiom.Name] && axiom.Source != encode.NoSource {
			answer.Used = append(answer.Used, axiom.Source)
		}
	}
	answer.UsedGoal = named[encode.GoalName]
	answer.Traced = answer.UsedGoal || len(answer.Used) > 0
}

// printable makes what a prover said safe for a terminal, and short.
func printable(text string) string {
	return fmt.Sprintf("%.*s", longestDetail, strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, text))
}
