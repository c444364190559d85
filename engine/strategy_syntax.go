package engine

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"rwx/internal/source"
	"rwx/term"
)

// maxStrategyNesting bounds the depth of a strategy's text, and of the arguments that recursion builds.
const maxStrategyNesting = 200

// phrase is a parsed strategy: a name with arguments, or the operator ";" or "|" with its operands.
type phrase struct {
	name   string
	args   []*phrase
	offset int
}

// definition is a named strategy.
type definition struct {
	name   string
	params []string
	text   string
	body   *phrase // nil if the text is faulty
	origin origin
}

func parseDefinition(head, text string, at origin) (*definition, *source.Error) {
	parsed, fault := parseStrategy(head)
	if fault != nil || !isPlainName(parsed.name) {
		return nil, source.Errorf(at.pos(), `a strategy is named like normalize or "twice(s)", not %q`, head)
	}
	d := &definition{name: parsed.name, text: text, origin: at}
	for _, param := range parsed.args {
		if len(param.args) > 0 || slices.Contains(d.params, param.name) {
			return nil, source.Errorf(at.pos(), "the parameters of %s must be different names", d.name)
		}
		d.params = append(d.params, param.name)
	}
	if d.body, fault = parseStrategy(text); fault != nil {
		return d, d.located(fault)
	}
	return d, nil
}

func (d *definition) located(fault *term.SyntaxError) *source.Error {
	return source.Errorf(d.origin.inside(d.text, fault.Offset), "strategy %s: %s", d.name, fault.Message)
}

type strategyParser struct {
	text  string
	at    int
	fault *term.SyntaxError
}

func parseStrategy(text string) (*phrase, *term.SyntaxError) {
	p := &strategyParser{text: text}
	parsed := p.choice(0)
	if p.skipSpace(); p.at < len(text) {
		p.refuse(`expected ";", "|" or the end`)
	}
	if p.fault != nil {
		return nil, p.fault
	}
	return parsed, nil
}

func (p *strategyParser) refuse(format string, args ...any) {
	if p.fault == nil {
		char, _ := utf8.DecodeRuneInString(p.text[p.at:])
		p.fault = &term.SyntaxError{Offset: p.at, Message: fmt.Sprintf(format, args...) + source.Pasted(char)}
	}
}

func (p *strategyParser) skipSpace() {
	p.at = len(p.text) - len(strings.TrimLeftFunc(p.text[p.at:], unicode.IsSpace))
}

func (p *strategyParser) accept(token string) bool {
	p.skipSpace()
	if p.fault != nil || !strings.HasPrefix(p.text[p.at:], token) {
		return false
	}
	p.at += len(token)
	return true
}

func (p *strategyParser) choice(depth int) *phrase {
	return p.chain("|", func() *phrase { return p.chain(";", func() *phrase { return p.call(depth) }) })
}

func (p *strategyParser) chain(operator string, operand func() *phrase) *phrase {
	operands := []*phrase{operand()}
	for p.accept(operator) {
		if operands = append(operands, operand()); len(operands) > maxStrategies {
			p.refuse("this has more parts than the limit of %d", maxStrategies)
		}
	}
	if len(operands) == 1 {
		return operands[0]
	}
	return &phrase{name: operator, args: operands}
}

func (p *strategyParser) call(depth int) *phrase {
	if depth > maxStrategyNesting {
		p.refuse("the nesting passes the limit of %d", maxStrategyNesting)
	}
	if p.accept("(") {
		defer p.closeParenthesis()
		return p.choice(depth + 1)
	}
	parsed := &phrase{name: leadingWord(p.text[p.at:], ".*"), offset: p.at}
	if parsed.name == "" {
		p.refuse("expected the name of a rule, table or strategy")
	}
	p.at += len(parsed.name)
	if p.accept("(") {
		for more := true; more; more = p.accept(",") {
			parsed.args = append(parsed.args, p.choice(depth+1))
		}
		p.closeParenthesis()
	}
	return parsed
}

func (p *strategyParser) closeParenthesis() {
	if !p.accept(")") {
		p.refuse(`expected ")"`)
	}
}
