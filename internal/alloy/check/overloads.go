package check

import (
	"fmt"
	"slices"
	"strings"

	"rwx/internal/alloy/syntax"
	"rwx/internal/alloy/types"
)

// newChoice returns an expression that is one of the meanings of a name, as its context will decide.
func (c *checker) newChoice(name string, pos syntax.Pos, meanings []*Expr) *Expr {
	if len(meanings) == 1 && meanings[0].problem == nil {
		return meanings[0]
	}
	if c.meaningsLeft -= len(meanings); c.meaningsLeft < 0 {
		c.abort(pos.Errorf("the names in this paragraph have more than the limit of %d meanings", maxMeanings))
	}
	e := &Expr{Op: choice, Text: name, Pos: pos, start: pos, Args: meanings, ambiguous: true, weight: maxSteps}
	for _, meaning := range meanings {
		if meaning.problem == nil {
			e.Type, e.start = e.Type.Either(meaning.Type), meaning.start
			e.weight, e.height = min(e.weight, meaning.weight), max(e.height, meaning.height)
		}
	}
	if !e.Type.IsValid() {
		e.problem = noMeaningFits(e)
	}
	return e
}

const mostMeaningsShown = 4

func noMeaningFits(e *Expr) *problem {
	if len(e.Args) == 1 {
		return e.Args[0].problem
	}
	return &problem{e.Pos, func() string {
		var reasons []string
		for _, meaning := range e.Args[:min(len(e.Args), mostMeaningsShown)] {
			reasons = append(reasons, meaning.problem.describe())
		}
		return fmt.Sprintf("no meaning of %q fits here: %s", e.Text, strings.Join(slices.Compact(reasons), "; "))
	}}
}

// resolve removes the choices from an expression, of whose type only the relevant part matters to its context.
func (c *checker) resolve(e *Expr, relevant types.Type) *Expr {
	if !e.ambiguous || e.problem != nil {
		return e
	}
	c.step(e.Pos)
	if e.Op == choice {
		return c.choose(e, relevant)
	}
	args := make([]*Expr, len(e.Args))
	for i, part := range e.relevantOperands(relevant) {
		args[i] = c.resolve(e.Args[i], part)
	}
	return build(*e, args...)
}

func (c *checker) choose(e *Expr, relevant types.Type) *Expr {
	best := bestFits(e.Args, relevant)
	if len(best) > 1 {
		for i, meaning := range best {
			best[i] = c.resolve(meaning, relevant)
		}
		if !slices.ContainsFunc(best, func(meaning *Expr) bool { return meaning.problem == nil }) {
			return best[0]
		}
		best = bestFits(best, relevant)
	}
	switch {
	case len(best) == 0:
		return failedLazily(e.Pos, func() string {
			return fmt.Sprintf("no meaning of %q has the type that is needed here: it may be %s", e.Text, describeMeanings(e.Args))
		})
	case len(best) == 1:
		return c.resolve(best[0], relevant)
	case !slices.ContainsFunc(best, func(m *Expr) bool { return !isEmptyOfArity(m.Type, best[0].Type.Arity()) }):
		return emptyRelation(best[0].Type.Arity(), e.Pos)
	}
	return failedLazily(e.Pos, func() string {
		return fmt.Sprintf("the name %q is ambiguous: it may be %s", e.Text, describeMeanings(best))
	})
}

// bestFits returns the lightest of the meanings that overlap the relevant type or, failing any, share its arity.
func bestFits(meanings []*Expr, relevant types.Type) []*Expr {
	fits := slices.DeleteFunc(slices.Clone(meanings), func(m *Expr) bool {
		return (!relevant.IsFormula || !m.Type.IsFormula) && !relevant.Overlaps(m.Type)
	})
	if len(fits) == 0 {
		fits = slices.DeleteFunc(slices.Clone(meanings), func(m *Expr) bool { return !m.Type.SharesArity(relevant) })
	}
	lightest := maxSteps
	for _, fit := range fits {
		lightest = min(lightest, fit.weight)
	}
	return slices.DeleteFunc(fits, func(m *Expr) bool { return m.weight > lightest })
}

