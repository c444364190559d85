package syntax

// level orders operators from the loosest to the tightest.
type level int

const (
	notAnOperator level = iota
	levelOr
	levelIff
	levelImplies
	levelAnd
	levelUntil
	levelNot
	levelCompare // and the prefixes no, some, lone, one, set and seq
	levelShift
	levelUnion
	levelMultiply
	levelCount
	levelOverride
	levelIntersect
	levelArrow
	levelDomain
	levelRange
	levelJoin
)

func infixLevel(op Op) level {
	switch op {
	case Or:
		return levelOr
	case Iff:
		return levelIff
	case Implies:
		return levelImplies
	case And:
		return levelAnd
	case Until, Releases, Since, Triggered:
		return levelUntil
	case In, Equal, Less, LessEqual, Greater, GreaterEqual:
		return levelCompare
	case ShiftLeft, ShiftRight, ShiftLogical:
		return levelShift
	case Union, Difference, Add, Subtract:
		return levelUnion
	case Multiply, Divide, Remainder:
		return levelMultiply
	case Override:
		return levelOverride
	case Intersection:
		return levelIntersect
	case Arrow:
		return levelArrow
	case DomainRestrict:
		return levelDomain
	case RangeRestrict:
		return levelRange
	}
	return notAnOperator
}

// infix is the binary operator ahead, which may span several tokens.
type infix struct {
	op      Op
	tokens  int
	negated bool
	left    Mult
}

func isMult(kind string) bool {
	return kind == "set" || kind == "lone" || kind == "one" || kind == "some"
}

func (p *parser) peekInfix() infix {
	switch first, second := p.peek(0), p.peek(1); {
	case first == "not" && infixLevel(Op(second)) == levelCompare:
		return infix{op: Op(second), tokens: 2, negated: true}
	case isMult(first) && second == "->":
		return infix{op: Arrow, tokens: 2, left: Mult(first)}
	case first == "fun":
		return infix{op: p.slashedKeyword(), tokens: 3}
	default:
		return infix{op: Op(first), tokens: 1, left: Set}
	}
}

// slashedKeyword returns the operator ahead if it has the form of fun/add.
func (p *parser) slashedKeyword() Op {
	if p.at("fun", "pred") && p.peek(1) == "/" {
		return Op(p.peek(0) + "/" + p.textOf(p.tokenAt(2)))
	}
	return ""
}

func (p *parser) expression() *Expr {
	p.descend()
	defer p.ascend()
	first := p.operand(levelOr)
	if pos := p.pos(); p.accept(";") {
		return p.node(And, pos, first, p.node(After, pos, p.expression()))
	}
	return first
}

// operand reads a binder, or an expression whose operators are at least as tight as loosest.
func (p *parser) operand(loosest level) *Expr {
	if p.atBinder() {
		return p.binder()
	}
	return p.operation(loosest)
}

func (p *parser) operation(loosest level) *Expr {
	p.descend()
	defer p.ascend()
	left, tightest := p.prefixed(loosest)
	for !p.afterBinder() {
		operator := p.peekInfix()
		found := infixLevel(operator.op)
		if found < loosest || found > tightest {
			break
		}
		left, tightest = p.infixed(left, operator), found
	}
	return left
}

// afterBinder tells whether a binder has just ended: no operator may continue it, even after braces.
func (p *parser) afterBinder() bool { return p.index == p.binderEnd }

func (p *parser) infixed(left *Expr, operator infix) *Expr {
	pos, op := p.pos(), operator.op
	p.index += operator.tokens
	switch found := infixLevel(op); found {
	case levelImplies:
		then := p.operand(found)
		if !p.afterBinder() && p.accept("else") {
			return p.node(Conditional, pos, left, then, p.operand(found))
		}
		return p.node(Implies, pos, left, then)
	case levelCompare:
		return p.comparison(left, operator, pos)
	case levelArrow:
		right := Set
		if isMult(p.peek(0)) {
			right = Mult(p.next().kind)
		}
		arrow := p.node(Arrow, pos, left, p.operand(found))
		arrow.Left, arrow.Right = operator.left, right
		return arrow
	default:
		return p.node(op, pos, left, p.operand(found+1))
	}
}

func (p *parser) comparison(left *Expr, operator infix, pos Pos) *Expr {
	right := p.operation(levelShift)
	if operator.op == In {
		right = asBound(right)
	}
	if !operator.negated {
		return p.node(operator.op, pos, left, right)
	}
	comparison := p.node(operator.op, pos, left, right)
	comparison.Negated = true
	return p.node(Not, pos, comparison)
}

// prefixed reads an operand with its prefix operators, and says how tight an operator may follow.
func (p *parser) prefixed(loosest level) (*Expr, level) {
	pos, kind := p.pos(), p.peek(0)
	switch {
	case p.atBinder():
		p.failAt(pos, "put parentheses around this %s and its body", kind)
	case loosest <= levelNot && p.at("not", "always", "eventually", "after", "historically", "once", "before"):
		p.next()
		return p.node(Op(kind), pos, p.operand(levelNot)), levelNot
	case loosest <= levelCompare && p.at("no", "some", "lone", "one", "set", "seq") && !p.atName():
		p.next()
		return p.multiplicity(kind, pos, p.operation(levelShift)), levelCompare
	case loosest <= levelCount && p.accept("#"):
		return p.node(Cardinality, pos, p.operand(levelCount)), levelCount
	case loosest <= levelCount && p.at("int", "sum") && p.peek(1) != "[":
		p.next()
		return p.node(SumOf, pos, p.operand(levelCount)), levelCount
	}
	return p.joins(), levelJoin
}

func (p *parser) multiplicity(keyword string, pos Pos, operand *Expr) *Expr {
	switch keyword {
	case "seq":
		p.module.Opens = append(p.module.Opens, Open{Pos: pos, Path: "util/sequniv", Alias: "seq"})
		return p.node(SeqOf, pos, identifier(Name{pos, "seq/Int"}), operand)
	case "set":
		bound := p.node(MultOf, pos, operand)
		bound.Right = Set
		return bound
	}
	return p.node(Op(keyword), pos, operand)
}

// asBound rereads `some e`, `lone e` and `one e` where no formula can stand.
func asBound(e *Expr) *Expr {
	if e.Op == IsSome || e.Op == IsLone || e.Op == IsOne {
		e.Op, e.Right = MultOf, Mult(e.Op)
	}
	return e
}

func (p *parser) node(op Op, pos Pos, args ...*Expr) *Expr {
	e := &Expr{Op: op, Pos: pos, Start: pos, Args: args}
	for _, arg := range args {
		e.height = max(e.height, arg.height+1)
		e.Start.Offset = min(e.Start.Offset, arg.Start.Offset)
	}
	p.limitDepth(e.height, pos)
	return e
}

func (p *parser) limitDepth(depth int, pos Pos) {
	if depth > MaxDepth {
		p.failAt(pos, "this expression is nested deeper than the limit of %d levels", MaxDepth)
	}
}

func (p *parser) descend() {
	p.depth++
	p.limitDepth(p.depth/descentsPerLevel, p.pos())
}

// descentsPerLevel is how often the parser descends on the way into one pair of parentheses.
const descentsPerLevel = 3

func (p *parser) ascend() { p.depth-- }
