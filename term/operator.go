package term

import "fmt"

// Sort names a kind of value, such as formulas or relations.
type Sort string

// The sorts that need no declaration.
const (
	AnySort    Sort = ""       // not yet known
	NameSort   Sort = "name"   // variables and symbols
	NumberSort Sort = "number" // integer literals
	TextSort   Sort = "text"   // string literals
)

// Accepts reports whether a term of the given sort may stand where s is expected.
func (s Sort) Accepts(given Sort) bool {
	return s == given || s == AnySort || given == AnySort || given == NameSort && s != NumberSort && s != TextSort
}

// Param is one parameter of an operator.
type Param struct {
	Name    string
	Sort    Sort
	List    bool // it takes any number of terms
	Outside bool // the operator's bound variables are not in scope here
}

// Notation says how an operator is written. Each form holds the names of the parameters among its own words.
// Text is also what the reader accepts; each other form falls back on the one before it.
type Notation struct {
	Text, Unicode, LaTeX string
	// LaTeXWide replaces LaTeX when the operands are too long for a form that cannot break over lines.
	LaTeXWide string
}

// Grouping says how a chain of one infix operator is read.
type Grouping uint8

// The groupings.
const (
	GroupNone Grouping = iota
	GroupLeft
	GroupRight
)

// Operator describes an inner node. It must not change once a Signature has declared it.
type Operator struct {
	Name   string
	Doc    string
	Params []Param
	Result Sort
	Tags   []string // the languages that it belongs to

	Associative bool      // nested applications are flattened
	Commutative bool      // the order of the arguments, or of a binder's variables, does not matter
	Nested      bool      // a list that stands for pairs nested to the right: (a, (b, c)) is (a, b, c) and (a) is a
	Binder      bool      // the first parameter lists variables that are bound in the others
	Unit        *Operator // the constant that an associative operator yields for no arguments

	Notation   Notation
	Precedence int // 1 binds loosest and 99 tightest
	Grouping   Grouping
	Weight     int // what it adds to Term.Weight

	index     int
	seed      uint64
	signature *Signature
	forms     [styleCount + 1]form // one for each Style, then LaTeXWide
}

// The operators of every signature.
var (
	// List holds the items of a list parameter.
	List = builtin(0, "list", Param{Name: "items", List: true})
	// Repeat is the postfix "..." of a pattern.
	Repeat = builtin(1, "repeat", Param{Name: "item"})
	// Substitution is "body[variables := values]" in a pattern; the last two are Lists.
	Substitution = builtin(2, "substitution", Param{Name: "body"}, Param{Name: "variables", List: true}, Param{Name: "values", List: true})
	// Mark wraps a subterm that a Printer highlights.
	Mark = builtin(3, "mark", Param{Name: "item"})
)

const builtinCount = 4

func builtin(index int, name string, params ...Param) *Operator {
	return &Operator{Name: "(" + name + ")", Params: params, index: index, seed: hashString(name)}
}

// Index numbers the operators of one Signature densely, from 0.
func (op *Operator) Index() int { return op.index }

// Variadic reports whether an application has any number of arguments, all for the first parameter.
func (op *Operator) Variadic() bool {
	return op.Associative || len(op.Params) == 1 && op.Params[0].List
}

// Param returns the parameter that receives the argument at index i.
func (op *Operator) Param(i int) Param {
	if op.Variadic() {
		return op.Params[0]
	}
	return op.Params[i]
}

// Binds reports whether the operator's variables are in scope in the argument at index i.
func (op *Operator) Binds(i int) bool { return op.Binder && i > 0 && !op.Params[i].Outside }

// checkLaws refuses laws that do not fit the parameters.
func (op *Operator) checkLaws() error {
	binary := len(op.Params) == 2 && !op.Params[0].List && !op.Params[1].List && op.Params[0].Sort == op.Params[1].Sort
	onlyList := len(op.Params) == 1 && op.Params[0].List
	switch {
	case op.Associative && (!binary || op.Params[0].Sort != op.Result || op.Binder):
		return fmt.Errorf("an associative operator takes two terms of its own sort")
	case op.Commutative && !binary && !onlyList && !op.Binder:
		return fmt.Errorf("a commutative operator takes two terms of one sort, or one list, or binds variables")
	case op.Nested && (!onlyList || op.Params[0].Sort != op.Result || op.Commutative):
		return fmt.Errorf("a nested operator takes one ordered list of its own sort")
	case op.Binder && (len(op.Params) < 2 || !op.Params[0].List):
		return fmt.Errorf("a binder takes a list of variables first, then at least one term")
	case op.Unit != nil && !op.Associative:
		return fmt.Errorf("only an associative operator has a unit")
	case op.Unit != nil && (len(op.Unit.Params) > 0 || op.Unit.Result != op.Result):
		return fmt.Errorf("the unit %s is not a constant of sort %s", op.Unit.Name, op.Result)
	case op.Precedence < 0 || op.Precedence >= atomic:
		return fmt.Errorf("a precedence lies between 1 and %d", atomic-1)
	}
	return nil
}
