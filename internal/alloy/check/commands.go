package check

import (
	"rwx/internal/alloy/syntax"
	"rwx/internal/source"
)

func (c *checker) checkCommands() {
	for _, written := range c.modules[0].file.Commands {
		for earlier := written.Follows; earlier != nil; earlier = earlier.Follows {
			c.command(earlier)
		}
		c.program.Commands = append(c.program.Commands, c.command(written))
	}
}

func (c *checker) command(written *syntax.Command) *Command {
	root, command := c.modules[0], &Command{Command: written}
	switch {
	case written.Body != nil:
		body := c.paragraph(root, &syntax.Paragraph{Pos: written.Pos, Name: written.Label, Body: written.Body})
		if written.IsCheck {
			command.Assert = body
		}
	case written.IsCheck:
		if entry := c.target("assertion", written.Target, func(entry *member) bool { return entry.assert != nil }); entry != nil {
			command.Assert = entry.assert
		}
	default:
		entry := c.target("predicate", written.Target, func(entry *member) bool { return len(root.seenFuncs(entry)) > 0 })
		if entry != nil && len(root.seenFuncs(entry)) > 1 {
			c.report(written.Target.Pos.Errorf("%q is overloaded, so it cannot be run", written.Target.Text))
		}
	}
	c.checkScopes(command)
	return command
}

// target finds what a command names, preferring the root module's own.
func (c *checker) target(kind string, name syntax.Name, wanted func(*member) bool) *member {
	root := c.modules[0]
	switch found := root.lookup(name.Text, wanted); {
	case len(found) == 1 || len(found) > 1 && found[0].module == root:
		return found[0]
	case len(found) > 1:
		c.report(name.Pos.Errorf("the %s %q is ambiguous: both %s and %s declare it", kind, name.Text, found[0].module.path, found[1].module.path))
	default:
		c.report(name.Pos.Errorf("unknown %s %q%s", kind, name.Text, source.Suggest(name.Text, root.knownNames(wanted))))
	}
	return nil
}

func (c *checker) checkScopes(command *Command) {
	command.Scoped = map[*Sig]syntax.Scope{}
	for _, scope := range command.Scopes {
		if name := scope.Of.Text; name == "int" || name == "seq" || name == "steps" {
			continue
		}
		if sig, err := c.modules[0].findSig(scope.Of); err != nil {
			c.report(err)
		} else if !sig.Builtin {
			command.Scoped[sig] = scope
		}
	}
}
