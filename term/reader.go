package term

import "slices"

// Reader turns text into terms. Its errors are *SyntaxError.
type Reader struct {
	store       *Store
	definitions map[string]*Definition
	heights     map[*Definition]int
	expanded    int // cells
}

// NewReader returns a reader that builds its terms in the store.
func NewReader(store *Store) *Reader {
	return &Reader{store: store, definitions: map[string]*Definition{}, heights: map[*Definition]int{}}
}

// Read reads one term of the wanted sort, which may be AnySort.
func (s *Store) Read(text string, want Sort) (*Term, error) { return NewReader(s).Read(text, want) }

// Read reads one term of the wanted sort, which may be AnySort. It may use the definitions read so far.
func (r *Reader) Read(text string, want Sort) (*Term, error) {
	return r.read(text, want, &resolver{Reader: r})
}

// Define reads a definition as a Printer writes it: "$name(x, y) := term", or "$name := term".
func (r *Reader) Define(text string) error {
	p, problem := r.newParser(text, false)
	if problem != nil {
		return problem
	}
	name := p.peek()
	if name.kind != definedToken || r.definitions[name.text] != nil {
		return errorAt(name.offset, "expected a new name that starts with $, found %s", name)
	}
	p.at++
	params := &syntax{}
	if p.accept("(") {
		if params = p.list(AnySort, true, false); params == nil || !p.expect(")") {
			return p.failure()
		}
	}
	if !p.expect(":=") {
		return p.failure()
	}
	body, problem := p.whole(AnySort)
	if problem != nil {
		return problem
	}
	res := resolver{Reader: r}
	definition := &Definition{Name: name.text, Params: res.bind(params, definitionRank)}
	definition.Body = res.resolve(body, AnySort)
	if res.problem != nil {
		return res.problem
	}
	r.definitions[name.text], r.heights[definition] = definition, body.height
	return nil
}

// PatternVariable is what the patterns of one rule say about one of their variables.
type PatternVariable struct {
	Sort   Sort // AnySort until it stands somewhere that tells
	Offset int  // of its first occurrence, in the text where that is
}

// ReadPattern reads a term in which every name that is not in backquotes is a Variable of rank 0, and in
// which Repeat and Substitution may occur. It adds to the variables, and holds them to the sorts they have there.
func (s *Store) ReadPattern(text string, want Sort, variables map[string]PatternVariable) (*Term, error) {
	r := NewReader(s)
	return r.read(text, want, &resolver{Reader: r, variables: variables})
}

func (r *Reader) read(text string, want Sort, res *resolver) (*Term, error) {
	p, problem := r.newParser(text, res.variables != nil)
	if problem != nil {
		return nil, problem
	}
	node, problem := p.whole(want)
	if problem != nil {
		return nil, problem
	}
	t := res.resolve(node, want)
	if res.problem != nil {
		return nil, res.problem
	}
	return t, nil
}

// resolver decides what each name of a parsed term stands for.
type resolver struct {
	*Reader
	counted   map[*Term]bool
	variables map[string]PatternVariable // nil outside patterns
	scope     []*Term
	problem   *SyntaxError
}

func (r *resolver) refuse(problem *SyntaxError) {
	if r.problem == nil {
		r.problem = problem
	}
}

func (r *resolver) resolve(n *syntax, sort Sort) *Term {
	switch {
	case r.problem != nil:
		return r.store.Number(0) // the result is dropped
	case n.chains():
		return r.chain(n)
	case n.op != nil:
		return r.application(n, sort)
	case n.defined != nil:
		return r.expand(n)
	case n.kind == numberToken:
		return r.store.Number(n.value)
	case n.kind == textToken:
		return r.store.Text(n.text)
	case r.variables != nil && !n.quoted:
		return r.patternVariable(n, sort)
	case sort == NumberSort || sort == TextSort:
		r.refuse(errorAt(n.offset, "expected a literal of sort %s, found the name %s", sort, n.token))
	}
	options := r.store.signature.sorts[sort]
	options.Variables = options.Variables && r.variables == nil
	return r.name(n, options)
}

func (r *resolver) expand(n *syntax) *Term {
	args := make([]*Term, len(n.args))
	for i, arg := range n.args {
		args[i] = r.name(arg, SortOptions{Rank: n.defined.Params[i].Rank(), Variables: true})
	}
	before := r.store.Cells()
	body := r.store.Substitute(n.defined.Body, n.defined.Params, args)
	if r.expanded += r.store.Cells() - before; r.expanded > maxExpansion {
		r.refuse(errorAt(n.offset, "the definitions expand to more than the limit of %d term cells", maxExpansion))
	}
	return body
}

func (r *resolver) name(n *syntax, options SortOptions) *Term {
	for _, v := range slices.Backward(r.scope) {
		if v.Name() == n.text && (n.value == noRank || n.value == v.Rank()) {
			return v
		}
	}
	if options.Variables {
		return r.count(r.store.Variable(n.text, n.rank(options.Rank)), n)
	}
	return r.store.Symbol(n.text, n.rank(options.Rank))
}

func (t token) rank(usual int) int {
	if t.value == noRank {
		return usual
	}
	return t.value
}

func (r *resolver) patternVariable(n *syntax, sort Sort) *Term {
	known, seen := r.variables[n.text]
	switch {
	case n.value != noRank:
		r.refuse(errorAt(n.offset, "a pattern variable has no rank; a symbol is written in backquotes"))
	case !seen:
		r.variables[n.text] = PatternVariable{sort, n.offset}
	case known.Sort == AnySort:
		r.variables[n.text] = PatternVariable{sort, known.Offset}
	case !sort.Accepts(known.Sort):
		r.refuse(errorAt(n.offset, "wrong sort: %s is of sort %s, but sort %s is expected here", n.text, known.Sort, sort))
	}
	return r.count(r.store.Variable(n.text, 0), n)
}

// bind brings a binder's variables into scope.
func (r *resolver) bind(list *syntax, usualRank int) []*Term {
	variables := make([]*Term, len(list.args))
	for i, n := range list.args {
		variables[i] = r.count(r.store.Variable(n.text, n.rank(usualRank)), n)
		if r.problem == nil && slices.Contains(variables[:i], variables[i]) {
			r.refuse(errorAt(n.offset, "%s is bound twice", n.text))
		}
	}
	r.scope = slices.Concat(r.scope, variables)
	return variables
}

func (r *resolver) application(n *syntax, sort Sort) *Term {
	op, outer := n.op, r.scope
	inner := outer
	args := make([]*Term, len(n.args))
	for i, arg := range n.args {
		argSort := op.Param(i).Sort
		if op == List || op == Repeat || op == Substitution && i == 0 {
			argSort = sort
		}
		if r.scope = outer; op.Binds(i) {
			r.scope = inner
		}
		if op.Binder && i == 0 && r.variables == nil {
			bound := r.bind(arg, r.store.signature.sorts[argSort].Rank)
			if r.problem != nil {
				break
			}
			args[i] = r.store.List(bound...)
			inner = r.scope
		} else {
			args[i] = r.resolve(arg, argSort)
		}
	}
	if r.scope = outer; r.problem != nil {
		return r.store.Number(0)
	}
	return r.store.Make(op, args...)
}
