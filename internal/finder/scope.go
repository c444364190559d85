package finder

import (
	"cmp"
	"fmt"

	"rwx/internal/finder/ground"
	"rwx/internal/instance"
	"rwx/internal/model"
)

// openSteps is where the search starts if a scope allows traces of any length.
const openSteps = 10

// scopes reads a command's scope as the Analyzer does. It keeps its answers, since each rests on a signature's relatives.
type scopes struct {
	model.Scope
	most, least map[*model.Signature]int
}

func newScopes(scope model.Scope) scopes {
	return scopes{scope, map[*model.Signature]int{}, map[*model.Signature]int{}}
}

// ofPool returns how many atoms a pool needs, to offer all that the scope does.
func (s scopes) ofPool(signature *model.Signature) int {
	switch signature {
	case model.Int:
		return s.Default
	case ground.Time:
		return cmp.Or(s.Steps, openSteps)
	}
	return s.of(signature)
}

// of returns the most atoms that the Analyzer would give a signature.
func (s scopes) of(signature *model.Signature) int {
	if size, known := s.most[signature]; known {
		return size
	}
	size, stated := s.stated(signature)
	switch {
	case stated:
	case signature.Parent != nil:
		size = s.of(signature.Parent)
	default:
		size = s.Default
	}
	s.most[signature] = max(size, s.required(signature))
	return s.most[signature]
}

// stated returns the bound that the command or the declarations give a signature, or all the parts of an abstract one.
func (s scopes) stated(signature *model.Signature) (size int, stated bool) {
	if own, listed := s.Signatures[signature]; listed {
		return own.Size, true
	}
	if (signature.One || signature.Lone) && !signature.Var {
		return 1, true
	}
	stated = signature.Abstract && len(signature.Children) > 0
	for i := 0; stated && i < len(signature.Children); i++ {
		part, known := s.stated(signature.Children[i])
		size, stated = size+part, known
	}
	return size, stated
}

// required counts the atoms that `one` signatures and exact scopes put in a signature.
func (s scopes) required(signature *model.Signature) int {
	if own := s.Signatures[signature]; own.Exact {
		return own.Size
	} else if count, known := s.least[signature]; known {
		return count
	}
	count := 0
	for _, child := range signature.Children {
		count += s.required(child)
	}
	if signature.One {
		count = max(count, 1)
	}
	s.least[signature] = count
	return count
}

// beyondScope says why the Analyzer's search for the check would leave the instance out, if it would.
func beyondScope(layout *ground.Layout, check *model.Check, in *instance.Instance) string {
	if check == nil || check.Index == model.NoIndex {
		return ""
	}
	if steps := check.Scope.Steps; steps > 0 && len(in.States) > steps {
		return fmt.Sprintf("the trace has %d states and its scope is %d steps", len(in.States), steps)
	}
	reason, scopes, exactly := "", newScopes(check.Scope), map[*model.Signature]bool{}
	// util/ordering, whose own signature is private, makes the scope of what it orders exact.
	for _, pool := range layout.Pools {
		exactly[pool.Signature] = pool.Ordered() && pool.Next.Owner.Private
	}
	for _, signature := range layout.Model.Signatures {
		if len(signature.SubsetOf) > 0 {
			continue
		}
		atoms, limit := len(in.Ever(signature.Symbol.Name())), scopes.of(signature)
		if atoms > limit {
			return fmt.Sprintf("#%s is %d and its scope is %d", signature.Name, atoms, limit)
		}
		if reason == "" && atoms < limit && (check.Scope.Signatures[signature].Exact || exactly[signature]) {
			reason = fmt.Sprintf("#%s is %d and its scope is exactly %d", signature.Name, atoms, limit)
		}
	}
	return reason
}
