package syntax

import "strings"

// joins reads a chain of dots and boxes.
func (p *parser) joins() *Expr {
	left := p.chainHead()
	for !p.afterBinder() {
		switch pos := p.pos(); {
		case p.accept("."):
			left = p.dotted(left, pos)
		case p.accept("["):
			left = p.boxed(left, pos)
		default:
			return left
		}
	}
	return left
}

func (p *parser) chainHead() *Expr {
	pos := p.pos()
	op := p.builtin()
	if op == "" {
		return p.unary()
	}
	opener := p.pos()
	p.expect("[")
	if op != SumOf {
		return p.boxed(p.node(op, pos), opener)
	}
	sum := p.node(SumOf, pos, p.expression())
	p.expectCloser("]", opener)
	return sum
}

// builtin reads a keyword that is called like a function.
func (p *parser) builtin() Op {
	switch {
	case p.accept("disj"):
		return Disjoint
	case !p.atBinder() && (p.accept("int") || p.accept("sum")):
		return SumOf
	case p.slashedKeyword() == TotalOrder:
		p.index += 3
		return TotalOrder
	}
	return ""
}

func (p *parser) dotted(left *Expr, pos Pos) *Expr {
	if op := p.builtin(); op != "" {
		return p.node(op, pos, left)
	}
	return p.node(Join, pos, left, p.unary())
}

func (p *parser) boxed(target *Expr, opener Pos) *Expr {
	var args []*Expr
	if !p.at("]") {
		args = separated(p, ",", p.expression)
	}
	p.expectCloser("]", opener)
	if target.Op == Disjoint || target.Op == TotalOrder {
		return p.node(target.Op, target.Pos, append(target.Args, args...)...)
	}
	for _, arg := range args {
		target = p.node(Join, target.Start, arg, target)
	}
	return target
}

// unary reads *r' as (*r)'. That differs from *(r') where univ varies.
func (p *parser) unary() *Expr {
	e := p.unprimed()
	for pos := p.pos(); !p.afterBinder() && p.accept("'"); pos = p.pos() {
		e = p.node(Prime, pos, e)
	}
	return e
}

func (p *parser) unprimed() *Expr {
	p.descend()
	defer p.ascend()
	if p.atBinder() {
		return p.binder()
	} else if !p.at("~", "^", "*") {
		return p.primary()
	}
	pos, op := p.pos(), Op(p.next().kind)
	e := p.node(op, pos, p.unprimed())
	if last := len(p.primedUses) - 1; last >= 0 && p.primedUses[last] == e.Args[0] && p.peek(-1) == "'" {
		p.primedUses[last] = e
	}
	return e
}

func (p *parser) primary() *Expr {
	pos := p.pos()
	switch op := p.slashedKeyword(); {
	case op == IntMin || op == IntMax || op == IntNext:
		p.index += 3
		return p.node(op, pos)
	case p.at(kindNumber):
		return &Expr{Op: Number, Pos: pos, Start: pos, Value: p.number()}
	case p.peek(1) == kindNumber && p.accept("-"):
		return &Expr{Op: Number, Pos: pos, Start: pos, Value: -p.number()}
	case p.at(kindString):
		return &Expr{Op: String, Pos: pos, Start: pos, Text: stringValue(p.textOf(p.next()))}
	case p.accept("@"):
		return p.use(Name{pos, "@" + p.name().Text})
	case p.atName():
		return p.use(p.name())
	case p.at("this", "iden", "univ", "none", "Int", "String"):
		return identifier(Name{pos, p.next().kind})
	case p.accept("("):
		inner := p.expression()
		p.expectCloser(")", pos)
		return inner
	case p.at("{") && p.declarationAhead(1):
		return p.comprehension()
	case !p.at("{"):
		p.expected("an expression")
	}
	return p.block()
}

func identifier(name Name) *Expr {
	return &Expr{Op: Ident, Pos: name.Pos, Start: name.Pos, Text: name.Text}
}

func (p *parser) use(name Name) *Expr {
	e := identifier(name)
	if strings.Contains(name.Text, "$") && p.module.FirstMetaName.File == nil {
		p.module.FirstMetaName = name.Pos
	}
	if e.height = strings.Count(name.Text, "'"); e.height > 0 {
		p.limitDepth(e.height, name.Pos)
		p.primedUses = append(p.primedUses, e)
	}
	return e
}

func (p *parser) block() *Expr {
	opener := p.pos()
	p.expect("{")
	var formulas []*Expr
	for !p.at("}", kindEnd, "sig", "fact", "assert", "check", "run") {
		formulas = append(formulas, p.expression())
	}
	p.expectCloser("}", opener)
	if len(formulas) == 1 {
		return p.node(Braces, opener, formulas...)
	}
	return p.node(And, opener, formulas...)
}

// declarationAhead tells whether names and a colon start so many tokens ahead.
func (p *parser) declarationAhead(ahead int) bool {
	for _, keyword := range []string{"var", "private", "disj"} {
		if p.peek(ahead) == keyword {
			ahead++
		}
	}
	for p.peek(ahead) == kindName {
		ahead += 1 + p.primesAhead(ahead+1)
		if p.peek(ahead) != "," {
			return p.peek(ahead) == ":"
		}
		ahead++
	}
	return false
}

// atBinder tells `some x: A | …` from `some x`. In `f: some A, g: B` the colon before decides.
func (p *parser) atBinder() bool {
	switch p.peek(0) {
	case "let", "all":
		return true
	case "no", "some", "lone", "one", "sum":
		return p.peek(-1) != ":" && p.peek(-1) != "disj" && p.declarationAhead(1)
	}
	return false
}

func (p *parser) binder() *Expr {
	p.descend()
	defer p.ascend()
	pos, keyword := p.pos(), p.next().kind
	op, declaration := Op(keyword+" …"), p.declaration
	if keyword == "let" {
		op, declaration = Let, p.letBinding
	}
	decls := separated(p, ",", declaration)
	binder := p.binding(op, pos, decls, p.body())
	p.binderEnd = p.index
	return binder
}

func (p *parser) letBinding() Decl {
	name := p.newName()
	p.expect("=")
	return Decl{Names: []Name{name}, Bound: p.expression()}
}

func (p *parser) body() *Expr {
	if p.accept("|") {
		return p.operand(levelOr)
	}
	if !p.at("{") {
		p.expected(`"|" or "{" before the body`)
	}
	return p.block()
}

func (p *parser) comprehension() *Expr {
	opener := p.pos()
	p.expect("{")
	decls := separated(p, ",", p.declaration)
	body := p.node(And, opener)
	if !p.at("}") {
		body = p.body()
	}
	if pos := p.pos(); p.accept(";") {
		body = p.node(And, pos, body, p.node(After, pos, p.expression()))
	}
	p.expectCloser("}", opener)
	return p.binding(Comprehension, opener, decls, body)
}

// binding counts each variable as a level, since it becomes a binder of its own.
func (p *parser) binding(op Op, pos Pos, decls []Decl, body *Expr) *Expr {
	e := p.node(op, pos, body)
	e.Decls = decls
	for _, decl := range decls {
		e.height = max(e.height, decl.Bound.height) + len(decl.Names)
	}
	p.limitDepth(e.height, pos)
	return e
}
