package drawing

import (
	"fmt"
	"math"
	"slices"
	"unicode/utf8"

	"gonum.org/v1/gonum/spatial/r2"

	"rwx/internal/finder"
)

// Measures in pixels, for a monospaced font of 12.
const (
	letterWidth = 7.3
	lineHeight  = 14.0
	padding     = 7.0
	loopHeight  = 24.0
	bend        = 22.0 // of an arrow that has one in the other direction beside it
)

// Change is how a part of a picture differs from the state before. It serves as a CSS class.
type Change string

// The changes.
const (
	Kept Change = "kept"
	Came Change = "came"
	Gone Change = "gone"
)

// Picture is one state. Each atom has the same place in all the pictures of a trace.
type Picture struct {
	Caption       string
	Left, Top     int
	Width, Height int
	Nodes         []Node
	Arrows        []Arrow
}

// Text is one line, centred on its place.
type Text struct {
	X, Y   int
	Words  string
	Change Change
}

// Node is an atom, with its name and the sets that it is in.
type Node struct {
	X, Y, Width, Height int
	Hue                 int
	Change              Change
	Lines               []Text
}

// Arrow stands for the tuples between two atoms. Path and Head are SVG path data.
type Arrow struct {
	Path, Head string
	Change     Change
	Lines      []Text
}

// Draw returns no picture for a counterexample that is empty or too large.
func Draw(c *finder.Counterexample) []Picture {
	p := painter{scene: newScene(c)}
	if p.links = p.scene.links(); len(p.atoms) == 0 || len(p.atoms) > maxNodes || len(p.links) > maxArrows {
		return nil
	}
	p.centres = arrange(len(p.atoms), p.links, p.measure())
	pictures := make([]Picture, len(p.views))
	for i := range pictures {
		pictures[i] = p.paint(i)
	}
	size := p.bounds.Size()
	for i := range pictures {
		pictures[i].Left, pictures[i].Top = round(p.bounds.Min.X-padding), round(p.bounds.Min.Y-padding)
		pictures[i].Width, pictures[i].Height = round(size.X+2*padding), round(size.Y+2*padding)
		if c.Trace != nil {
			pictures[i].Caption = caption(c.Trace, i)
		}
	}
	return pictures
}

func caption(trace *finder.Trace, state int) string {
	switch last := len(trace.States) - 1; {
	case state == last && trace.Loop == last:
		return fmt.Sprintf("State %d, for ever", state)
	case state == last:
		return fmt.Sprintf("State %d, then back to state %d", state, trace.Loop)
	}
	return fmt.Sprintf("State %d", state)
}

type painter struct {
	*scene
	links   []link
	halves  []r2.Vec // half the size of each node
	centres []r2.Vec
	bounds  r2.Box // of all that has been painted
}

func round(x float64) int { return int(math.Round(x)) }

// compare lists the words of a state, and then those that only the state before had.
func compare(before, now []string) []Text {
	var lines []Text
	for _, words := range now {
		lines = append(lines, Text{Words: words, Change: changeOf(slices.Contains(before, words), true)})
	}
	for _, words := range before {
		// A witness belongs to one state, and has not gone from the next.
		if !slices.Contains(now, words) && words[0] != '$' {
			lines = append(lines, Text{Words: words, Change: Gone})
		}
	}
	return lines
}

func changeOf(before, now bool) Change {
	switch {
	case before == now:
		return Kept
	case now:
		return Came
	}
	return Gone
}

func (p *painter) viewsAt(state int) (before, now view) {
	return p.views[max(state-1, 0)], p.views[state]
}

func (p *painter) nodeLines(state, at int) []Text {
	before, now := p.viewsAt(state)
	return append([]Text{{Words: p.atoms[at], Change: Kept}}, compare(before.notes[at], now.notes[at])...)
}

func extent(lines []Text) r2.Vec {
	letters := 0
	for _, line := range lines {
		letters = max(letters, utf8.RuneCountInString(line.Words))
	}
	return r2.Vec{X: float64(letters) * letterWidth, Y: float64(len(lines)) * lineHeight}
}

func larger(a, b r2.Vec) r2.Vec { return r2.Vec{X: max(a.X, b.X), Y: max(a.Y, b.Y)} }

