package term

// The limits on one text that is read.
const (
	maxTokens    = 1_000_000
	maxNesting   = 5000   // of the text
	maxHeight    = 50_000 // of the term, with its definitions written out
	maxVariables = 5000
	// maxExpansion bounds the cells that a Reader builds by giving arguments to definitions.
	maxExpansion = 1_000_000
)

// chains reports whether n adds one more operand to an associative operator, as the second + of a + b + c does.
func (n *syntax) chains() bool {
	return n.op != nil && n.op.Associative && len(n.args) == 2 && n.args[0].op == n.op && len(n.args[0].args) == 2
}

// measured sets the height of a node whose operands have theirs. It fails on one that later passes could not descend.
func (p *parser) measured(n *syntax) *syntax {
	for i, arg := range n.args {
		if i == 0 && n.chains() {
			n.height = arg.height
		} else {
			n.height = max(n.height, arg.height+1)
		}
	}
	if n.height > maxHeight {
		p.passed = errorAt(n.offset, "this term is deeper than the limit of %d levels", maxHeight)
	}
	return n
}

// count notes a variable. A term holds the set of its free ones, so many would take quadratic time and space.
func (r *resolver) count(v *Term, at *syntax) *Term {
	if r.counted == nil {
		r.counted = map[*Term]bool{}
	}
	if r.counted[v] = true; len(r.counted) > maxVariables {
		r.refuse(errorAt(at.offset, "this term has more variables than the limit of %d", maxVariables))
	}
	return v
}

// chain builds what Make would, one operand at a time, without the applications on the way.
func (r *resolver) chain(n *syntax) *Term {
	op, later := n.op, []*syntax{}
	for ; n.chains(); n = n.args[0] {
		later = append(later, n.args[1])
	}
	args := append([]*Term{}, r.application(n, op.Result).args...)
	for i := len(later) - 1; i >= 0 && r.problem == nil; i-- {
		next := r.resolve(later[i], op.Param(1).Sort)
		added := []*Term{next}
		if next.op == op {
			added = next.args
		}
		if op.flattens(len(args) + len(added)) {
			args = append(args, added...)
		} else {
			args = []*Term{r.store.intern(op, args), next}
		}
	}
	return r.store.intern(op, args)
}
