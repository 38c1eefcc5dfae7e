// Package dekker is Dekker's lock for two threads, as Dijkstra published it (1965).
package dekker

import (
	"runtime"
	"sync/atomic"
)

// Mutex is a lock for the threads with ids 0 and 1.
type Mutex struct {
	wants [2]atomic.Bool
	turn  atomic.Int64 // if both want the lock, this one insists and the other withdraws
}

// New returns a free lock.
func New(n int) *Mutex {
	return &Mutex{}
}

// Lock returns when thread id holds the lock.
func (m *Mutex) Lock(id int) {
	other := 1 - id
	// Invariant: a thread enters only with its own flag up, having then seen the other's down.
	m.wants[id].Store(true)
	for m.wants[other].Load() {
		if m.turn.Load() != int64(id) {
			m.withdraw(id)
		}
		runtime.Gosched()
	}
}

// withdraw lets the other thread pass, and asks again when it is id's turn.
func (m *Mutex) withdraw(id int) {
	m.wants[id].Store(false)
	for m.turn.Load() != int64(id) {
		runtime.Gosched()
	}
	m.wants[id].Store(true)
}

// Unlock frees the lock, and gives the other thread the right to insist.
func (m *Mutex) Unlock(id int) {
	m.turn.Store(int64(1 - id))
	m.wants[id].Store(false)
}
