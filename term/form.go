package term

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Style selects one of an operator's notations.
type Style uint8

// The styles. Only TextStyle reads back.
const (
	TextStyle Style = iota
	UnicodeStyle
	LaTeXStyle
	styleCount = 3
	wideForm   = styleCount
)

const (
	tight  = 90  // the precedence that an operand needs when it stands next to another
	atomic = 100 // the precedence of a term that no neighbour can pull apart
)

// form is a compiled notation.
type form struct {
	parts      []part // what is printed, spaces included
	grammar    []part // what is read: tokens and slots
	precedence int
}

// part is a literal word or the slot of a parameter.
type part struct {
	word  string
	param int
	needs int  // the least precedence of an operand that goes without parentheses
	reads int  // the least precedence that the reader accepts in this slot
	rigid bool // no line may break inside this slot
}

func (p part) isSlot() bool { return p.word == "" }

// isOnlySpace reports whether a word is white space, that of LaTeX included.
func isOnlySpace(word string) bool {
	for word != "" {
		shorter := strings.TrimPrefix(strings.TrimPrefix(strings.TrimSpace(word), `\;`), `\,`)
		if shorter == word {
			return false
		}
		word = shorter
	}
	return true
}

func isASCIILetter(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }

// grammarTokens cuts the literal part of a notation into names, parentheses, commas and runs of other signs.
func grammarTokens(text string) []string {
	isSign := func(r rune) bool { return !continuesName(r) && !unicode.IsSpace(r) && !strings.ContainsRune("(),", r) }
	var tokens []string
	for text = strings.TrimSpace(text); text != ""; {
		length := max(span(text, continuesName), span(text, isSign), 1)
		tokens, text = append(tokens, text[:length]), strings.TrimSpace(text[length:])
	}
	return tokens
}

func (op *Operator) compileForms() error {
	n := &op.Notation
	n.Text = cmp.Or(n.Text, op.functionalNotation())
	notations := [...]string{n.Text, cmp.Or(n.Unicode, n.Text), n.LaTeX, n.LaTeXWide}
	for style, notation := range notations {
		var parts []part
		switch {
		case notation != "":
			parts = op.split(notation, style >= int(LaTeXStyle))
		case style == int(LaTeXStyle):
			parts = latexFromText(op.forms[TextStyle].parts)
		default:
			continue
		}
		if err := op.checkSlots(parts, notation, style == int(TextStyle)); err != nil {
			return err
		}
		op.forms[style] = op.newForm(parts)
	}
	return op.compileGrammar()
}

func (op *Operator) functionalNotation() string {
	if len(op.Params) == 0 {
		return op.Name
	}
	names := make([]string, len(op.Params))
	for i, param := range op.Params {
		names[i] = param.Name
		if param.List && len(op.Params) > 1 {
			names[i] = "[" + param.Name + "]"
		}
	}
	return op.Name + "(" + strings.Join(names, ", ") + ")"
}

// split cuts a notation at the names of the parameters.
func (op *Operator) split(notation string, latex bool) []part {
	var parts []part
	done := 0
	for start, end := 0, 0; start < len(notation); start = end {
		if end = start + 1; !isASCIILetter(rune(notation[start])) {
			continue
		}
		end = start + span(notation[start:], func(r rune) bool { return isASCIILetter(r) || isDigit(r) })
		if latex && start > 0 && notation[start-1] == '\\' {
			continue // a command
		}
		param := slices.IndexFunc(op.Params, func(p Param) bool { return p.Name == notation[start:end] })
		if param < 0 {
			continue
		}
		if start > done {
			parts = append(parts, part{word: notation[done:start]})
		}
		parts = append(parts, part{param: param, rigid: latex && insideBraces(notation[:start])})
		done = end
	}
	if done < len(notation) {
		parts = append(parts, part{word: notation[done:]})
	}
	return parts
}

func insideBraces(latex string) bool {
	return strings.Count(latex, "{")-strings.Count(latex, `\{`) > strings.Count(latex, "}")-strings.Count(latex, `\}`)
}

// latexFromText sets the words of a text notation in a typewriter face.
func latexFromText(text []part) []part {
	parts := slices.Clone(text)
	for i, p := range parts {
		if word := strings.TrimSpace(p.word); word != "" {
			parts[i].word = strings.Replace(p.word, word, `\texttt{`+EscapeLaTeX(word)+`}`, 1)
		}
		if strings.HasPrefix(p.word, " ") {
			parts[i].word = ` \;` + parts[i].word[1:]
		}
		if len(p.word) > 1 && strings.HasSuffix(p.word, " ") {
			parts[i].word = strings.TrimSuffix(parts[i].word, " ") + `\; `
		}
	}
	return parts
}

func (op *Operator) checkSlots(parts []part, notation string, needsAll bool) error {
	for i, param := range op.Params {
		count := 0
		for _, p := range parts {
			if p.isSlot() && p.param == i {
				count++
			}
		}
		if count > 1 || count == 0 && (needsAll || op.Associative) {
			return fmt.Errorf("the notation %q must name the parameter %s exactly once", notation, param.Name)
		}
	}
	if op.Associative && (len(parts) != 3 || parts[1].isSlot() || !parts[0].isSlot() || parts[0].param != 0) {
		return fmt.Errorf("the notation %q of an associative operator must stand between its operands", notation)
	}
	return nil
}

// newForm works out where operands need parentheses.
func (op *Operator) newForm(parts []part) form {
	f := form{parts: parts, precedence: atomic}
	last := len(parts) - 1
	if parts[0].isSlot() || parts[last].isSlot() {
		f.precedence = cmp.Or(op.Precedence, atomic-1)
	}
	beforeSlot := func(i int) bool { return i+2 <= last && isOnlySpace(parts[i+1].word) }
	for i := range parts {
		p := &parts[i]
		switch {
		case !p.isSlot():
		case beforeSlot(i):
			p.needs, p.reads = tight, tight
		case i == 0:
			p.needs = f.precedence + unless(op.Grouping == GroupLeft || !parts[last].isSlot())
			p.reads = p.needs
		case i == last:
			p.needs = f.precedence + unless(op.Grouping == GroupRight || !parts[0].isSlot())
			p.reads = p.needs
		case f.precedence < tight && strings.HasPrefix(parts[i+1].word, " "):
			p.needs = f.precedence + 1
		}
	}
	return f
}

func unless(condition bool) int {
	if condition {
		return 0
	}
	return 1
}

func (op *Operator) compileGrammar() error {
	f := &op.forms[TextStyle]
	for _, p := range f.parts {
		if p.isSlot() {
			f.grammar = append(f.grammar, p)
			continue
		}
		if strings.ContainsAny(p.word, "`$@\"'") || strings.Contains(p.word, "--") {
			return fmt.Errorf("the notation %q holds one of ` $ @ \" ' --, which the reader keeps for itself", op.Notation.Text)
		}
		for _, word := range grammarTokens(p.word) {
			f.grammar = append(f.grammar, part{word: word})
		}
	}
	if len(f.grammar) == 0 || len(f.grammar) == 1 && f.grammar[0].isSlot() {
		return fmt.Errorf("the notation %q has no word of its own", op.Notation.Text)
	}
	if first := f.grammar[0]; first.isSlot() && op.Params[first.param].List {
		return fmt.Errorf("the notation %q opens with a list; put a word or a bracket first", op.Notation.Text)
	}
	return nil
}
