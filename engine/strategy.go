package engine

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"rwx/internal/source"
	"rwx/matcher"
	"rwx/term"
)

type strategyKind uint8

const (
	identity strategyKind = iota
	failure
	rules // the first rule that applies
	sequence
	choice
	many
	allArguments
	oneArgument
	negation
	changed
	only
	named
)

type primitiveStrategy struct {
	kind  strategyKind
	arity int
}

const anyArity = -1

var primitiveStrategies = map[string]*primitiveStrategy{
	"id": {identity, 0}, "fail": {failure, 0}, ";": {sequence, anyArity}, "|": {choice, anyArity},
	"many": {many, 1}, "all": {allArguments, 1}, "one": {oneArgument, 1},
	"not": {negation, 1}, "changed": {changed, 1}, "only": {only, anyArity},
}

// Strategy is a strategy with all its names resolved and all its parameters filled in.
type Strategy struct {
	kind  strategyKind
	parts []*Strategy
	name  string   // of a definition
	tags  []string // of only
	rules []*Rule
	index func() *matcher.Index
	// The `many` of an innermost strategy knows that strategy.
	innermost  *Strategy
	normaliser func() *normaliser

	id         int
	nesting    int         // of the arguments that built it
	linking    bool        // its body is not yet complete
	stage      bool        // a definition without parameters, which traces name
	remembered bool        // it is recursive, so its results are kept
	contextual bool        // it reaches a contextual rule
	prepared   atomic.Bool // Set.prepareAhead has come by
}

// Strategy resolves a strategy: a name, or any text that could define one.
func (s *Set) Strategy(text string) (*Strategy, error) {
	s.linking.Lock()
	defer s.linking.Unlock()
	parsed, fault := parseStrategy(text)
	if fault == nil {
		fault = s.checkNames(parsed, nil)
	}
	if fault != nil {
		return nil, errors.New(fault.Message)
	}
	strategy, err := s.linker.complete(parsed)
	if err == nil {
		s.prepareAhead(strategy)
	}
	return strategy, err
}

// Reachable returns the enabled rules that a strategy can come to, through guards too.
func (s *Set) Reachable(start *Strategy) []*Rule {
	seen, found := map[*Strategy]bool{}, map[*Rule]bool{}
	var visit func(*Strategy)
	visit = func(node *Strategy) {
		if seen[node] {
			return
		}
		seen[node] = true
		for _, rule := range node.rules {
			found[rule] = true
			for _, c := range s.runnable(rule).conditions {
				for _, name := range slices.Concat(c.strategies, s.strategiesOfAttributes(c.text)) {
					if called, err := s.Strategy(name); err == nil {
						visit(called)
					}
				}
			}
		}
		for _, part := range node.parts {
			visit(part)
		}
	}
	visit(start)
	return s.allWhole(slices.DeleteFunc(slices.Clone(s.rules), func(rule *Rule) bool { return !found[rule] }))
}

func (l *loader) linkStrategies() {
	set := l.set
	for _, d := range set.order {
		if d.body == nil {
			continue
		}
		if fault := set.checkNames(d.body, d.params); fault != nil {
			l.problems = append(l.problems, d.located(fault))
		}
	}
	for _, d := range set.order {
		if len(l.problems) > 0 || len(d.params) > 0 {
			continue
		}
		if _, err := set.linker.complete(&phrase{name: d.name}); err != nil {
			l.refuse(d.origin.pos(), "strategy %s: %v", d.name, err)
		}
	}
}

func (s *Set) checkNames(p *phrase, params []string) *term.SyntaxError {
	fault := func(at *phrase, format string, args ...any) *term.SyntaxError {
		return &term.SyntaxError{Offset: at.offset, Message: fmt.Sprintf(format, args...)}
	}
	arity, known := s.arityOf(p.name, params)
	switch {
	case !known:
		all := slices.Concat(params, sortedKeys(primitiveStrategies), sortedKeys(s.named), sortedKeys(s.tables), sortedKeys(s.byName))
		return fault(p, "unknown strategy %q%s", p.name, source.Suggest(p.name, all))
	case arity != anyArity && arity != len(p.args):
		return fault(p, "%s takes %d strategies, not %d", p.name, arity, len(p.args))
	case s.byName[p.name] != nil && s.byName[p.name].kind.IsLaw() && !slices.Contains(params, p.name):
		return fault(p, "%s states a law; only a rule can rewrite", p.name)
	}
	for _, arg := range p.args {
		if p.name != "only" {
			if problem := s.checkNames(arg, params); problem != nil {
				return problem
			}
		} else if !slices.Contains(s.tags(), arg.name) {
			return fault(arg, "no operator has the tag %q%s", arg.name, source.Suggest(arg.name, s.tags()))
		}
	}
	return nil
}

func (s *Set) arityOf(name string, params []string) (int, bool) {
	_, isTable := s.tables[name]
	switch {
	case slices.Contains(params, name), isTable, s.byName[name] != nil:
		return 0, true
	case primitiveStrategies[name] != nil:
		return primitiveStrategies[name].arity, true
	case s.named[name] != nil:
		return len(s.named[name].params), true
	}
	return 0, false
}

