package process

import (
	"context"
	"sync"
)

// Group is a set of children that are suspended and resumed together. The zero value is empty and running.
type Group struct {
	mutex    sync.Mutex
	children map[*child]bool
	resumed  chan struct{} // nil while the group runs
}

type groupKey struct{}

// WithGroup returns a context under which Run puts its children in the group.
func WithGroup(ctx context.Context, g *Group) context.Context {
	return context.WithValue(ctx, groupKey{}, g)
}

func groupOf(ctx context.Context) *Group {
	if g, ok := ctx.Value(groupKey{}).(*Group); ok {
		return g
	}
	return new(Group)
}

// Yield waits while the context's group is suspended. Long work inside rwx calls it to share the cores as a child does.
func Yield(ctx context.Context) error { return groupOf(ctx).Wait(ctx) }

// Suspend stops the children, and holds back new ones.
func (g *Group) Suspend() {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if g.resumed != nil {
		return
	}
	g.resumed = make(chan struct{})
	for c := range g.children {
		c.suspend()
	}
}

// Resume undoes Suspend.
func (g *Group) Resume() {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if g.resumed == nil {
		return
	}
	close(g.resumed)
	g.resumed = nil
	for c := range g.children {
		c.resume()
	}
}

// Wait returns when the group runs, or with the context's error.
func (g *Group) Wait(ctx context.Context) error {
	g.mutex.Lock()
	resumed := g.resumed
	g.mutex.Unlock()
	if resumed != nil {
		select {
		case <-resumed:
		case <-ctx.Done():
		}
	}
	return ctx.Err()
}

func (g *Group) add(c *child) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if g.children == nil {
		g.children = map[*child]bool{}
	}
	g.children[c] = true
	if g.resumed != nil {
		c.suspend()
	}
}

func (g *Group) remove(c *child) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	delete(g.children, c)
}
