// Package flawed is the code to break. The grader runs its own copy, so changing this one has no effect.
package flawed

import "sync/atomic"

// LockOne is a lock for the threads 0 and 1.
type LockOne struct {
	flag [2]atomic.Bool // the thread wants the lock, or has it
}

// New returns a free lock.
func New() *LockOne { return &LockOne{} }

// Lock returns when thread id holds the lock.
func (l *LockOne) Lock(id int) {
	l.flag[id].Store(true)
	for l.flag[1-id].Load() {
		// wait
	}
}

// Unlock frees the lock.
func (l *LockOne) Unlock(id int) {
	l.flag[id].Store(false)
}