// maxStrategies bounds the strategies that parameters and recursion can unfold to.
const maxStrategies = 50_000

// linker turns phrases into strategies. Equal strategies are one node, so recursion ties a knot and results are shared.
type linker struct {
	set     *Set
	known   map[string]*Strategy
	nodes   []*Strategy
	endless string // the definition that passed a limit
}

func (l *linker) complete(p *phrase) (*Strategy, error) {
	first := len(l.nodes)
	node := l.link(p, nil)
	if l.endless != "" {
		name := l.endless
		l.known, l.endless = map[string]*Strategy{}, ""
		return nil, fmt.Errorf("%s calls itself with ever larger arguments, past the limit of %d levels", name, maxStrategyNesting)
	}
	for spread := true; spread; {
		spread = false
		for _, n := range l.nodes[first:] {
			if !n.contextual && slices.ContainsFunc(n.parts, func(part *Strategy) bool { return part.contextual }) {
				n.contextual, spread = true, true
			}
		}
	}
	return node, nil
}

// node returns the strategy with that name and those parts, and whether it is new.
func (l *linker) node(kind strategyKind, name string, parts []*Strategy) (*Strategy, bool) {
	key, nesting := append([]byte{byte(kind)}, name...), 0
	for _, part := range parts {
		key, nesting = strconv.AppendInt(append(key, ' '), int64(part.id), 10), max(nesting, part.nesting+1)
	}
	if n := l.known[string(key)]; n != nil {
		return n, false
	}
	n := &Strategy{kind: kind, parts: parts, id: len(l.nodes), nesting: nesting}
	l.known[string(key)], l.nodes = n, append(l.nodes, n)
	return n, true
}

func (l *linker) link(p *phrase, arguments map[string]*Strategy) *Strategy {
	if argument := arguments[p.name]; argument != nil {
		return argument
	}
	if p.name == "only" {
		var tags []string
		for _, arg := range p.args {
			tags = append(tags, arg.name)
		}
		n, _ := l.node(only, strings.Join(tags, " "), nil)
		n.tags = tags
		return n
	}
	parts := make([]*Strategy, len(p.args))
	for i, arg := range p.args {
		parts[i] = l.link(arg, arguments)
	}
	switch builtIn, rule := primitiveStrategies[p.name], l.set.byName[p.name]; {
	case builtIn != nil && builtIn.kind == choice:
		return l.linkChoice(parts)
	case builtIn != nil:
		n, _ := l.node(builtIn.kind, "", parts)
		return n
	case l.set.named[p.name] != nil:
		return l.linkCall(l.set.named[p.name], parts)
	case rule != nil:
		return l.linkRules([]*Rule{rule})
	}
	return l.linkRules(l.set.tables[p.name])
}

// linkChoice joins neighbouring rules and tables, so that one look in one index serves them all.
func (l *linker) linkChoice(parts []*Strategy) *Strategy {
	var joined []*Strategy
	for _, part := range parts {
		if last := len(joined) - 1; last >= 0 && joined[last].kind == rules && part.kind == rules {
			joined[last] = l.linkRules(slices.Concat(joined[last].rules, part.rules))
		} else {
			joined = append(joined, part)
		}
	}
	if len(joined) == 1 {
		return joined[0]
	}
	n, _ := l.node(choice, "", joined)
	return n
}

func (l *linker) linkRules(members []*Rule) *Strategy {
	members = slices.DeleteFunc(slices.Clone(members), func(rule *Rule) bool { return rule.Disabled || rule.kind.IsLaw() })
	var key []byte
	for _, rule := range members {
		key = strconv.AppendInt(append(key, ' '), int64(rule.index), 10)
	}
	n, isNew := l.node(rules, string(key), nil)
	if isNew {
		n.rules, n.contextual = members, slices.ContainsFunc(members, func(rule *Rule) bool { return rule.mayUseScope() || !l.set.lazy && rule.Contextual })
		n.index = sync.OnceValue(func() *matcher.Index {
			patterns := make([]*term.Term, len(members))
			for i, rule := range members {
				patterns[i] = l.set.runnable(rule).From
			}
			return matcher.NewIndex(patterns)
		})
	}
	return n
}

func (l *linker) linkCall(d *definition, args []*Strategy) *Strategy {
	n, isNew := l.node(named, d.name, args)
	if !isNew {
		if n.linking {
			n.remembered = true
		}
		return n
	}
	if n.nesting > 2*maxStrategyNesting || len(l.known) > maxStrategies || l.endless != "" {
		l.endless = d.name
		return n
	}
	arguments := map[string]*Strategy{}
	for i, param := range d.params {
		arguments[param] = args[i]
	}
	n.name, n.stage, n.linking = d.name, len(args) == 0, true
	n.parts, n.linking = []*Strategy{l.link(d.body, arguments)}, false
	recogniseInnermost(n)
	return n
}

func hasTag(op *term.Operator, tag string) bool { return slices.Contains(op.Tags, tag) }
