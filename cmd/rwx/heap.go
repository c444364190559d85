package main

const (
	// ballastSize delays the collector, which waits until the heap is twice as large as what is live.
	ballastSize = 24 << 20
	// firstHeap is about all that the translation of one model allocates.
	firstHeap = 16 << 20
)

// ballast is never touched, so it takes no memory.
var ballast []byte

// prepareHeap spares a short run the collector and most page faults.
func prepareHeap() {
	ballast = make([]byte, ballastSize)
	useHugePages(firstHeap)
}
