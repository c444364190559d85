package finder

import (
	"cmp"
	"fmt"
	"slices"

	"rwx/internal/finder/ground"
	"rwx/internal/instance"
	"rwx/internal/model"
)

// openSteps is where the search starts if a scope allows traces of any length.
const openSteps = 10

// poolScope returns how many atoms a pool needs, to offer all that a scope does.
func poolScope(scope model.Scope, signature *model.Signature) int {
	switch signature {
	case model.Int:
		return scope.Default
	case ground.Time:
		return cmp.Or(scope.Steps, openSteps)
	}
	return scopeOf(scope, signature)
}

// scopeOf returns the most atoms that the Analyzer would give a signature.
func scopeOf(scope model.Scope, signature *model.Signature) int {
	size, stated := statedScope(scope, signature)
	switch {
	case stated:
	case signature.Parent != nil:
		size = scopeOf(scope, signature.Parent)
	default:
		size = scope.Default
	}
	return max(size, required(scope, signature))
}

// statedScope returns the bound that the command or the declarations give a signature, or all the parts of an abstract one.
func statedScope(scope model.Scope, signature *model.Signature) (size int, stated bool) {
	if own, listed := scope.Signatures[signature]; listed {
		return own.Size, true
	}
	if (signature.One || signature.Lone) && !signature.Var {
		return 1, true
	}
	stated = signature.Abstract && len(signature.Children) > 0
	for _, child := range signature.Children {
		part, known := statedScope(scope, child)
		size, stated = size+part, stated && known
	}
	return size, stated
}

// required counts the atoms that `one` signatures and exact scopes put in a signature.
func required(scope model.Scope, signature *model.Signature) int {
	if own := scope.Signatures[signature]; own.Exact {
		return own.Size
	}
	count := 0
	for _, child := range signature.Children {
		count += required(scope, child)
	}
	return max(count, ground.Singles(signature))
}

// beyondScope says why the Analyzer's search for the check would leave the instance out, if it would.
func beyondScope(layout *ground.Layout, check *model.Check, in *instance.Instance) string {
	if check == nil || check.Index == model.NoIndex {
		return ""
	}
	if steps := check.Scope.Steps; steps > 0 && len(in.States) > steps {
		return fmt.Sprintf("the trace has %d states and its scope is %d steps", len(in.States), steps)
	}
	reason := ""
	for _, signature := range layout.Model.Signatures {
		if len(signature.SubsetOf) > 0 {
			continue
		}
		atoms, limit := len(in.Ever(signature.Symbol.Name())), scopeOf(check.Scope, signature)
		if atoms > limit {
			return fmt.Sprintf("#%s is %d and its scope is %d", signature.Name, atoms, limit)
		}
		// util/ordering, whose own signature is private, makes the scope of what it orders exact.
		exact := check.Scope.Signatures[signature].Exact || slices.ContainsFunc(layout.Pools, func(pool *ground.Pool) bool {
			return pool.Signature == signature && pool.Ordered() && pool.Next.Owner.Private
		})
		if reason == "" && atoms < limit && exact {
			reason = fmt.Sprintf("#%s is %d and its scope is exactly %d", signature.Name, atoms, limit)
		}
	}
	return reason
}