func isEmptyOfArity(t types.Type, arity int) bool {
	return !t.IsFormula && !t.HasTuple() && arity > 0 && t.Arity() == arity
}

func emptyRelation(arity int, pos syntax.Pos) *Expr {
	none := sigRef(builtinSigs["none"], pos)
	if arity == 1 {
		return none
	}
	return build(Expr{Op: syntax.Arrow, Pos: pos, Left: syntax.Set, Right: syntax.Set}, none, emptyRelation(arity-1, pos))
}

func describeMeanings(meanings []*Expr) string {
	var descriptions []string
	for _, meaning := range meanings[:min(len(meanings), mostMeaningsShown)] {
		for meaning.Op == syntax.Join {
			meaning = meaning.Args[1]
		}
		switch {
		case meaning.Sig != nil:
			descriptions = append(descriptions, "the signature "+meaning.Sig.Label())
		case meaning.Field != nil:
			descriptions = append(descriptions, "the field "+meaning.Field.Sig.Label()+" <: "+meaning.Field.Name.Text)
		case meaning.Func != nil:
			descriptions = append(descriptions, fmt.Sprintf("%s (line %d of %s)", Qualify(meaning.Func.module.path, meaning.Func.Name),
				meaning.Func.decl.Name.Pos.Source().Line, meaning.Func.module.file.File.Name))
		}
	}
	return strings.Join(descriptions, ", or ")
}

// relevantOperands returns the part of each operand's type that can bear on the relevant part of the node's.
func (e *Expr) relevantOperands(relevant types.Type) []types.Type {
	parts := operandTypes(e.Args)
	switch e.Op {
	case syntax.Braces, syntax.Let, syntax.Prime, syntax.MultOf:
		parts[0] = relevant
	case syntax.Conditional:
		parts = []types.Type{types.Formula, relevantBranch(parts[1], relevant), relevantBranch(parts[2], relevant)}
	case Call:
		for i, param := range e.Func.Params {
			parts[i] = param.Type
		}
	case syntax.Disjoint:
		parts = slices.Repeat([]types.Type{unionOf(parts)}, len(parts))
	case syntax.TotalOrder:
		set := parts[0].WithArity(1)
		parts = []types.Type{set, set, set.Product(set)}
	case syntax.SumOf:
		parts[0] = parts[0].Intersect(types.Number)
	case syntax.Transpose:
		parts[0] = parts[0].Transpose().Intersect(relevant).Transpose()
	case syntax.Closure, syntax.ReflexiveClosure:
		parts[0] = relevant.ClosureOperand(parts[0])
	default:
		if len(parts) == 2 && operandSort(e.Op, 0) == relationSort {
			parts[0], parts[1] = relevantSides(e.Op, relevant, parts[0], parts[1])
			break
		}
		for i, part := range parts {
			parts[i] = wholeOperand(operandSort(e.Op, i), part)
		}
	}
	return parts
}

func wholeOperand(wanted sort, operand types.Type) types.Type {
	switch wanted {
	case formulaSort:
		return types.Formula
	case integerSort:
		return types.Number
	default:
		return operand.Relation()
	}
}

func relevantBranch(branch, relevant types.Type) types.Type {
	part := branch.Intersect(relevant)
	part.IsFormula = relevant.IsFormula
	return part
}

func relevantSides(op syntax.Op, relevant, left, right types.Type) (types.Type, types.Type) {
	switch op {
	case syntax.Equal:
		if both := left.Intersect(right); both.HasTuple() {
			return both, both
		}
		return left.WithAritiesOf(right), right.WithAritiesOf(left)
	case syntax.In:
		return left.WithAritiesOf(right), right.Intersect(left)
	case syntax.Union, syntax.Override, syntax.Intersection:
		return left.Intersect(relevant), right.Intersect(relevant)
	case syntax.Difference:
		return relevant, relevant.Intersect(right)
	case syntax.Join:
		return relevant.JoinOperands(left, right)
	case syntax.DomainRestrict:
		return relevant.DomainOperands(left, right)
	case syntax.RangeRestrict:
		return relevant.RangeOperands(left, right)
	}
	return relevant.ProductOperands(left, right)
}
