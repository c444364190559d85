package term

import (
	"slices"
	"strconv"
	"strings"
)

// syntax is a parsed term whose names are not yet resolved.
type syntax struct {
	token
	op      *Operator
	args    []*syntax
	defined *Definition
	height  int
}

func (n *syntax) sort() Sort {
	switch {
	case n.op == Repeat || n.op == Substitution:
		return n.args[0].sort()
	case n.op != nil:
		return n.op.Result
	case n.defined != nil:
		return n.defined.Body.Sort()
	case n.kind == numberToken:
		return NumberSort
	case n.kind == textToken:
		return TextSort
	}
	return AnySort
}

// parser is a precedence parser that tries in turn the operators that open alike.
// Its methods return nil on failure, and it reports the failure that got furthest.
type parser struct {
	*Reader
	grammar *Signature
	pattern bool
	tokens  []token
	at      int
	depth   int
	tried   map[attempt]outcome
	spare   []syntax

	failedAt int
	expected []string
	problem  *SyntaxError
	passed   *SyntaxError // a limit, which no other reading can mend
}

type attempt struct {
	at   int
	want Sort
}

type outcome struct {
	node *syntax
	at   int
}

func (p *parser) peek() token { return p.tokens[p.at] }

func (p *parser) accept(word string) bool {
	if !p.peek().is(word) {
		return false
	}
	p.at++
	return true
}

func (p *parser) expect(word string) bool {
	if p.accept(word) {
		return true
	}
	if p.at >= p.failedAt {
		p.miss(strconv.Quote(word))
	}
	return false
}

// furthest reports whether no failure lies beyond the current token, and forgets the earlier ones.
func (p *parser) furthest() bool {
	if p.at > p.failedAt {
		p.failedAt, p.expected, p.problem = p.at, p.expected[:0], nil
	}
	return p.at == p.failedAt
}

func (p *parser) miss(expected string) {
	if p.furthest() && !slices.Contains(p.expected, expected) {
		p.expected = append(p.expected, expected)
	}
}

func (p *parser) refuse(problem *SyntaxError) *syntax {
	if p.furthest() && p.problem == nil {
		p.problem = problem
	}
	return nil
}

func (p *parser) failure() *SyntaxError {
	if p.problem != nil {
		return p.problem
	}
	found := p.tokens[p.failedAt]
	return errorAt(found.offset, "expected %s, found %s", strings.Join(p.expected, " or "), found)
}

// whole reads all the remaining tokens as one term.
func (p *parser) whole(want Sort) (*syntax, *SyntaxError) {
	node := p.operand(want, 0)
	if p.passed != nil {
		return nil, p.passed
	}
	if node != nil && p.peek().kind == endToken {
		return node, nil
	}
	if node != nil {
		p.miss("an operator or the end")
	}
	return nil, p.failure()
}

// operand reads a term of exactly the wanted sort.
func (p *parser) operand(want Sort, least int) *syntax {
	node := p.expression(want, least)
	if node != nil && !want.Accepts(node.sort()) {
		return p.refuse(errorAt(node.offset, "wrong sort: this is of sort %s, where sort %s is expected", node.sort(), want))
	}
	return node
}

// expression reads a term of the wanted sort, or one that could open such a term.
func (p *parser) expression(want Sort, least int) *syntax {
	if p.depth++; p.depth > maxNesting {
		return p.refuse(errorAt(p.peek().offset, "the nesting passes the limit of %d", maxNesting))
	}
	left := p.primary(want)
	for left != nil && p.passed == nil {
		longer := p.extend(left, want, least)
		if longer == nil {
			break
		}
		left = longer
	}
	p.depth--
	return left
}

// extend reads an infix or postfix operator after its first operand. It consumes nothing if there is none.
func (p *parser) extend(left *syntax, want Sort, least int) *syntax {
	start, next := p.at, p.peek()
	if p.pattern && p.accept("...") {
		return p.measured(p.node(syntax{token: left.token, op: Repeat, args: []*syntax{left}}))
	}
	if p.pattern && p.accept("[") {
		if node := p.substitution(left); node != nil {
			return node
		}
		p.at = start
	}
	var candidates []*Operator
	if next.kind == wordToken {
		candidates = p.grammar.infix[next.text]
	}
	if len(candidates) == 0 {
		candidates = p.grammar.infix[""]
	}
	for _, op := range candidates {
		if !p.canExtend(op, left, want, least) {
			continue
		}
		if node := p.notation(op, left); node != nil {
			return node
		}
		p.at = start
	}
	return nil
}

func (p *parser) canExtend(op *Operator, left *syntax, want Sort, least int) bool {
	f := &op.forms[TextStyle]
	first, second := op.Params[f.grammar[0].param].Sort, f.grammar[1]
	switch {
	case f.precedence < least:
		return false
	case second.isSlot():
		return p.grammar.opens(want, op.Result) && first.Accepts(left.sort()) && p.canOpen(op.Params[second.param].Sort)
	case !first.Accepts(left.sort()):
		p.refuse(errorAt(left.offset, "wrong sort: this is of sort %s, but %q takes sort %s", left.sort(), second.word, first))
		return false
	case !p.grammar.opens(want, op.Result):
		p.refuse(errorAt(p.peek().offset, "wrong sort: %q yields sort %s, where sort %s is expected", second.word, op.Result, want))
		return false
	}
	return true
}

