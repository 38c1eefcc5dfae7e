// Package anderson is Anderson's array-based queue lock (1990).
package anderson

import (
	"runtime"
	"sync/atomic"

	"lockstep/assignments/kit"
)

type slot struct {
	open atomic.Bool
	_    kit.Pad
}

// Mutex is a lock for the threads with ids 0 to n-1.
//
// Invariant: at most one slot is open. No two threads have the same slot, since at most n of them
// are in the queue.
type Mutex struct {
	slots []slot
	mine  []int // by thread: the slot that it drew last
	_     kit.Pad
	tail  atomic.Uint64
}

// New returns a free lock.
func New(n int) *Mutex {
	m := &Mutex{slots: make([]slot, n), mine: make([]int, n)}
	m.slots[0].open.Store(true)
	return m
}

// Lock returns when thread id holds the lock.
func (m *Mutex) Lock(id int) {
	// Drawing the ticket is the doorway.
	ticket := m.tail.Add(1) - 1
	mine := int(ticket % uint64(len(m.slots)))
	m.mine[id] = mine
	for !m.slots[mine].open.Load() {
		runtime.Gosched()
	}
}

// Unlock frees the lock.
func (m *Mutex) Unlock(id int) {
	mine := m.mine[id]
	// Close first: once the next slot is open, the queue may come round to this one.
	m.slots[mine].open.Store(false)
	m.slots[(mine+1)%len(m.slots)].open.Store(true)
}
