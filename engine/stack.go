package engine

import "rwx/term"

// stackLevels is the depth that one goroutine takes. Go grows a stack by doubling and copying it,
// so a single one at MaxDepth would need three times the memory.
const stackLevels = 4096

func (r *Run) stackIsFull() bool { return r.depth-r.stackStart >= stackLevels }

// applyOnNewStack is apply on another goroutine, while this one waits. A panic comes back to the caller.
func (r *Run) applyOnNewStack(s *Strategy, t *term.Term) (result *term.Term) {
	start, ended := r.stackStart, make(chan any)
	r.stackStart = r.depth
	go func() {
		defer func() { ended <- recover() }()
		result = r.apply(s, t)
	}()
	if caught := <-ended; caught != nil {
		panic(caught)
	}
	r.stackStart = start
	return result
}
