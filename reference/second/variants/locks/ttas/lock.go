// Package ttas is a test-and-test-and-set lock that skips the test on one processor, where a write
// disturbs no other cache.
package ttas

import (
	"runtime"
	"sync/atomic"
)

// Mutex is a lock for any number of threads.
type Mutex struct {
	held  atomic.Bool
	alone bool // there is one processor
}

// New returns a free lock.
func New(int) *Mutex { return &Mutex{alone: runtime.NumCPU() == 1} }

// Lock returns when the caller holds the lock.
func (m *Mutex) Lock(int) {
	if m.alone {
		for m.held.Swap(true) {
			runtime.Gosched()
		}
		return
	}
	for m.held.Load() || m.held.Swap(true) {
		runtime.Gosched()
	}
}

// Unlock frees the lock.
func (m *Mutex) Unlock(int) { m.held.Store(false) }
