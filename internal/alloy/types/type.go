package types

import (
	"slices"
	"strings"
)

// maxProducts keeps every operation cheap: a larger union is widened to one product for each arity.
const maxProducts = 128

// Type says what an expression may be. While a name in it is overloaded, it may have several
// arities, and be a formula too. The zero Type is that of an ill-typed expression.
type Type struct {
	IsFormula bool
	IsNumber  bool // an integer such as #A, as opposed to a set of integers
	products  []product
}

// The types of formulas and of integers.
var (
	Formula = Type{IsFormula: true}
	Number  = Type{IsNumber: true, products: []product{{Int}}}
)

// Of returns the type of a relation with these columns.
func Of(columns ...*Class) Type { return Type{products: []product{newProduct(columns)}} }

// Products returns the columns of each product that can hold a tuple.
func (t Type) Products() [][]*Class {
	var products [][]*Class
	for _, p := range t.products {
		if !p.isEmpty() {
			products = append(products, p)
		}
	}
	return products
}

// IsValid tells whether the type is that of anything at all.
func (t Type) IsValid() bool { return t.IsFormula || t.IsRelation() }

// IsRelation tells whether the type has some arity.
func (t Type) IsRelation() bool { return len(t.products) > 0 }

// IsInteger tells whether the expression can be summed to an integer.
func (t Type) IsInteger() bool {
	return slices.ContainsFunc(t.products, func(p product) bool { return len(p) == 1 && p[0] == Int })
}

// HasTuple tells whether a relation of the type can hold anything.
func (t Type) HasTuple() bool {
	return slices.ContainsFunc(t.products, func(p product) bool { return !p.isEmpty() })
}

// HasArity tells whether the type has that arity, perhaps among others.
func (t Type) HasArity(arity int) bool {
	return slices.ContainsFunc(t.products, func(p product) bool { return len(p) == arity })
}

// MaxArity returns the largest arity, or 0.
func (t Type) MaxArity() int {
	arity := 0
	for _, p := range t.products {
		arity = max(arity, len(p))
	}
	return arity
}

// Arity returns the only arity, or 0 if there is none, or -1 if there are several.
func (t Type) Arity() int {
	arity := t.MaxArity()
	if slices.ContainsFunc(t.products, func(p product) bool { return len(p) != arity }) {
		return -1
	}
	return arity
}

// SharesArity tells whether the types have an arity in common.
func (t Type) SharesArity(other Type) bool {
	return slices.ContainsFunc(t.products, func(p product) bool { return other.HasArity(len(p)) })
}

// Within tells whether each product lies in one of other's.
func (t Type) Within(other Type) bool {
	return !slices.ContainsFunc(t.products, func(p product) bool { return !slices.ContainsFunc(other.products, p.within) })
}

// EndsIn tells whether the last column can hold an atom of a unary type.
func (t Type) EndsIn(set Type) bool {
	return slices.ContainsFunc(t.products, func(p product) bool { return slices.ContainsFunc(set.products, p[len(p)-1:].overlaps) })
}

// Overlaps tells whether a tuple can have both types.
func (t Type) Overlaps(other Type) bool {
	return slices.ContainsFunc(t.products, func(p product) bool { return slices.ContainsFunc(other.products, p.overlaps) })
}

func (t *Type) add(p product) {
	if len(p) == 0 || slices.ContainsFunc(t.products, p.within) {
		return
	}
	t.products = append(slices.DeleteFunc(t.products, func(old product) bool { return old.within(p) }), p)
	if len(t.products) > maxProducts {
		t.widen()
	}
}

func (t *Type) widen() {
	var widened []product
	for _, p := range t.products {
		at := slices.IndexFunc(widened, func(wide product) bool { return len(wide) == len(p) })
		if at < 0 {
			widened = append(widened, slices.Clone(p))
			continue
		}
		for column, class := range p {
			widened[at][column] = widened[at][column].commonAncestor(class)
		}
	}
	t.products = widened
}

func (t Type) filter(keep func(product) bool) Type {
	return Type{products: slices.DeleteFunc(slices.Clone(t.products), func(p product) bool { return !keep(p) })}
}

// combine collects a product, or none, for each pair of products.
func combine(left, right Type, pair func(a, b product) product) Type {
	var t Type
	for _, a := range left.products {
		for _, b := range right.products {
			t.add(pair(a, b))
		}
	}
	return t
}

// Relation returns the type of the expression when it is used as a relation.
func (t Type) Relation() Type { return Type{products: t.products} }

// WithArity keeps the products of one arity.
func (t Type) WithArity(arity int) Type {
	return t.filter(func(p product) bool { return len(p) == arity })
}

// WithAritiesOf keeps the products whose arity other has too.
func (t Type) WithAritiesOf(other Type) Type {
	return t.filter(func(p product) bool { return other.HasArity(len(p)) })
}

// Either returns the type of something that has one of the two types.
func (t Type) Either(other Type) Type {
	either := Type{IsFormula: t.IsFormula || other.IsFormula, products: slices.Clone(t.products)}
	for _, p := range other.products {
		either.add(p)
	}
	return either
}

// Union is the type of a + b.
func (t Type) Union(other Type) Type { return t.WithAritiesOf(other).Either(other.WithAritiesOf(t)) }

// Intersect is the type of a & b.
func (t Type) Intersect(other Type) Type {
	return combine(t, other, func(a, b product) product {
		if len(a) != len(b) {
			return nil
		}
		return a.meet(b)
	})
}

// Product is the type of a -> b.
func (t Type) Product(other Type) Type {
	return combine(t, other, func(a, b product) product { return newProduct(a, b) })
}

// Join is the type of a.b.
func (t Type) Join(other Type) Type { return combine(t, other, product.join) }

// RestrictDomain is the type of set <: t.
func (t Type) RestrictDomain(set Type) Type {
	return combine(t, set.WithArity(1), func(a, b product) product { return a.restrict(0, b[0]) })
}

// RestrictRange is the type of t :> set.
func (t Type) RestrictRange(set Type) Type {
	return combine(t, set.WithArity(1), func(a, b product) product { return a.restrict(len(a)-1, b[0]) })
}

// Transpose is the type of ~a.
func (t Type) Transpose() Type {
	transposed := t.WithArity(2)
	for i, p := range transposed.products {
		transposed.products[i] = product{p[1], p[0]}
	}
	return transposed
}

// Closure is the type of ^a.
func (t Type) Closure() Type {
	step := t.WithArity(2)
	for closure := step; ; {
		longer := closure.Join(step)
		if longer.Within(closure) {
			return closure
		}
		closure = closure.Either(longer)
	}
}

// String describes the type for an error message.
func (t Type) String() string {
	const mostShown = 6
	var parts, descriptions []string
	for _, p := range t.products[:min(len(t.products), mostShown)] {
		parts = append(parts, p.String())
	}
	if len(t.products) > mostShown {
		parts = append(parts, "…")
	}
	switch {
	case t.IsNumber:
		return "an integer"
	case t.Arity() == 1:
		descriptions = append(descriptions, "a set of "+strings.Join(parts, " + "))
	case t.IsRelation():
		descriptions = append(descriptions, "a relation "+strings.Join(parts, " + "))
	}
	if t.IsFormula {
		descriptions = append(descriptions, "a formula")
	}
	return strings.Join(descriptions, " or ")
}
