// Package tas is the ticket lock. It is fair, which the exercise neither asks for nor forbids.
package tas

import (
	"runtime"
	"sync/atomic"

	"lockstep/assignments/kit"
)

// Lock serves tickets in order.
type Lock struct {
	next    atomic.Uint64
	_       kit.Pad
	serving atomic.Uint64
}

// New returns a free lock.
func New(int) *Lock { return &Lock{} }

// Lock takes the lock.
func (l *Lock) Lock(int) {
	ticket := l.next.Add(1) - 1
	for l.serving.Load() != ticket {
		runtime.Gosched()
	}
}

// Unlock frees the lock.
func (l *Lock) Unlock(int) { l.serving.Add(1) }