// canOpen reports whether the next token can be the first of a term of the wanted sort.
func (p *parser) canOpen(want Sort) bool {
	next := p.peek()
	if next.kind != wordToken || next.is("(") {
		return next.kind != endToken
	}
	return slices.ContainsFunc(p.grammar.prefix[next.text], func(op *Operator) bool { return p.grammar.opens(want, op.Result) })
}

func (p *parser) primary(want Sort) *syntax {
	next := p.peek()
	switch {
	case next.kind == nameToken, next.kind == numberToken, next.kind == textToken:
		p.at++
		return p.node(syntax{token: next})
	case next.kind == definedToken:
		return p.definedTerm()
	case next.is("-") && p.tokens[p.at+1].kind == numberToken && p.tokens[p.at+1].offset == next.end:
		next.kind, next.value = numberToken, -p.tokens[p.at+1].value
		p.at += 2
		return p.node(syntax{token: next})
	}
	key := attempt{p.at, want}
	result, known := p.tried[key]
	if !known {
		result = outcome{p.compound(want), p.at}
		p.tried[key] = result
	}
	p.at = result.at
	return result.node
}

// compound reads a term that opens with a word.
func (p *parser) compound(want Sort) *syntax {
	start, next := p.at, p.peek()
	if p.accept("(") {
		if node := p.parenthesised(want); node != nil && node.op != Repeat && p.expect(")") {
			return node
		}
	}
	p.at = start
	for _, op := range p.grammar.prefix[next.text] {
		if !p.grammar.opens(want, op.Result) {
			continue
		}
		if node := p.notation(op, nil); node != nil {
			return node
		}
		p.at = start
	}
	if others := p.grammar.prefix[next.text]; len(others) > 0 {
		return p.refuse(errorAt(next.offset, "wrong sort: %s opens a term of sort %s, where sort %s is expected", next, others[0].Result, want))
	}
	if want == AnySort {
		p.miss("a term")
	} else {
		p.miss("a term of sort " + string(want))
	}
	return nil
}

// parenthesised reads a grouped term or, in a pattern, a fold such as (and ps...).
func (p *parser) parenthesised(want Sort) *syntax {
	next := p.peek()
	if p.pattern && next.kind == wordToken && len(p.grammar.prefix[next.text]) == 0 {
		for _, op := range p.grammar.infix[next.text] {
			if op.Associative {
				p.at++
				items := p.operand(op.Result, atomic)
				if items == nil {
					return nil
				}
				return p.measured(p.node(syntax{token: next, op: op, args: []*syntax{items}}))
			}
		}
	}
	return p.expression(want, 0)
}

// notation reads the rest of an operator's notation; left is its first operand, if it opens with one.
func (p *parser) notation(op *Operator, left *syntax) *syntax {
	grammar := op.forms[TextStyle].grammar
	node := p.node(syntax{token: p.peek(), op: op, args: make([]*syntax, len(op.Params))})
	if left != nil {
		node.token, node.args[grammar[0].param], grammar = left.token, left, grammar[1:]
	}
	for i, part := range grammar {
		switch {
		case !part.isSlot():
			if !p.expect(part.word) {
				return nil
			}
			continue
		case op.Params[part.param].List:
			empty := i+1 < len(grammar) && p.peek().is(grammar[i+1].word) && !op.Nested
			node.args[part.param] = p.list(op.Params[part.param].Sort, op.Binder && part.param == 0, empty)
		default:
			node.args[part.param] = p.operand(op.Params[part.param].Sort, part.reads)
		}
		if node.args[part.param] == nil {
			return nil
		}
	}
	if op.Variadic() && !op.Associative {
		node.args = node.args[0].args
	}
	return p.measured(node)
}

func (p *parser) list(want Sort, variables, empty bool) *syntax {
	list := p.node(syntax{token: p.peek(), op: List})
	for more := !empty; more; more = p.accept(",") {
		var item *syntax
		switch {
		case !variables:
			item = p.operand(want, 0)
		case p.peek().kind == nameToken:
			item = p.expression(want, atomic)
		default:
			p.miss("a variable")
		}
		if item == nil {
			return nil
		}
		list.args = append(list.args, item)
	}
	return p.measured(list)
}

func (p *parser) substitution(body *syntax) *syntax {
	variables := p.list(AnySort, true, false)
	if variables == nil || !p.expect(":=") {
		return nil
	}
	values := p.list(AnySort, false, false)
	if values == nil || !p.expect("]") {
		return nil
	}
	return p.measured(p.node(syntax{token: body.token, op: Substitution, args: []*syntax{body, variables, values}}))
}

func (p *parser) definedTerm() *syntax {
	node := p.node(syntax{token: p.peek(), defined: p.definitions[p.peek().text]})
	if node.defined == nil {
		return p.refuse(errorAt(node.offset, "%s is not defined above", node.text))
	}
	p.at++
	node.height = p.heights[node.defined]
	for i := range node.defined.Params {
		if i == 0 && !p.expect("(") || i > 0 && !p.expect(",") {
			return nil
		}
		if p.peek().kind != nameToken {
			p.miss("a variable")
			return nil
		}
		node.args = append(node.args, p.primary(AnySort))
	}
	if len(node.args) > 0 && !p.expect(")") {
		return nil
	}
	return node
}
