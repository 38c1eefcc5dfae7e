// Package timeout is a CLH queue lock whose waiters may give up. It must serve those who stay first
// come, first served, and a waiter must be able to leave without help from anybody.
// The handout is ../README.md.
package timeout

import "time"

// Mutex is a lock for the threads with ids 0 to n-1.
type Mutex struct {
	// TODO: the end of the queue, and the node with which each thread holds the lock.
}

// New returns a free lock for n threads.
func New(n int) *Mutex {
	panic("TODO: implement New (about 2 lines)")
}

// Lock returns when thread id holds the lock. It never gives up.
func (m *Mutex) Lock(id int) {
	// Can Lock and TryLock share one loop?
	panic("TODO: implement Lock (a line or two)")
}

// TryLock returns true when thread id holds the lock, or false once its patience is over.
func (m *Mutex) TryLock(id int, patience time.Duration) bool {
	// You cannot unlink your node while a successor watches it. What can you leave in it?
	panic("TODO: implement TryLock (about 25 lines)")
}

// Unlock frees the lock, which thread id holds.
func (m *Mutex) Unlock(id int) {
	// How does your successor tell "I have released the lock" from "I have given up"?
	panic("TODO: implement Unlock (about 3 lines)")
}
