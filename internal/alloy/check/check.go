package check

import (
	"slices"

	"rwx/internal/alloy/syntax"
	"rwx/internal/source"
)

// Limits on one run of the checker.
const (
	maxErrors   = 10
	maxArity    = 64
	maxMeanings = 500_000   // of the overloaded names in one paragraph
	maxSteps    = 250_000   // beyond one for each byte of the model; only macros and overloading need them
	mostSteps   = 1_000_000 // however large the model is
)

type checker struct {
	modules []*module
	program *Program
	errors  source.ErrorList

	meta         *metamodel // or nil
	declarations int        // how many are checked: each may change what a macro means
	meaningsLeft int
	steps        int
	stepLimit    int
	depth        int
	expanding    []*syntax.Macro
}

// giveUp ends checking at once.
type giveUp struct{}

// Check loads and checks the model whose root module is file.
func Check(file *source.File) (*Program, error) {
	modules, err := loadModules(file)
	if err != nil {
		return nil, err
	}
	c := &checker{modules: modules, program: &Program{Libraries: libraryOpens(modules)}, stepLimit: maxSteps}
	for _, m := range modules {
		c.stepLimit += len(m.file.File.Text)
		if m.file.path != "" {
			c.program.Paths = append(c.program.Paths, m.file.path)
		}
	}
	c.stepLimit = min(c.stepLimit, mostSteps)
	c.runPhases()
	if err := c.errors.Err(); err != nil {
		return nil, err
	}
	return c.program, nil
}

// runPhases stops after a phase with errors, since the next would only echo them.
func (c *checker) runPhases() {
	defer func() {
		if cause := recover(); cause != nil && cause != (giveUp{}) {
			panic(cause)
		}
	}()
	for _, phase := range []func(){c.declareSigs, c.declareFields, c.declareFuncs, c.defineFields, c.reflect, c.checkBodies, c.checkCommands} {
		if phase(); len(c.errors) > 0 {
			return
		}
	}
}

func (c *checker) report(errs ...*source.Error) {
	if c.errors = append(c.errors, errs...); len(c.errors) >= maxErrors {
		panic(giveUp{})
	}
}

func (c *checker) abort(err *source.Error) {
	c.report(err)
	panic(giveUp{})
}

// accept reports the problem of an expression, if it has one.
func (c *checker) accept(e *Expr) bool {
	if e.problem != nil {
		c.report(e.problem.err())
	}
	return e.problem == nil
}

func (c *checker) step(pos syntax.Pos) {
	if c.steps++; c.steps > c.stepLimit {
		c.abort(pos.Errorf("macros or overloaded names take more than the limit of %d steps to resolve", c.stepLimit))
	}
}

func (c *checker) declareFuncs() {
	for _, m := range c.modules {
		for _, function := range m.funcs {
			c.declareFunc(function)
		}
	}
}

func (c *checker) declareFunc(function *Func) {
	c.report(repeats("parameter", namesIn(function.decl.Params))...)
	s := c.newScope(function.module)
	s.inDeclaration = true
	for _, decl := range function.decl.Params {
		bound := s.declaredType(decl.Bound)
		if !c.accept(bound) {
			return
		}
		if decl.Private || decl.DisjointBound {
			c.report(decl.Names[0].Pos.Errorf("a parameter cannot be private or have disj after its colon"))
		}
		function.Params = append(function.Params, s.declare(decl.Names, bound.Type)...)
	}
	if function.decl.Result != nil {
		function.result = s.declaredType(function.decl.Result)
		c.accept(function.result)
	}
	function.declared = true
	c.declarations++
}

// declaredType checks the bound of a parameter or a result.
func (s *scope) declaredType(written *syntax.Expr) *Expr {
	bound := s.relation(written)
	if found := bound.find(isTemporal); found != nil {
		return failed(found.Pos, "a parameter or a result cannot be declared with a temporal operator")
	}
	return withoutCalls(bound)
}

func isTemporal(e *Expr) bool {
	return e.Op == syntax.Prime || slices.Contains(temporalConnectives, e.Op)
}

// withoutCalls refuses the calls that a macro has brought into a declaration.
func withoutCalls(bound *Expr) *Expr {
	if found := bound.find(func(e *Expr) bool { return e.Op == Call }); found != nil {
		return failed(bound.start, "a declaration cannot call %q", found.Func.Name)
	}
	return bound
}

func (c *checker) checkBodies() {
	for _, m := range c.modules {
		for _, function := range m.funcs {
			c.checkFunc(function)
		}
		for i, assert := range m.asserts {
			*assert = *c.paragraph(m, m.file.Asserts[i])
		}
		for _, fact := range m.file.Facts {
			c.program.Facts = append(c.program.Facts, c.paragraph(m, fact))
		}
		for _, sig := range m.sigs {
			c.checkSigFact(sig)
		}
	}
	c.program.Asserts = c.modules[0].asserts
}

func (c *checker) paragraph(m *module, written *syntax.Paragraph) *Paragraph {
	body := c.newScope(m).formula(written.Body)
	c.accept(body)
	return &Paragraph{Pos: written.Pos, Name: written.Name, Module: m.path, Body: body}
}

func (c *checker) checkFunc(function *Func) {
	s, written := c.newScope(function.module), function.decl.Body
	for _, param := range function.Params {
		s.bind(param.Name, variable(param, written.Pos))
	}
	if function.result == nil {
		function.Body = s.formula(written)
		c.accept(function.Body)
		return
	}
	body := s.relation(written)
	if c.accept(body) && body.Type.Arity() != function.result.Type.Arity() {
		c.report(body.start.Errorf("the body of %q is %s, but its result is declared as %s", function.Name, body.Type, function.result.Type))
	}
	if body.Type.IsNumber {
		body = build(Expr{Op: AsSet, Pos: body.Pos}, body)
	}
	function.Body = body
}
