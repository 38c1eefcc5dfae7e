// Package tas takes the lock by CompareAndSwap on a plain integer.
package tas

import (
	"runtime"
	"sync/atomic"
)

// Lock is 0 when free and 1 when held.
type Lock int32

// New returns a free lock.
func New(int) *Lock { return new(Lock) }

// Lock takes the lock.
func (l *Lock) Lock(int) {
	for !atomic.CompareAndSwapInt32((*int32)(l), 0, 1) {
		runtime.Gosched()
	}
}

// Unlock frees the lock.
func (l *Lock) Unlock(int) { atomic.StoreInt32((*int32)(l), 0) }