// measure sizes the nodes, and returns the room that the largest needs with the largest label beside it.
func (p *painter) measure() r2.Vec {
	p.halves = make([]r2.Vec, len(p.atoms))
	var node, label r2.Vec
	for state := range p.views {
		for at := range p.atoms {
			size := r2.Add(extent(p.nodeLines(state, at)), r2.Vec{X: 2 * padding, Y: 2 * padding})
			p.halves[at], node = larger(p.halves[at], r2.Scale(0.5, size)), larger(node, size)
		}
		before, now := p.viewsAt(state)
		for _, l := range p.links {
			label = larger(label, r2.Add(extent(compare(before.labels[l], now.labels[l])), r2.Vec{X: 4 * padding, Y: 2 * loopHeight}))
		}
	}
	return r2.Add(r2.Add(node, label), r2.Vec{X: 2 * padding, Y: 2 * padding})
}

func (p *painter) paint(state int) Picture {
	var picture Picture
	before, now := p.viewsAt(state)
	for at, centre := range p.centres {
		_, was := before.notes[at]
		_, is := now.notes[at]
		if half := p.halves[at]; was || is {
			p.cover(centre, half)
			picture.Nodes = append(picture.Nodes, Node{round(centre.X - half.X), round(centre.Y - half.Y), round(2 * half.X), round(2 * half.Y),
				(210 + 137*p.kind(at)) % 360, changeOf(was, is), p.place(p.nodeLines(state, at), centre)})
		}
	}
	for _, l := range p.links {
		if lines := compare(before.labels[l], now.labels[l]); len(lines) > 0 {
			arrow := p.arrow(l, lines)
			arrow.Change = changeOf(len(before.labels[l]) > 0, len(now.labels[l]) > 0)
			picture.Arrows = append(picture.Arrows, arrow)
		}
	}
	return picture
}

func (p *painter) cover(centre, half r2.Vec) {
	p.bounds = enclose(enclose(p.bounds, r2.Sub(centre, half), p.bounds == r2.Box{}), r2.Add(centre, half), false)
}

// place centres a block of lines.
func (p *painter) place(lines []Text, centre r2.Vec) []Text {
	p.cover(centre, r2.Scale(0.5, extent(lines)))
	for i := range lines {
		lines[i].X, lines[i].Y = round(centre.X), round(centre.Y+(float64(i)-float64(len(lines)-1)/2)*lineHeight)
	}
	return lines
}

func (p *painter) arrow(l link, lines []Text) Arrow {
	from, to, half := p.centres[l.from], p.centres[l.to], r2.Scale(0.5, extent(lines))
	if l.from == l.to {
		top := r2.Sub(from, r2.Vec{Y: p.halves[l.from].Y})
		start, end := r2.Add(top, r2.Vec{X: -padding}), r2.Add(top, r2.Vec{X: padding})
		rise, fall := r2.Add(start, r2.Vec{X: -2 * padding, Y: -loopHeight}), r2.Add(end, r2.Vec{X: 2 * padding, Y: -loopHeight})
		return Arrow{Path: "M" + xy(start) + "C" + xy(rise) + xy(fall) + xy(end), Head: head(fall, end),
			Lines: p.place(lines, r2.Sub(top, r2.Vec{Y: loopHeight + half.Y - padding/2}))}
	}
	middle := r2.Scale(0.5, r2.Add(from, to))
	control, label := middle, middle
	if slices.Contains(p.links, link{l.to, l.from}) {
		side := r2.Unit(r2.Vec{X: to.Y - from.Y, Y: from.X - to.X})
		control = r2.Add(middle, r2.Scale(bend, side))
		label = r2.Add(middle, r2.Scale(bend/2+math.Abs(side.X)*half.X+math.Abs(side.Y)*half.Y, side))
	}
	start, end := p.border(l.from, control), p.border(l.to, control)
	return Arrow{Path: "M" + xy(start) + "Q" + xy(control) + xy(end), Head: head(control, end), Lines: p.place(lines, label)}
}

// border returns where the line from a node's centre to a point leaves the node.
func (p *painter) border(at int, towards r2.Vec) r2.Vec {
	way, half := r2.Sub(towards, p.centres[at]), p.halves[at]
	return r2.Add(p.centres[at], r2.Scale(1/max(math.Abs(way.X)/half.X, math.Abs(way.Y)/half.Y), way))
}

func head(from, tip r2.Vec) string {
	const spread = 0.35 // radians
	back := r2.Add(tip, r2.Scale(padding+2, r2.Unit(r2.Sub(from, tip))))
	return "M" + xy(tip) + "L" + xy(r2.Rotate(back, spread, tip)) + xy(r2.Rotate(back, -spread, tip)) + "Z"
}

func xy(p r2.Vec) string { return fmt.Sprintf("%d %d ", round(p.X), round(p.Y)) }
