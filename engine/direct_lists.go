package engine

import (
	"math"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/vm/runtime"
)

// loop is where `#` and `#index` stand in a list.
type loop struct {
	item  any
	index int
}

// directAll is direct for each node, or nil if any has another form.
func (l *language) directAll(nodes ...ast.Node) []func(*activation) any {
	compiled := make([]func(*activation) any, len(nodes))
	for i, node := range nodes {
		if compiled[i] = l.direct(node); compiled[i] == nil {
			return nil
		}
	}
	return compiled
}

func directPointer(n *ast.PointerNode) func(*activation) any {
	switch n.Name {
	case "":
		return func(a *activation) any { return a.loop.item }
	case "index":
		return func(a *activation) any { return a.loop.index }
	}
	return nil
}

func (l *language) directItem(n *ast.MemberNode) func(*activation) any {
	list, index := l.typed(n.Node, listValue), l.typed(n.Property, intValue)
	if list == nil || index == nil {
		return nil
	}
	return func(a *activation) any { return runtime.Fetch(list(a), index(a)) }
}

func (l *language) directSlice(n *ast.SliceNode) func(*activation) any {
	list, from, to := l.typed(n.Node, listValue), constant(0), constant(math.MaxInt)
	if n.From != nil {
		from = l.typed(n.From, intValue)
	}
	if n.To != nil {
		to = l.typed(n.To, intValue)
	}
	if list == nil || from == nil || to == nil {
		return nil
	}
	return func(a *activation) any { return runtime.Slice(list(a), from(a), to(a)) }
}

func (l *language) directBuiltin(n *ast.BuiltinNode) func(*activation) any {
	list := l.typed(n.Arguments[0], listValue)
	if list == nil {
		return nil
	} else if n.Name == "len" {
		return func(a *activation) any { return runtime.Len(list(a)) }
	}
	// A loop in a loop is left to the machine, which bounds what it builds.
	isLoop := func(node ast.Node) bool { _, is := node.(*ast.PredicateNode); return is }
	predicate, loops := n.Arguments[len(n.Arguments)-1].(*ast.PredicateNode)
	if !loops || ast.Find(predicate.Node, isLoop) != nil {
		return nil
	}
	body := l.direct(predicate.Node)
	if body == nil || n.Name != "map" && typeOf(predicate.Node.Type()) != boolValue {
		return nil
	}
	switch n.Name {
	case "all", "any", "none":
		sought, ifFound := n.Name != "all", n.Name == "any"
		return func(a *activation) any {
			return a.someItem(list(a), func() bool { return body(a) == sought }) == ifFound
		}
	case "filter", "map":
		return gathering(list, body, n.Name == "map")
	}
	return nil
}

func gathering(list, body func(*activation) any, maps bool) func(*activation) any {
	return func(a *activation) any {
		items := list(a)
		results := make([]any, 0, runtime.Len(items))
		a.someItem(items, func() bool {
			if value := body(a); maps {
				results = append(results, value)
			} else if value == true {
				results = append(results, a.loop.item)
			}
			return false
		})
		return results
	}
}

func (a *activation) someItem(list any, stops func() bool) bool {
	if terms, ok := list.([]opaque); ok {
		return someOf(a, terms, stops)
	}
	return someOf(a, list.([]any), stops)
}

func someOf[T any](a *activation, items []T, stops func() bool) bool {
	for i, item := range items {
		if a.loop = (loop{item, i}); stops() {
			return true
		}
	}
	return false
}
