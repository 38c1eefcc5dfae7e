// Package anderson is a partitioned ticket lock: a slot holds the ticket that may enter, so nobody
// has to close it again.
package anderson

import (
	"runtime"
	"sync/atomic"
)

type slot struct {
	grant atomic.Int64
	_     [56]byte
}

// Lock is a queue lock.
type Lock struct {
	tickets atomic.Int64
	serving int64 // guarded by the lock itself
	slots   []slot
}

// New returns a free lock.
func New(n int) *Lock { return &Lock{slots: make([]slot, n)} }

func (l *Lock) grant(ticket int64) *atomic.Int64 { return &l.slots[ticket%int64(len(l.slots))].grant }

// Lock takes the lock.
func (l *Lock) Lock(int) {
	ticket := l.tickets.Add(1) - 1
	for l.grant(ticket).Load() != ticket {
		runtime.Gosched()
	}
	l.serving = ticket
}

// Unlock frees the lock.
func (l *Lock) Unlock(int) {
	next := l.serving + 1
	l.grant(next).Store(next)
}
