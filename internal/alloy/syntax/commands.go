package syntax

import "strconv"

func (p *parser) atCommand() bool {
	return p.at("run", "check") || p.at(kindName) && p.peek(1) == ":" && (p.peek(2) == "run" || p.peek(2) == "check")
}

// commands reads a chain `run … => check …`, which counts as one command: its last.
func (p *parser) commands() {
	command := p.command()
	for p.accept("implies") {
		earlier := command
		command = p.command()
		command.Follows = earlier
	}
	p.module.Commands = append(p.module.Commands, command)
}

func (p *parser) command() *Command {
	if !p.atCommand() {
		p.expected("run or check")
	}
	command := &Command{Pos: p.pos(), Overall: -1, Expect: -1}
	var names []Name
	if p.at(kindName) {
		names = append(names, p.name())
		p.expect(":")
	}
	keyword := p.next().kind
	command.IsCheck = keyword == "check"
	for len(names) < 2 && p.atName() && !p.atCommand() {
		names = append(names, p.name())
	}
	command.Label = keyword + "$" + strconv.Itoa(len(p.module.Commands)+1)
	if len(names) > 0 {
		command.Label = names[0].Text
	}
	if len(names) == 0 || len(names) == 1 && p.at("{") {
		command.Body = p.block()
	} else {
		command.Target = names[len(names)-1]
	}
	if p.accept("for") {
		p.scopes(command)
	}
	if p.accept("expect") {
		command.Expect = p.number()
	}
	return command
}

func (p *parser) scopes(command *Command) {
	if p.atOverallScope() {
		command.Overall = p.number()
		if !p.accept("but") {
			return
		}
	}
	command.Scopes = separated(p, ",", p.scope)
}

func (p *parser) atOverallScope() bool {
	if !p.accept(kindNumber) {
		return false
	}
	defer func() { p.index-- }()
	continuesScope := p.atName() || p.at(".", ":", "Int", "int", "seq", "String", "steps", "univ", "none")
	return !continuesScope || p.atCommand()
}

// scope reads `exactly 3 A` or a range such as `1..5:2 A`, of which it keeps the largest size written.
func (p *parser) scope() Scope {
	scope := Scope{Exact: p.accept("exactly"), Size: p.number()}
	if p.accept(".") {
		p.expect(".")
		if scope.Open = !p.at(kindNumber); !scope.Open {
			scope.Size = p.number()
		}
	}
	if p.accept(":") {
		p.number()
	}
	switch {
	case p.at("univ", "none"):
		p.failAt(p.pos(), "%s cannot have a scope", p.peek(0))
	case p.at("int", "seq") && !p.atName():
		scope.Of = Name{p.pos(), p.next().kind}
	default:
		scope.Of = p.sigName()
	}
	return scope
}
