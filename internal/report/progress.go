package report

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"time"

	"rwx/internal/prove"
)

const (
	redrawEvery = 200 * time.Millisecond
	eraseLine   = "\r\x1b[K"
)

// Progress keeps one line of a terminal up to date with what a session is doing. A nil Progress shows nothing.
type Progress struct {
	terminal io.Writer
	stop     chan struct{}

	mutex sync.Mutex
	drawn bool
	done  int
}

// Watch starts to draw. The width is asked for each time, since the window may change.
func Watch(terminal io.Writer, width func() int, activities func() []prove.Activity) *Progress {
	p := &Progress{terminal: terminal, stop: make(chan struct{})}
	go func() {
		for {
			select {
			case <-time.After(redrawEvery):
				p.draw(activities(), width())
			case <-p.stop:
				return
			}
		}
	}()
	return p
}

func (p *Progress) draw(activities []prove.Activity, width int) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if len(activities) > 0 {
		// With wrapping off, a line of wide characters cannot spill over.
		_, _ = fmt.Fprintf(p.terminal, "%s\x1b[?7l%.*s\x1b[?7h", eraseLine, max(width-1, 1), progressLine(p.done, activities))
		p.drawn = true
	}
}

func progressLine(done int, activities []prove.Activity) string {
	first := activities[0]
	line := fmt.Sprintf("%s %.1f s", strings.Join(strings.Fields(harmless(first.Check)), " "), first.Elapsed.Seconds())
	if done > 0 {
		line = fmt.Sprintf("[%d done] %s", done, line)
	}
	if first.Searched > 0 {
		line += fmt.Sprintf(", no counterexample up to size %d", first.Searched)
	}
	if len(first.Provers) > 0 {
		line += ", trying " + strings.Join(slices.Compact(slices.Sorted(slices.Values(first.Provers))), " and ")
	}
	if len(activities) > 1 {
		line += fmt.Sprintf(" (and %d more)", len(activities)-1)
	}
	return line
}

// Print takes the line away while one item is printed.
func (p *Progress) Print(write func() error) error {
	if p != nil {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		p.erase()
		p.done++
	}
	return write()
}

// Stop takes the line away for good.
func (p *Progress) Stop() {
	if p != nil {
		p.stop <- struct{}{}
		p.erase()
	}
}

func (p *Progress) erase() {
	if p.drawn {
		_, _ = io.WriteString(p.terminal, eraseLine)
		p.drawn = false
	}
}
