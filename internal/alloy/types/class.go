// Package types is Alloy's type system: a type is a union of products of signatures.
package types

import (
	"slices"
	"strings"
)

// Class is a signature that is no subset signature. Two classes are nested or disjoint.
type Class struct {
	Name   string
	parent *Class
	depth  int
}

// The built-in classes.
var (
	Univ   = &Class{Name: "univ"}
	None   = &Class{Name: "none"}
	Int    = Univ.Extend("Int")
	SeqInt = Int.Extend("seq/Int")
	String = Univ.Extend("String")
)

// Extend returns a new class inside c.
func (c *Class) Extend(name string) *Class { return &Class{Name: name, parent: c, depth: c.depth + 1} }

func (c *Class) within(other *Class) bool {
	if c == None || other == Univ {
		return true
	}
	for c.depth > other.depth {
		c = c.parent
	}
	return c == other
}

func (c *Class) meet(other *Class) *Class {
	switch {
	case c.within(other):
		return c
	case other.within(c):
		return other
	}
	return None
}

func (c *Class) commonAncestor(other *Class) *Class {
	if c == None {
		return other
	}
	for !other.within(c) {
		c = c.parent
	}
	return c
}

// product has a class for each column. If one column is None, all are.
type product []*Class

func newProduct(parts ...product) product {
	p := slices.Concat(parts...)
	if slices.Contains(p, None) {
		return emptyProduct(len(p))
	}
	return p
}

func emptyProduct(arity int) product { return slices.Repeat(product{None}, arity) }

func (p product) isEmpty() bool { return p[0] == None }
func (p product) last() *Class  { return p[len(p)-1] }

func (p product) within(other product) bool { return slices.EqualFunc(p, other, (*Class).within) }

func (p product) overlaps(other product) bool {
	return slices.EqualFunc(p, other, func(a, b *Class) bool { return a.meet(b) != None })
}

// meet needs products of one arity.
func (p product) meet(other product) product {
	if !p.overlaps(other) {
		return emptyProduct(len(p))
	}
	both := make(product, len(p))
	for i := range p {
		both[i] = p[i].meet(other[i])
	}
	return both
}

// join returns no columns for two sets.
func (p product) join(other product) product {
	if p.last().meet(other[0]) == None {
		return emptyProduct(len(p) + len(other) - 2)
	}
	return newProduct(p[:len(p)-1], other[1:])
}

func (p product) restrict(column int, class *Class) product {
	return newProduct(p[:column], product{p[column].meet(class)}, p[column+1:])
}

func (p product) String() string {
	names := make([]string, len(p))
	for i, class := range p {
		names[i] = class.Name
	}
	return strings.Join(names, "->")
}
