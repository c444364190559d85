// Package syntax parses Alloy 6 into a tree in which no name is resolved yet.
package syntax

import "rwx/internal/source"

// Pos is a place in a file, cheap to make: its line and column are found only on demand.
type Pos struct {
	File   *source.File
	Offset int
}

// Source returns the line and column of the place.
func (p Pos) Source() source.Pos {
	if p.File == nil {
		return source.Pos{}
	}
	return p.File.At(p.Offset)
}

// Errorf returns an error at the place.
func (p Pos) Errorf(format string, args ...any) *source.Error {
	return source.Errorf(p.Source(), format, args...)
}

// Name is an identifier, perhaps qualified as in ord/next.
type Name struct {
	Pos  Pos
	Text string
}

// Module is one parsed file.
type Module struct {
	File     *source.File
	Name     string
	Params   []Param
	Opens    []Open // those that enum and seq imply too
	Sigs     []*Sig
	Funcs    []*Func
	Macros   []*Macro
	Facts    []*Paragraph
	Asserts  []*Paragraph
	Commands []*Command

	FirstMetaName Pos // of the first name with $ in an expression, if any
}

// Param is a signature that a module takes as an argument.
type Param struct {
	Name  Name
	Exact bool
}

// Open imports a module.
type Open struct {
	Pos     Pos
	Path    string
	Args    []Name
	Alias   string
	Private bool
}

// Mult is a multiplicity keyword.
type Mult string

// The multiplicities. Set is also what an arrow has where none is written.
const (
	Set  Mult = "set"
	Lone Mult = "lone"
	One  Mult = "one"
	Some Mult = "some"
)

// Inheritance says how a signature stands to its parents.
type Inheritance string

// The kinds of inheritance.
const (
	TopLevel Inheritance = ""
	Extends  Inheritance = "extends"
	SubsetOf Inheritance = "in"
	EqualTo  Inheritance = "="
)

// Sig declares one signature; `sig A, B {…}` gives two, which share their fields' syntax.
type Sig struct {
	Name                         Name
	Mult                         Mult
	Abstract, Private, Var, Enum bool
	Inheritance                  Inheritance
	Parents                      []Name
	Fields                       []Decl
	Fact                         *Expr
}

// Decl declares fields, parameters or quantified variables.
type Decl struct {
	Names         []Name
	Bound         *Expr
	Disjoint      bool // disj before the names
	DisjointBound bool // disj after the colon
	Defined       bool // = in place of the colon
	Private, Var  bool
}

// Func is a function, or a predicate if it has no Result. A receiver is the first parameter.
type Func struct {
	Name    Name
	Private bool
	Params  []Decl
	Result  *Expr
	Body    *Expr
}

// Macro is a let at the top level.
type Macro struct {
	Name    Name
	Private bool
	Params  []Name
	Body    *Expr
}

// Paragraph is a fact or an assertion. One without a name is given one such as fact$1.
type Paragraph struct {
	Pos  Pos
	Name string
	Body *Expr
}

// Command is a run or a check, of either a named Target or a Body.
type Command struct {
	Pos     Pos
	IsCheck bool
	Label   string
	Target  Name
	Body    *Expr
	Overall int // the scope after `for`, or -1
	Scopes  []Scope
	Expect  int      // or -1
	Follows *Command // the command before `=>`
}

// Scope bounds one signature, or int, seq or steps.
type Scope struct {
	Of    Name
	Size  int
	Exact bool
	Open  bool // a range without an upper end
}

// Op is an operator, named as it is written where that is unambiguous.
type Op string

// Leaves.
const (
	Ident   Op = "name"   // Text; @ is kept at its start
	Number  Op = "number" // Value
	String  Op = "string" // Text
	IntMin  Op = "fun/min"
	IntMax  Op = "fun/max"
	IntNext Op = "fun/next"
)

// Operators on relations.
const (
	Union            Op = "+"
	Difference       Op = "-"
	Intersection     Op = "&"
	Override         Op = "++"
	Join             Op = "." // f[x] is x.f
	Arrow            Op = "->"
	SeqOf            Op = "seq" // the arguments are seq/Int and the elements
	DomainRestrict   Op = "<:"
	RangeRestrict    Op = ":>"
	Transpose        Op = "~"
	Closure          Op = "^"
	ReflexiveClosure Op = "*"
	Prime            Op = "'"
	MultOf           Op = "multiplicity" // Right is the keyword
)

// Operators on integers.
const (
	Cardinality  Op = "#"
	SumOf        Op = "int"
	Add          Op = "fun/add"
	Subtract     Op = "fun/sub"
	Multiply     Op = "fun/mul"
	Divide       Op = "fun/div"
	Remainder    Op = "fun/rem"
	ShiftLeft    Op = "<<"
	ShiftRight   Op = ">>"
	ShiftLogical Op = ">>>"
	Less         Op = "<"
	LessEqual    Op = "<="
	Greater      Op = ">"
	GreaterEqual Op = ">="
)

// Formulas. A negated comparison is Not of the comparison, and `a ; b` is `a and after b`.
const (
	In           Op = "in"
	Equal        Op = "="
	IsNo         Op = "no"
	IsSome       Op = "some"
	IsLone       Op = "lone"
	IsOne        Op = "one"
	Disjoint     Op = "disj"
	TotalOrder   Op = "pred/totalOrder"
	Not          Op = "not"
	And          Op = "and" // any number of arguments
	Or           Op = "or"
	Iff          Op = "iff"
	Implies      Op = "implies"
	Always       Op = "always"
	Eventually   Op = "eventually"
	After        Op = "after"
	Historically Op = "historically"
	Once         Op = "once"
	Before       Op = "before"
	Until        Op = "until"
	Releases     Op = "releases"
	Since        Op = "since"
	Triggered    Op = "triggered"
)

// Binders, whose only argument is the body, and the forms that fit any sort.
const (
	ForAll        Op = "all …"
	ForNo         Op = "no …"
	ForSome       Op = "some …"
	ForLone       Op = "lone …"
	ForOne        Op = "one …"
	Sum           Op = "sum …"
	Comprehension Op = "{…}"
	Let           Op = "let" // each Decl binds one name, in sequence
	Conditional   Op = "else"
	Braces        Op = "{}" // unlike parentheses, braces drop multiplicities
)

// Expr is a formula or an expression.
type Expr struct {
	Op          Op
	Pos         Pos // of the operator
	Start       Pos // of the first token
	Args        []*Expr
	Decls       []Decl
	Text        string
	Value       int
	Left, Right Mult
	Negated     bool // a comparison written with not, which is the Not above it

	height int
}
