// Package multibuffer is Chen and Burns's register for one writer and n readers (1997).
package multibuffer

import (
	"slices"
	"sync/atomic"
)

// Value is what the register holds.
type Value = [8]int

const choosing = -1

// Register has a buffer for each reader, the latest one, and one to write. Invariant: the writer
// writes no buffer that latest or reading names.
type Register struct {
	buffers []Value
	latest  atomic.Int64
	reading []atomic.Int64 // each reader's buffer, or choosing
	inUse   []bool         // the writer's own
}

// New returns a register of zeros, for readers with the ids 0 to n-1.
func New(n int) *Register {
	return &Register{buffers: make([]Value, n+2), reading: make([]atomic.Int64, n), inUse: make([]bool, n+2)}
}

// Write fills a free buffer, and linearizes as it makes that the latest.
func (r *Register) Write(v Value) {
	free := r.freeBuffer()
	r.buffers[free] = v
	r.latest.Store(free)
	// A reader that is choosing may have seen an older buffer, which the next Write could take.
	for id := range r.reading {
		r.reading[id].CompareAndSwap(choosing, free)
	}
}

func (r *Register) freeBuffer() int64 {
	clear(r.inUse)
	r.inUse[r.latest.Load()] = true
	for id := range r.reading {
		if b := r.reading[id].Load(); b != choosing {
			r.inUse[b] = true
		}
	}
	return int64(slices.Index(r.inUse, false))
}

// Read chooses the latest buffer, unless the writer has chosen for it first.
func (r *Register) Read(id int) Value {
	r.reading[id].Store(choosing)
	r.reading[id].CompareAndSwap(choosing, r.latest.Load())
	return r.buffers[r.reading[id].Load()]
}
