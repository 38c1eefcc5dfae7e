// Package mcs is the queue lock of Mellor-Crummey and Scott (1991).
package mcs

import (
	"runtime"
	"sync/atomic"

	"lockstep/assignments/kit"
)

type node struct {
	next atomic.Pointer[node]
	wait atomic.Bool
	_    kit.Pad
}

// Mutex is a lock for the threads with ids 0 to n-1.
type Mutex struct {
	nodes []node // by thread
	_     kit.Pad
	tail  atomic.Pointer[node] // nil if the lock is free
}

// New returns a free lock.
func New(n int) *Mutex {
	return &Mutex{nodes: make([]node, n)}
}

// Lock returns when thread id holds the lock.
func (m *Mutex) Lock(id int) {
	mine := &m.nodes[id]
	mine.next.Store(nil)
	pred := m.tail.Swap(mine) // the doorway ends here
	if pred == nil {
		return
	}
	// Set wait before linking: from then on, the predecessor may clear it.
	mine.wait.Store(true)
	pred.next.Store(mine)
	for mine.wait.Load() {
		runtime.Gosched()
	}
}

// Unlock frees the lock.
func (m *Mutex) Unlock(id int) {
	mine := &m.nodes[id]
	if mine.next.Load() == nil {
		if m.tail.CompareAndSwap(mine, nil) {
			return
		}
		// A successor has swapped itself in, and is about to link.
		for mine.next.Load() == nil {
			runtime.Gosched()
		}
	}
	mine.next.Load().wait.Store(false)
}
