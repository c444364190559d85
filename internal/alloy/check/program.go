// Package check loads a model's modules, resolves its names and checks its types, as the Alloy Analyzer does.
package check

import (
	"rwx/internal/alloy/syntax"
	"rwx/internal/alloy/types"
	"rwx/internal/source"
)

// Program is a well-typed model, with all that it opens.
type Program struct {
	Sigs     []*Sig       // parents before children; the built-in ones are left out
	Facts    []*Paragraph // of every module
	Asserts  []*Paragraph // of the root module
	Commands []*Command   // of the root module
	Paths    []string     // of the user's modules

	WritesTotalOrder bool // a user's module has pred/totalOrder

	// Libraries holds each built-in module's file, with the first open in a user's file that leads to it.
	Libraries map[*source.File]syntax.Pos
}

// Sig is a signature. Its Module is the path of aliases that leads to it, empty for the root.
type Sig struct {
	*syntax.Sig
	Module  string
	Builtin bool
	Parents []*Sig
	Fields  []*FieldDecl
	This    *Var  // the atom that field bounds and the fact speak of
	Fact    *Expr // or nil
	Orders  *Sig  // for the Ord of util/ordering, the signature that it orders

	typ    types.Type
	meta   bool
	class  *types.Class // nil for a subset signature
	module *module
}

// FieldDecl declares fields of one signature with one bound.
type FieldDecl struct {
	*syntax.Decl
	Fields []*Field
	Bound  *Expr
}

// Field is a relation whose first column is its signature.
type Field struct {
	Name syntax.Name
	Sig  *Sig
	Type types.Type
	Var  bool
	// Alias is the definition of a one sig's field, if it is so simple that the Analyzer takes the field for another name of it.
	Alias *Expr

	private bool
}

// Var is a parameter, a quantified variable or a let name.
type Var struct {
	Name string
	Type types.Type
}

// Decl binds variables. In a quantifier, a unary bound always has a multiplicity.
type Decl struct {
	Vars     []*Var
	Bound    *Expr
	Disjoint bool
}

// Func is a function or a predicate.
type Func struct {
	Name   string
	Params []*Var
	Body   *Expr

	decl     *syntax.Func
	result   *Expr // nil for a predicate
	declared bool
	module   *module
}

// Paragraph is a fact or an assertion.
type Paragraph struct {
	Pos    syntax.Pos
	Name   string
	Module string
	Body   *Expr
}

// Command is a run or a check. Only a check has an Assert.
type Command struct {
	*syntax.Command
	Assert *Paragraph
	Scoped map[*Sig]syntax.Scope
}

// The operators that checking puts in the place of names and macros.
const (
	SigRef   syntax.Op = "sig"
	FieldRef syntax.Op = "field"
	VarRef   syntax.Op = "var"
	Iden     syntax.Op = "iden"
	Call     syntax.Op = "call"
	AsSet    syntax.Op = "Int" // an integer as the result of a function

	choice       syntax.Op = "choice" // the arguments are the meanings of an overloaded name
	pendingCall  syntax.Op = "pending call"
	pendingMacro syntax.Op = "pending macro"
	illTyped     syntax.Op = "error"
)

// Expr is a typed formula or expression. Macro arguments are shared, so it is a graph and not a tree.
type Expr struct {
	Op          syntax.Op
	Pos         syntax.Pos
	Type        types.Type
	Args        []*Expr
	Decls       []Decl
	Text        string
	Value       int
	Left, Right syntax.Mult
	Sig         *Sig
	Field       *Field
	Var         *Var
	Func        *Func

	start      syntax.Pos
	negated    bool
	constrains bool
	problem    *problem
	ambiguous  bool // a choice is left in it
	penalty    int  // among meanings that fit, the one of least weight wins
	weight     int  // the penalties in it
	height     int
	macro      *macroCall
}

// problem is an error whose text is made on demand: most arise in meanings that are then discarded.
type problem struct {
	pos      syntax.Pos
	describe func() string
}

func (p *problem) err() *source.Error { return p.pos.Errorf("%s", p.describe()) }

// HasMultiplicity tells whether the expression constrains more than membership when it is a bound.
func (e *Expr) HasMultiplicity() bool { return e.constrains }

// Class returns what stands for the signature in types; it is nil for a subset signature.
func (s *Sig) Class() *types.Class { return s.class }

// Label returns the signature's name, qualified unless it is in the root module.
func (s *Sig) Label() string { return Qualify(s.Module, s.Name.Text) }

// Qualify returns a name as the root module can write it.
func Qualify(module, name string) string {
	if module == "" {
		return name
	}
	return module + "/" + name
}

func builtinSig(class *types.Class) *Sig {
	return &Sig{Sig: &syntax.Sig{Name: syntax.Name{Text: class.Name}}, Builtin: true, class: class, typ: types.Of(class)}
}

var builtinSigs = map[string]*Sig{
	"univ":    builtinSig(types.Univ),
	"none":    builtinSig(types.None),
	"Int":     builtinSig(types.Int),
	"seq/Int": builtinSig(types.SeqInt),
	"String":  builtinSig(types.String),
}
