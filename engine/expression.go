package engine

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/builtin"
	"github.com/expr-lang/expr/checker"
	"github.com/expr-lang/expr/compiler"
	"github.com/expr-lang/expr/conf"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"

	"rwx/internal/source"
	"rwx/term"
)

// pureBuiltins are the functions of expr-lang that a rule may call: they are deterministic and reach nothing outside.
var pureBuiltins = []string{"abs", "all", "any", "concat", "count", "filter", "findIndex", "hasPrefix", "hasSuffix", "int", "len",
	"map", "max", "min", "none", "one", "reverse", "sortBy", "string", "sum", "take"}

// language compiles guards, computed values and attributes. It rewrites each use of a variable or a primitive
// to a call that receives the activation, so that expr-lang checks types with no untyped environment.
type language struct {
	set       *Set
	config    *conf.Config
	functions map[string]primitive
	configs   sync.Pool // copies of config, since checking an expression writes to one
}

// expression is compiled expr-lang.
type expression struct {
	run        func(*activation) any  // panics if it fails
	holds      func(*activation) bool // if set, does the same for a test that cannot fail
	result     valueType
	usesScope  bool
	strategies []string // those that it calls
}

// input is a variable that an expression can read.
type input struct {
	index int
	kind  valueType
}

func newLanguage(set *Set) *language {
	l := &language{set: set, config: conf.CreateNew(), functions: map[string]primitive{}}
	for name, p := range primitives {
		l.define(name, p)
	}
	for kind, read := range inputReaders {
		l.define(readerName(kind), read)
	}
	return l
}

func readerName(kind valueType) string { return "$" + kind.String() }

func (l *language) define(name string, p primitive) {
	l.functions[name] = p
	l.config.Functions[name] = &builtin.Function{
		Name: name,
		Func: func(args ...any) (any, error) { return p.call(args[0].(*activation), args[1:]), nil },
		Validate: func(args []reflect.Type) (reflect.Type, error) {
			return p.result.goType(), p.check(name, args[1:])
		},
	}
}

func (l *language) compile(text string, inputs map[string]input, faultless bool) (*expression, *term.SyntaxError) {
	config, reused := l.configs.Get().(*conf.Config)
	if !reused {
		config = new(*l.config)
	}
	defer l.configs.Put(config)
	tree, err := parser.ParseWithConfig(text, config)
	if err != nil {
		return nil, expressionFault(text, err)
	}
	p := &patcher{language: l, inputs: inputs, faultless: faultless}
	if p.walk(&tree.Node); p.problem != nil {
		return nil, expressionFault(text, p.problem)
	}
	result, err := checker.Check(tree, config)
	if err != nil {
		return nil, expressionFault(text, err)
	}
	compiled := &expression{l.direct(tree.Node), comparison(tree.Node), typeOf(result), p.usesScope, p.strategies}
	if compiled.run == nil {
		program, err := compiler.Compile(tree, config)
		if err != nil {
			return nil, expressionFault(text, err)
		}
		compiled.run = func(a *activation) any { return a.interpret(program) }
	}
	return compiled, nil
}

func expressionFault(text string, err error) *term.SyntaxError {
	fault, ok := errors.AsType[*file.Error](err)
	if !ok {
		return &term.SyntaxError{Message: err.Error()}
	}
	characters := []rune(text)
	offset := len(string(characters[:min(fault.From, len(characters))]))
	char, _ := utf8.DecodeRuneInString(text[offset:])
	return &term.SyntaxError{Offset: offset, Message: plainTypeNames.Replace(fault.Message) + source.Pasted(char)}
}

// patcher resolves the names in an expression.
type patcher struct {
	*language
	inputs     map[string]input
	callees    map[ast.Node]bool
	faultless  bool // names need no check
	usesScope  bool
	strategies []string
	problem    *file.Error
}

type visitor func(*ast.Node)

func (v visitor) Visit(node *ast.Node) { v(node) }

func (p *patcher) walk(root *ast.Node) {
	p.callees = map[ast.Node]bool{}
	ast.Walk(root, visitor(func(node *ast.Node) {
		if call, ok := (*node).(*ast.CallNode); ok {
			p.callees[call.Callee] = true
		}
	}))
	ast.Walk(root, visitor(p.patch))
}

func (p *patcher) refuse(node ast.Node, format string, args ...any) {
	if p.problem == nil {
		p.problem = &file.Error{Location: node.Location(), Message: fmt.Sprintf(format, args...)}
	}
}

func activationNode() ast.Node { return &ast.IdentifierNode{Value: "$env"} }

func (p *patcher) patch(node *ast.Node) {
	switch n := (*node).(type) {
	case *ast.IdentifierNode:
		if p.callees[n] {
			return
		}
		in, known := p.inputs[n.Value]
		if !known {
			p.refuse(n, "unbound variable %s%s", n.Value, source.Suggest(n.Value, sortedKeys(p.inputs)))
		}
		ast.Patch(node, &ast.CallNode{
			Callee:    &ast.IdentifierNode{Value: readerName(in.kind)},
			Arguments: []ast.Node{activationNode(), &ast.IntegerNode{Value: in.index}},
		})
	case *ast.CallNode:
		p.patchCall(n)
	case *ast.BuiltinNode:
		if !slices.Contains(pureBuiltins, n.Name) {
			p.refuse(n, "%s is not available in rules", n.Name)
		}
	case *ast.MemberNode:
		if _, field := n.Property.(*ast.StringNode); field {
			p.refuse(n, "a term has no fields; use functions such as args(t) and name(t)")
		}
	case *ast.VariableDeclaratorNode:
		p.refuse(n, "use the rule's `let` key to name a value")
	}
}

func (p *patcher) patchCall(call *ast.CallNode) {
	callee, named := call.Callee.(*ast.IdentifierNode)
	if !named {
		p.refuse(call, "only a function can be called")
		return
	}
	name := callee.Value
	if primitives[name].call == nil && p.set.attributes[name] == nil {
		known := slices.Concat(sortedKeys(primitives), sortedKeys(p.set.attributes), pureBuiltins)
		p.refuse(callee, "unknown function %s%s", name, source.Suggest(name, known))
	}
	p.usesScope = p.usesScope || name == "scope"
	if names := primitives[name].names; names != nil && len(call.Arguments) > 0 {
		literal, ok := call.Arguments[0].(*ast.StringNode)
		if !ok {
			p.refuse(call, "%s takes a name in quotes first", name)
		} else {
			p.checkName(literal, names)
		}
	}
	call.Arguments = slices.Insert(call.Arguments, 0, activationNode())
}

func (p *patcher) checkName(literal *ast.StringNode, names *nameKind) {
	if names == &strategyName {
		p.strategies = append(p.strategies, literal.Value)
	}
	if p.faultless {
		return
	}
	if known := names.all(p.set); !slices.Contains(known, literal.Value) {
		p.refuse(literal, "unknown %s %q%s", names.what, literal.Value, source.Suggest(literal.Value, known))
	}
}
