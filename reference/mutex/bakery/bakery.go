// Package bakery is Lamport's Bakery lock (1974), in Herlihy and Shavit's version.
package bakery

import (
	"runtime"
	"sync/atomic"
)

// Mutex is a lock for the threads with ids 0 to n-1.
type Mutex struct {
	wants []atomic.Bool
	label []atomic.Int64 // a thread's label only ever grows
}

// New returns a free lock for n threads.
func New(n int) *Mutex {
	return &Mutex{wants: make([]atomic.Bool, n), label: make([]atomic.Int64, n)}
}

// Lock returns when thread id holds the lock.
func (m *Mutex) Lock(id int) {
	// The doorway. While a thread chooses, its old, low label holds the others back.
	m.wants[id].Store(true)
	mine := m.highestLabel() + 1
	m.label[id].Store(mine)

	for other := range m.label {
		for m.wants[other].Load() && m.isAhead(other, id, mine) {
			runtime.Gosched()
		}
	}
}

func (m *Mutex) highestLabel() (highest int64) {
	for other := range m.label {
		highest = max(highest, m.label[other].Load())
	}
	return highest
}

// isAhead orders threads by label, and those with equal labels by id.
func (m *Mutex) isAhead(other, id int, mine int64) bool {
	theirs := m.label[other].Load()
	return theirs < mine || theirs == mine && other < id
}

// Unlock frees the lock.
func (m *Mutex) Unlock(id int) {
	m.wants[id].Store(false)
}
