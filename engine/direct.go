package engine

import (
	"github.com/expr-lang/expr/ast"
)

// direct compiles the common forms of a checked expression to closures, which are several times faster
// than expr-lang's machine. It returns nil if the expression has any other form.
func (l *language) direct(node ast.Node) func(*activation) any {
	if test := comparison(node); test != nil {
		return func(a *activation) any { return test(a) }
	}
	if number := arithmetic(node); number != nil {
		return func(a *activation) any { return number(a) }
	}
	switch n := node.(type) {
	case *ast.BoolNode:
		return constant(n.Value)
	case *ast.StringNode:
		return constant(n.Value)
	case *ast.CallNode:
		return l.directCall(n)
	case *ast.BuiltinNode:
		return l.directBuiltin(n)
	case *ast.PointerNode:
		return directPointer(n)
	case *ast.MemberNode:
		return l.directItem(n)
	case *ast.SliceNode:
		return l.directSlice(n)
	case *ast.UnaryNode:
		if operand := l.typed(n.Node, boolValue); operand != nil {
			return func(a *activation) any { return operand(a) == false }
		}
	case *ast.BinaryNode:
		return l.directBinary(n)
	}
	return nil
}

func constant(value any) func(*activation) any { return func(*activation) any { return value } }

// typed is direct for an expression that has the given type.
func (l *language) typed(node ast.Node, kind valueType) func(*activation) any {
	if typeOf(node.Type()) != kind {
		return nil
	}
	return l.direct(node)
}

func (l *language) directCall(n *ast.CallNode) func(*activation) any {
	if index, isInput := inputIndex(n, termValue); isInput {
		return func(a *activation) any { return opaque{a.term(index)} }
	}
	call, args := l.functions[n.Callee.(*ast.IdentifierNode).Value].call, l.directAll(n.Arguments[1:]...)
	if args == nil {
		return nil
	}
	return func(a *activation) any {
		base := len(a.stack)
		for _, arg := range args {
			value := arg(a)
			a.stack = append(a.stack, value)
		}
		values := a.stack[base:]
		a.stack = a.stack[:base]
		return call(a, values)
	}
}

func (l *language) directBinary(n *ast.BinaryNode) func(*activation) any {
	kind := typeOf(n.Left.Type())
	left, right := l.typed(n.Left, kind), l.typed(n.Right, kind)
	if left == nil || right == nil {
		return nil
	}
	test, operation := comparisons[n.Operator], operations[n.Operator]
	switch {
	case kind == boolValue && (n.Operator == "&&" || n.Operator == "and"):
		return func(a *activation) any { return left(a) == true && right(a) == true }
	case kind == boolValue && (n.Operator == "||" || n.Operator == "or"):
		return func(a *activation) any { return left(a) == true || right(a) == true }
	case kind == intValue && test != nil:
		return func(a *activation) any { return test(left(a).(int), right(a).(int)) }
	case kind == intValue && operation != nil:
		return func(a *activation) any { return operation(left(a).(int), right(a).(int)) }
	}
	return nil
}

var comparisons = map[string]func(x, y int) bool{
	"==": func(x, y int) bool { return x == y }, "!=": func(x, y int) bool { return x != y },
	"<": func(x, y int) bool { return x < y }, "<=": func(x, y int) bool { return x <= y },
	">": func(x, y int) bool { return x > y }, ">=": func(x, y int) bool { return x >= y },
}

var operations = map[string]func(x, y int) int{
	"+": func(x, y int) int { return x + y }, "-": func(x, y int) int { return x - y }, "*": func(x, y int) int { return x * y },
}

// comparison compiles a comparison of two numbers that arithmetic can compile, or returns nil.
func comparison(node ast.Node) func(*activation) bool {
	if n, ok := node.(*ast.BinaryNode); ok {
		return onNumbers(comparisons[n.Operator], n)
	}
	return nil
}

// arithmetic compiles a number that needs no call of a primitive, and so no boxing, or returns nil.
func arithmetic(node ast.Node) func(*activation) int {
	switch n := node.(type) {
	case *ast.IntegerNode:
		return func(*activation) int { return n.Value }
	case *ast.BinaryNode:
		return onNumbers(operations[n.Operator], n)
	case *ast.BuiltinNode:
		if n.Name != "len" {
			return nil
		}
		if index, isInput := inputIndex(n.Arguments[0], listValue); isInput {
			return func(a *activation) int { return len(a.list(index)) }
		}
	}
	if index, isInput := inputIndex(node, intValue); isInput {
		return func(a *activation) int { return a.term(index).Value() }
	}
	return nil
}

func onNumbers[T any](operation func(x, y int) T, n *ast.BinaryNode) func(*activation) T {
	if operation == nil {
		return nil
	}
	left, right := arithmetic(n.Left), arithmetic(n.Right)
	if left == nil || right == nil {
		return nil
	}
	return func(a *activation) T { return operation(left(a), right(a)) }
}

// inputIndex recognises the call that stands for a variable of the given type.
func inputIndex(node ast.Node, kind valueType) (int, bool) {
	call, ok := node.(*ast.CallNode)
	if !ok || call.Callee.(*ast.IdentifierNode).Value != readerName(kind) {
		return 0, false
	}
	return call.Arguments[1].(*ast.IntegerNode).Value, true
}
