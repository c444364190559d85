package herbrand

import (
	"slices"

	"rwx/internal/sat"
)

// ref is the place of a ground term or atom.
type ref int32

const missing ref = -1

type groundNode struct {
	symbol     *symbol
	args       []ref
	generation int // of a term: how many instances in a row it took to make it
	variable   int // of an atom, in the solver
}

// origin says why a ground clause holds: it is an instance of a clause or, with none, true of equality.
type origin struct {
	clause *clause
	values []ref
}

// grounding is the ground clauses so far, with their terms and atoms.
type grounding struct {
	nodes  []groundNode
	index  table
	terms  []ref
	atoms  []ref // by variable
	solver *sat.Solver

	clauses    [][]sat.Lit
	origins    []origin
	negativeIn [][]int // by variable: the clauses
	negatives  []int   // by clause: how many of its literals are
}

func (g *grounding) intern(s *symbol, args []ref, generation int) ref {
	if s == equals {
		slices.Sort(args)
	}
	if found := g.index.get(s, args); found != missing {
		return found
	}
	r := ref(len(g.nodes))
	g.index.put(s, args, r)
	g.nodes = append(g.nodes, groundNode{s, args, generation, len(g.atoms)})
	if s.predicate {
		g.atoms, g.negativeIn = append(g.atoms, r), append(g.negativeIn, nil)
	} else {
		g.terms = append(g.terms, r)
	}
	return r
}

func (g *grounding) literalOf(atom ref) sat.Lit { return sat.Positive(g.nodes[atom].variable) }

func (g *grounding) instantiate(p *pattern, values []ref, generation int) ref {
	if p.symbol == nil {
		return values[p.variable]
	}
	args := make([]ref, len(p.args))
	for i, arg := range p.args {
		args[i] = g.instantiate(arg, values, generation)
	}
	return g.intern(p.symbol, args, generation)
}

// addInstance gives the generation to the terms that it makes.
func (g *grounding) addInstance(c *clause, values []ref, generation int) {
	var lits []sat.Lit
	for _, l := range c.literals {
		atom := g.instantiate(l.atom, values, generation)
		if n := g.nodes[atom]; n.symbol != equals || n.args[0] != n.args[1] {
			lits = append(lits, g.literalOf(atom).NotIf(l.negated))
		} else if !l.negated {
			return
		}
	}
	g.add(lits, origin{c, values})
}

func (g *grounding) add(lits []sat.Lit, why origin) {
	kept, added := g.solver.Add(lits...)
	if !added {
		return
	}
	negatives := 0
	for _, l := range kept {
		if l.Negated() {
			negatives++
			g.negativeIn[l.Var()] = append(g.negativeIn[l.Var()], len(g.clauses))
		}
	}
	g.clauses, g.origins, g.negatives = append(g.clauses, slices.Clone(kept)), append(g.origins, why), append(g.negatives, negatives)
}

// supported returns a part of the solver's model that is still a model: an atom is true only where a clause calls for it.
// An atom that is true for no reason would call for instances that no proof needs.
func (g *grounding) supported() (truth sat.Model, atoms []ref) {
	truth = make(sat.Model, len(g.atoms))
	waiting := slices.Clone(g.negatives)
	var forced, open []int // clauses whose negative literals are all false: those that leave no choice, and the others
	wake := func(clause int) {
		if len(g.clauses[clause])-g.negatives[clause] == 1 {
			forced = append(forced, clause)
		} else {
			open = append(open, clause)
		}
	}
	for clause, negatives := range waiting {
		if negatives == 0 {
			wake(clause)
		}
	}
	for len(forced)+len(open) > 0 {
		queue := &forced
		if len(forced) == 0 {
			queue = &open
		}
		lits := g.clauses[(*queue)[0]]
		if *queue = (*queue)[1:]; slices.ContainsFunc(lits, truth.Holds) {
			continue
		}
		variable := lits[slices.IndexFunc(lits, g.solver.Model.Holds)].Var()
		truth[variable], atoms = true, append(atoms, g.atoms[variable])
		for _, clause := range g.negativeIn[variable] {
			if waiting[clause]--; waiting[clause] == 0 {
				wake(clause)
			}
		}
	}
	return truth, atoms
}
