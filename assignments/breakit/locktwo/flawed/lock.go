// Package flawed is the code to break. The grader runs its own copy, so changing this one has no effect.
package flawed

import "sync/atomic"

// LockTwo is a lock for the threads 0 and 1.
type LockTwo struct {
	victim atomic.Int64 // the thread that has said "after you" last
}

// New returns a free lock.
func New() *LockTwo { return &LockTwo{} }

// Lock returns when thread id holds the lock.
func (l *LockTwo) Lock(id int) {
	l.victim.Store(int64(id))
	for l.victim.Load() == int64(id) {
		// wait
	}
}

// Unlock frees the lock, which takes no step.
func (l *LockTwo) Unlock(id int) {}
