// Package tas is the test-and-set lock.
package tas

import (
	"runtime"
	"sync/atomic"
)

// Mutex is a lock for any number of threads.
type Mutex struct {
	held atomic.Bool
}

// New returns a free lock.
func New(n int) *Mutex {
	return &Mutex{}
}

// Lock returns when thread id holds the lock.
func (m *Mutex) Lock(id int) {
	// Of all who write true, only one finds false there.
	for m.held.Swap(true) {
		runtime.Gosched()
	}
}

// Unlock frees the lock.
func (m *Mutex) Unlock(id int) {
	m.held.Store(false)
}
