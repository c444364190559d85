package main

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// useHugePages marks a block of the heap for huge pages and frees it, so that the next allocations land there.
func useHugePages(size int) {
	if unix.Madvise(make([]byte, size), unix.MADV_HUGEPAGE) == nil {
		runtime.GC()
	}
}
