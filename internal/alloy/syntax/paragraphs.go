package syntax

import (
	"slices"
	"strconv"
)

func (p *parser) parseModule() {
	if p.accept("module") {
		p.header()
	}
	for !p.at(kindEnd) {
		if p.at("open") || p.at("private") && p.peek(1) == "open" {
			p.open()
			continue
		}
		p.pastOpens = true
		p.paragraph()
	}
}

func (p *parser) header() {
	p.module.Name = p.name().Text
	if opener := p.pos(); p.accept("[") {
		p.module.Params = separated(p, ",", func() Param {
			exact := p.accept("exactly")
			return Param{Name: p.newName(), Exact: exact}
		})
		p.expectCloser("]", opener)
	}
}

func (p *parser) open() {
	open := Open{Pos: p.pos(), Private: p.accept("private")}
	if p.pastOpens {
		p.failAt(open.Pos, "open must come before every signature, function, fact, assertion and command")
	}
	p.expect("open")
	open.Path = p.name().Text
	if opener := p.pos(); p.accept("[") {
		if !p.at("]") {
			open.Args = separated(p, ",", p.sigName)
		}
		p.expectCloser("]", opener)
	}
	if p.accept("as") {
		open.Alias = p.newName().Text
	}
	p.module.Opens = append(p.module.Opens, open)
}

func (p *parser) paragraph() {
	keyword := p.peek(0)
	if keyword == "private" && slices.Contains([]string{"enum", "fun", "pred", "let"}, p.peek(1)) {
		keyword = p.peek(1)
	}
	switch {
	case keyword == "module":
		p.failAt(p.pos(), "the module line must come first, and only once")
	case keyword == "enum":
		p.enum()
	case keyword == "fun" || keyword == "pred":
		p.function()
	case keyword == "let":
		p.macro()
	case keyword == "fact":
		p.fact()
	case keyword == "assert":
		p.assertion()
	case p.atCommand():
		p.commands()
	case p.at("sig", "abstract", "lone", "one", "some", "private", "var"):
		p.signatures()
	default:
		p.expected("sig, fact, pred, fun, assert, check or another paragraph")
	}
}

func (p *parser) namedBlock() *Paragraph {
	paragraph := &Paragraph{Pos: p.pos()}
	p.next()
	if p.at(kindString) {
		paragraph.Name = stringValue(p.textOf(p.next()))
	} else if !p.at("{") {
		paragraph.Name = p.name().Text
	}
	paragraph.Body = p.block()
	return paragraph
}

func (p *parser) fact() {
	fact := p.namedBlock()
	if fact.Name == "" {
		fact.Name = "fact$" + strconv.Itoa(len(p.module.Facts)+1)
	}
	p.module.Facts = append(p.module.Facts, fact)
}

func (p *parser) assertion() {
	assertion := p.namedBlock()
	if assertion.Name == "" {
		p.unnamedAsserts++
		assertion.Name = "assert$" + strconv.Itoa(p.unnamedAsserts)
	}
	p.module.Asserts = append(p.module.Asserts, assertion)
}

func (p *parser) enum() {
	private := p.accept("private")
	p.expect("enum")
	name := p.newName()
	self := []Name{{name.Pos, "this/" + name.Text}}
	p.module.Sigs = append(p.module.Sigs, &Sig{Name: name, Mult: Set, Abstract: true, Enum: true, Private: private})
	opener := p.pos()
	p.expect("{")
	for _, member := range p.newNames() {
		p.module.Sigs = append(p.module.Sigs,
			&Sig{Name: member, Mult: One, Private: private, Inheritance: Extends, Parents: self})
	}
	p.expectCloser("}", opener)
	p.module.Opens = append(p.module.Opens, Open{Pos: name.Pos, Path: "util/ordering", Args: self})
}

