// Package spinlock is a test-and-test-and-set lock with the weakest orders that will do.
package spinlock

import (
	"runtime"

	"lockstep/assignments/kit"
)

// Mutex is a lock for any number of threads.
type Mutex struct{ held kit.Word }

// New returns a free lock.
func New(n int) *Mutex { return new(Mutex) }

// Lock returns when the caller holds the lock.
func (m *Mutex) Lock(id int) {
	for m.held.Swap(1, kit.Acquire) == 1 {
		for m.held.Load(kit.Relaxed) == 1 { // only a hint, so it orders nothing
			runtime.Gosched()
		}
	}
}

// Unlock hands the critical section's writes to the next Swap that reads this store.
func (m *Mutex) Unlock(id int) {
	m.held.Store(0, kit.Release)
}
