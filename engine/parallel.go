package engine

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// inParallel maps the items on all cores. A panic comes back to the caller.
func inParallel[T, R any](items []T, work func(T) R) []R {
	var (
		results = make([]R, len(items))
		taken   atomic.Int64
		helpers sync.WaitGroup
		again   atomic.Pointer[func()]
	)
	share := func() {
		defer func() {
			if caught := recover(); caught != nil {
				again.Store(new(func() { panic(caught) }))
			}
		}()
		for i := taken.Add(1) - 1; i < int64(len(items)); i = taken.Add(1) - 1 {
			results[i] = work(items[i])
		}
	}
	for range min(runtime.GOMAXPROCS(0), len(items)) - 1 {
		helpers.Go(share)
	}
	share()
	if helpers.Wait(); again.Load() != nil {
		(*again.Load())()
	}
	return results
}
