package syntax

import (
	"slices"
	"strconv"
	"strings"

	"rwx/internal/source"
)

// MaxDepth is how deep expressions may nest. Each operand of a chain such as a + b + c is one level.
const MaxDepth = 10000

type parser struct {
	file    *source.File
	tokens  []token
	index   int
	problem string // what is wrong with the illegal token
	module  *Module

	depth          int
	binderEnd      int             // the index of the token after the latest quantifier or let
	declaredPrimed map[string]bool // names such as u' that the file declares
	primedUses     []*Expr         // each with the ~, ^ and * before it
	pastOpens      bool
	unnamedAsserts int
}

// failure carries the first syntax error out of the recursive descent.
type failure struct{ err *source.Error }

// Parse parses an Alloy or Markdown file. It stops at the first error.
func Parse(file *source.File) (module *Module, err error) {
	text, err := alloyText(file)
	if err != nil {
		return nil, err
	}
	scanner := lexer{text: text}
	p := &parser{file: file, tokens: scanner.tokens(), module: &Module{File: file}, declaredPrimed: map[string]bool{}}
	p.problem = scanner.problem
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case failure:
			module, err = nil, cause.err
		default:
			panic(cause)
		}
	}()
	p.parseModule()
	p.readPrimedNames()
	return p.module, nil
}

func (p *parser) tokenAt(ahead int) token { return p.tokens[min(p.index+ahead, len(p.tokens)-1)] }
func (p *parser) peek(ahead int) string   { return p.tokenAt(ahead).kind }
func (p *parser) at(kinds ...string) bool { return slices.Contains(kinds, p.peek(0)) }
func (p *parser) pos() Pos                { return Pos{p.file, p.tokenAt(0).start} }
func (p *parser) textOf(t token) string   { return p.file.Text[t.start:t.end] }

func (p *parser) next() token {
	p.index++
	return p.tokenAt(-1)
}

func (p *parser) accept(kind string) bool {
	if !p.at(kind) {
		return false
	}
	p.index++
	return true
}

func (p *parser) expect(kind string) {
	if !p.accept(kind) {
		p.expected(strconv.Quote(kind))
	}
}

// expectCloser reads the bracket that matches the one at opener.
func (p *parser) expectCloser(kind string, opener Pos) {
	if !p.accept(kind) {
		p.expected(strconv.Quote(kind) + " to close the bracket on line " + strconv.Itoa(opener.Source().Line))
	}
}

func (p *parser) failAt(pos Pos, format string, args ...any) {
	panic(failure{pos.Errorf(format, args...)})
}

func (p *parser) expected(what string) {
	found := p.tokenAt(0)
	switch {
	case found.kind == kindIllegal:
		p.failAt(p.pos(), "%s", p.problem)
	case found.kind == kindEnd:
		p.failAt(p.pos(), "expected %s, found the end of the file", what)
	case isKeyword(p.textOf(found)):
		p.failAt(p.pos(), "expected %s, found the keyword %q", what, p.textOf(found))
	}
	p.failAt(p.pos(), "expected %s, found %q", what, p.textOf(found))
}

func (p *parser) number() int {
	if !p.at(kindNumber) {
		p.expected("a number")
	}
	value, _ := numberValue(p.textOf(p.next())) // the lexer has checked it
	return value
}

func (p *parser) atName() bool {
	return p.at(kindName) || p.at("this", "seq") && p.peek(1) == "/"
}

// qualifiedName reads a name such as a, this/a or m/n/a, without any primes.
func (p *parser) qualifiedName() Name {
	if !p.atName() {
		p.expected("a name")
	}
	pos, parts := p.pos(), []string{p.textOf(p.next())}
	for p.accept("/") {
		if isSeqInt := parts[0] == "seq" && p.at("Int"); !p.at(kindName) && !isSeqInt {
			p.expected("a name")
		}
		parts = append(parts, p.textOf(p.next()))
	}
	return Name{pos, strings.Join(parts, "/")}
}

// primesAhead counts the primes that touch the token before the one that is so far ahead.
func (p *parser) primesAhead(ahead int) int {
	count := 0
	for p.peek(ahead+count) == "'" && p.tokenAt(ahead+count).start == p.tokenAt(ahead+count-1).end {
		count++
	}
	return count
}

// name reads a name where no operator can stand, so that its primes are part of it.
func (p *parser) name() Name {
	name := p.qualifiedName()
	primes := p.primesAhead(0)
	p.index += primes
	name.Text += strings.Repeat("'", primes)
	return name
}

// newName reads a name that is being declared.
func (p *parser) newName() Name {
	name := p.name()
	if at := strings.IndexAny(name.Text, "/$"); at >= 0 {
		p.failAt(name.Pos, "a declared name cannot contain %q", name.Text[at:at+1])
	}
	if strings.HasSuffix(name.Text, "'") {
		p.declaredPrimed[name.Text] = true
	}
	return name
}

func (p *parser) newNames() []Name { return separated(p, ",", p.newName) }

func (p *parser) sigName() Name {
	if p.at("univ", "none", "Int", "String", "steps") {
		return Name{p.pos(), p.next().kind}
	}
	return p.name()
}

func separated[T any](p *parser, separator string, item func() T) []T {
	items := []T{item()}
	for p.accept(separator) {
		items = append(items, item())
	}
	return items
}

// readPrimedNames settles each x' once the whole file is known: it is a name if the file
// declares it, as before Alloy 6, and otherwise the next value of x.
func (p *parser) readPrimedNames() {
	for _, use := range p.primedUses {
		name, primes := use, 0
		for name.Op != Ident {
			name = name.Args[0]
		}
		for ; strings.HasSuffix(name.Text, "'") && !p.declaredPrimed[strings.TrimPrefix(name.Text, "@")]; primes++ {
			name.Text = strings.TrimSuffix(name.Text, "'")
		}
		for range primes {
			operand := *use
			*use = Expr{Op: Prime, Pos: use.Pos, Start: use.Start, Args: []*Expr{&operand}}
		}
	}
}
