// Package peterson is Peterson's lock for two threads (1981).
package peterson

import (
	"runtime"
	"sync/atomic"
)

// Mutex is a lock for the threads with ids 0 and 1.
type Mutex struct {
	wants  [2]atomic.Bool
	victim atomic.Int64 // if both want the lock, the one who wrote this last waits
}

// New returns a free lock.
func New(n int) *Mutex {
	return &Mutex{}
}

// Lock returns when thread id holds the lock.
func (m *Mutex) Lock(id int) {
	other := 1 - id
	// These two writes are the doorway: whoever is through it first enters first.
	m.wants[id].Store(true)
	m.victim.Store(int64(id))
	for m.wants[other].Load() && m.victim.Load() == int64(id) {
		runtime.Gosched()
	}
}

// Unlock frees the lock.
func (m *Mutex) Unlock(id int) {
	m.wants[id].Store(false)
}
