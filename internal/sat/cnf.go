package sat

import "iter"

// CNF is a list of clauses. The zero value is empty.
type CNF struct {
	Vars int   // more than the number of any variable that occurs
	data []Lit // each clause is its length and then its literals
}

// Add appends a clause, unless it is a tautology. It returns the clause as it is kept: sorted, and without repeats.
func (f *CNF) Add(clause ...Lit) (kept []Lit, added bool) {
	start := len(f.data)
	f.data = append(append(f.data, 0), clause...)
	lits, opposed := normalise(f.data[start+1:])
	if len(lits) > 0 {
		f.Vars = max(f.Vars, lits[len(lits)-1].Var()+1)
	}
	if opposed {
		f.data = f.data[:start]
		return nil, false
	}
	f.data[start] = Lit(len(lits))
	f.data = f.data[:start+1+len(lits)]
	return lits, true
}

// Clauses yields the clauses in order. The caller must not change them.
func (f *CNF) Clauses() iter.Seq[[]Lit] {
	return func(yield func([]Lit) bool) {
		for rest := f.data; len(rest) > 0; {
			end := int(rest[0]) + 1
			if !yield(rest[1:end:end]) {
				return
			}
			rest = rest[end:]
		}
	}
}

// Size counts the clauses and their literals.
func (f *CNF) Size() int { return len(f.data) }

// Model gives each variable a value; one that it does not list is false.
type Model []bool

// Holds reports whether the literal is true.
func (m Model) Holds(l Lit) bool { return (l.Var() < len(m) && m[l.Var()]) != l.Negated() }

// maxInlined is the longest partial clause that is copied into each operand of a gate, rather than name the gate.
const maxInlined = 4

// Encoding holds clauses that are satisfiable exactly when some outputs of a circuit can all be true.
// A gate that is used once gets no variable, and one that is used at one polarity is defined in that direction only.
type Encoding struct {
	CNF
	circuit   *Circuit
	uses      []uint8 // by node, up to 2
	variables []int32 // by node: its variable plus one
	defined   []bool  // by literal of the circuit
	pending   []Lit
}

// Encode returns the clauses for the conjunction of the outputs.
func (c *Circuit) Encode(outputs ...Lit) *Encoding {
	nodes := c.nodes()
	e := &Encoding{circuit: c, uses: make([]uint8, nodes), variables: make([]int32, nodes), defined: make([]bool, 2*nodes)}
	e.use(outputs)
	for node := nodes - 1; node > 0; node-- {
		if e.uses[node] > 0 {
			e.use(c.operandsOf(node))
		}
	}
	// Inputs come first, which is the order in which the solver starts to decide.
	for node := 1; node < nodes; node++ {
		if e.uses[node] > 0 && len(c.operandsOf(node)) == 0 {
			e.variable(Positive(node))
		}
	}
	for _, output := range outputs {
		if output == False {
			e.Add()
		} else if output != True {
			e.require(nil, output)
		}
	}
	for i := 0; i < len(e.pending); i++ {
		e.expand([]Lit{e.variable(e.pending[i]).Not()}, e.pending[i])
	}
	return e
}

// Literal returns what stands for an input in the clauses, if the outputs depend on it.
func (e *Encoding) Literal(input Lit) (Lit, bool) {
	if input.Var() >= len(e.variables) || e.variables[input.Var()] == 0 {
		return 0, false
	}
	return e.variable(input), true
}

// Holds reads an input or a constant in a model of the clauses. An input that plays no part is false.
func (e *Encoding) Holds(model Model, input Lit) bool {
	if l, used := e.Literal(input); used {
		return model.Holds(l)
	}
	return input == True || input != False && input.Negated()
}

func (e *Encoding) use(lits []Lit) {
	for _, l := range lits {
		e.uses[l.Var()] = min(e.uses[l.Var()]+1, 2)
	}
}

func (e *Encoding) variable(l Lit) Lit {
	if e.variables[l.Var()] == 0 {
		e.Vars++
		e.variables[l.Var()] = int32(e.Vars)
	}
	return Positive(int(e.variables[l.Var()]) - 1).NotIf(l.Negated())
}

// name returns a literal of the clauses that implies a literal of the circuit.
func (e *Encoding) name(l Lit) Lit {
	if !e.defined[l] && len(e.circuit.operandsOf(l.Var())) > 0 {
		e.defined[l] = true
		e.pending = append(e.pending, l)
	}
	return e.variable(l)
}

func (e *Encoding) isPrivateGate(l Lit) bool {
	return e.uses[l.Var()] == 1 && len(e.circuit.operandsOf(l.Var())) > 0
}

// require adds clauses that say: one of the alternatives holds, or else the circuit's literal.
func (e *Encoding) require(alternatives []Lit, l Lit) {
	if e.isPrivateGate(l) && (l.Negated() || len(alternatives) <= maxInlined) {
		e.expand(alternatives, l)
		return
	}
	e.Add(append(alternatives, e.name(l))...)
}

// expand is require for a gate that is to be opened.
func (e *Encoding) expand(alternatives []Lit, gate Lit) {
	if !gate.Negated() {
		for _, operand := range e.circuit.operandsOf(gate.Var()) {
			e.require(alternatives, operand)
		}
		return
	}
	disjuncts := e.disjuncts(nil, gate)
	widest, width := 0, 0
	for i, disjunct := range disjuncts {
		if operands := len(e.circuit.operandsOf(disjunct.Var())); e.isPrivateGate(disjunct) && operands > width {
			widest, width = i, operands
		}
	}
	for i, disjunct := range disjuncts {
		if i != widest {
			alternatives = append(alternatives, e.name(disjunct))
		}
	}
	e.require(alternatives, disjuncts[widest])
}

func (e *Encoding) disjuncts(found []Lit, disjunction Lit) []Lit {
	for _, operand := range e.circuit.operandsOf(disjunction.Var()) {
		if !operand.Negated() && e.isPrivateGate(operand) {
			found = e.disjuncts(found, operand.Not())
		} else {
			found = append(found, operand.Not())
		}
	}
	return found
}
