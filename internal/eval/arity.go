package eval

import "rwx/term"

// Arity returns the number of columns of an Alloy expression.
func Arity(t *term.Term) int { return arities{}.of(t) }

// arities remembers the arities of shared terms.
type arities map[*term.Term]int

func (known arities) of(t *term.Term) int {
	if t.IsName() {
		return t.Rank()
	}
	if known[t] == 0 {
		known[t] = known.ofOperation(t)
	}
	return known[t]
}

func (known arities) ofOperation(t *term.Term) int {
	last := len(t.Args()) - 1
	switch t.Name() {
	case "iden", "transpose", "closure", "reflexiveClosure", "intNext":
		return 2
	case "union", "difference", "override", "intersection", "domainRestriction", "conditional", "letRelation":
		return known.of(t.Arg(last))
	case "rangeRestriction", "mutable", "prime":
		return known.of(t.Arg(0))
	case "product", "arrow":
		return known.of(t.Arg(0)) + known.of(t.Arg(last))
	case "dot":
		return known.of(t.Arg(0)) + known.of(t.Arg(1)) - 2
	case "sequence":
		return 1 + known.of(t.Arg(0))
	case "comprehension":
		return len(t.Bound())
	case "row":
		return len(t.Args())
	case "following", "preceding":
		return known.of(t.Arg(1)) - len(t.Arg(0).Args())
	case "recursion":
		return t.Arg(1).Value()
	}
	return 1
}
