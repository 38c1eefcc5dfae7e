// Package ttas is the test-and-test-and-set lock of Rudolph and Segall (1984).
package ttas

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
	for {
		// Reading leaves a copy of the line in every waiter's cache, so this loop makes no traffic.
		for m.held.Load() {
			runtime.Gosched()
		}
		if !m.held.Swap(true) {
			return
		}
	}
}

// Unlock frees the lock.
func (m *Mutex) Unlock(id int) {
	m.held.Store(false)
}