func (p *parser) signatures() {
	shared := p.sigQualifiers()
	names := p.newNames()
	switch {
	case p.accept("extends"):
		shared.Inheritance, shared.Parents = Extends, []Name{p.sigName()}
	case p.at("in", "="):
		shared.Inheritance = Inheritance(p.next().kind)
		shared.Parents = separated(p, "+", p.sigName)
		if shared.Abstract {
			p.failAt(names[0].Pos, "a subset signature cannot be abstract")
		}
	}
	opener := p.pos()
	p.expect("{")
	shared.Fields = p.declarationsUpTo("}", opener)
	if p.at("{") {
		shared.Fact = p.block()
	}
	for _, name := range names {
		sig := shared
		sig.Name = name
		p.module.Sigs = append(p.module.Sigs, &sig)
	}
}

func (p *parser) sigQualifiers() Sig {
	sig := Sig{Mult: Set}
	flags := map[string]*bool{"abstract": &sig.Abstract, "private": &sig.Private, "var": &sig.Var}
	for ; !p.accept("sig"); p.next() {
		switch flag := flags[p.peek(0)]; {
		case flag != nil && *flag:
			p.failAt(p.pos(), "%s is written twice", p.peek(0))
		case flag != nil:
			*flag = true
		case !p.at("lone", "one", "some"):
			p.expected(`"sig"`)
		case sig.Mult != Set:
			p.failAt(p.pos(), "a signature can have only one multiplicity")
		default:
			sig.Mult = Mult(p.peek(0))
		}
	}
	return sig
}

// declarationsUpTo reads fields or parameters, where spare commas are allowed.
func (p *parser) declarationsUpTo(closer string, opener Pos) []Decl {
	var decls []Decl
	for {
		if !p.at(",", closer) {
			decls = append(decls, p.declaration())
		}
		if !p.accept(",") {
			p.expectCloser(closer, opener)
			return decls
		}
	}
}

func (p *parser) declaration() Decl {
	decl := Decl{Var: p.accept("var"), Private: p.accept("private"), Disjoint: p.accept("disj")}
	decl.Names = p.newNames()
	if decl.Defined = !decl.Var && p.accept("="); decl.Defined {
		if decl.Disjoint {
			p.failAt(decl.Names[0].Pos, "a defined field cannot be disj")
		}
		decl.Bound = p.expression()
		return decl
	}
	p.expect(":")
	decl.DisjointBound = p.peek(1) != "[" && p.accept("disj")
	decl.Bound = asBound(p.expression())
	return decl
}

// closerOfParams reads the bracket that opens a parameter list, if there is one.
func (p *parser) closerOfParams() string {
	switch {
	case p.accept("["):
		return "]"
	case p.accept("("):
		return ")"
	}
	return ""
}

func (p *parser) function() {
	function := &Func{Private: p.accept("private")}
	isPredicate := p.next().kind == "pred"
	start := p.index
	if receiver := p.sigName(); p.accept(".") {
		function.Params = []Decl{{Names: []Name{{receiver.Pos, "this"}}, Bound: identifier(receiver)}}
	} else {
		p.index = start
	}
	function.Name = p.newName()
	if opener, closer := p.pos(), p.closerOfParams(); closer != "" {
		function.Params = append(function.Params, p.declarationsUpTo(closer, opener)...)
	}
	if !isPredicate {
		p.expect(":")
		function.Result = asBound(p.expression())
	}
	function.Body = p.block()
	p.module.Funcs = append(p.module.Funcs, function)
}

func (p *parser) macro() {
	macro := &Macro{Private: p.accept("private")}
	p.expect("let")
	macro.Name = p.newName()
	if opener, closer := p.pos(), p.closerOfParams(); closer != "" {
		if !p.at(closer) {
			macro.Params = p.newNames()
		}
		p.expectCloser(closer, opener)
	}
	if p.accept("=") {
		macro.Body = p.expression()
	} else {
		macro.Body = p.block()
	}
	p.module.Macros = append(p.module.Macros, macro)
}
