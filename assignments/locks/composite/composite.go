// Package composite is a lock in which a few waiters queue and the rest back off. A waiter must be
// able to give up, calls must allocate nothing, and a crowd must cause few cache misses.
// The handout is ../README.md.
package composite

import "time"

// Mutex is a lock for the threads with ids 0 to n-1.
type Mutex struct {
	// TODO: a few nodes, the end of their queue, and the node with which the lock is held.
}

// New returns a free lock for n threads.
func New(n int) *Mutex {
	panic("TODO: implement New (about 2 lines)")
}

// Lock returns when thread id holds the lock. It never gives up.
func (m *Mutex) Lock(id int) {
	// Can Lock and TryLock share their code?
	panic("TODO: implement Lock (a line or two)")
}

// TryLock returns true when thread id holds the lock, or false once its patience is over.
func (m *Mutex) TryLock(id int, patience time.Duration) bool {
	// Get a node, join the queue, wait. What must you undo if time runs out in each stage?
	panic("TODO: implement TryLock (about 60 lines)")
}

// Unlock frees the lock, which thread id holds.
func (m *Mutex) Unlock(id int) {
	// Who frees your node, and who does if nobody is behind you?
	panic("TODO: implement Unlock (about 2 lines)")
}
