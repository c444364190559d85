package term

// workspace is memory that a store lends to each parser in turn. It is enough for a pattern, and a longer text allocates the rest.
type workspace struct {
	tokens [96]token
	nodes  [128]syntax
	tried  map[attempt]outcome
}

func (r *Reader) newParser(text string, pattern bool) (*parser, *SyntaxError) {
	if r.store.workspace == nil {
		r.store.workspace = &workspace{tried: map[attempt]outcome{}}
	}
	w := r.store.workspace
	tokens, problem := r.store.signature.tokenise(w.tokens[:0], text)
	p := &parser{Reader: r, grammar: r.store.signature, pattern: pattern, tokens: tokens, spare: w.nodes[:], tried: w.tried}
	if clear(w.tried); len(tokens) > len(w.tokens) {
		p.tried = map[attempt]outcome{}
	}
	return p, problem
}

func (p *parser) node(n syntax) *syntax {
	if len(p.spare) == 0 {
		p.spare = make([]syntax, 64)
	}
	node := &p.spare[0]
	*node, p.spare = n, p.spare[1:]
	return node
}
