// Package clh makes a new node for every call, and leaves the old ones to the collector.
package clh

import (
	"runtime"
	"sync/atomic"
)

// Lock is a queue lock. A node is one flag, which says that its owner has left.
type Lock struct {
	tail   atomic.Pointer[atomic.Bool]
	holder *atomic.Bool // guarded by the lock itself
}

// New returns a free lock.
func New(int) *Lock { return &Lock{} }

// Lock takes the lock.
func (l *Lock) Lock(int) {
	var left atomic.Bool
	pred := l.tail.Swap(&left)
	for pred != nil && !pred.Load() {
		runtime.Gosched()
	}
	l.holder = &left
}

// Unlock frees the lock.
func (l *Lock) Unlock(int) { l.holder.Store(true) }
