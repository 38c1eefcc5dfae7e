// Package backoff backs off by yielding, a number of times that doubles without any chance in it.
package backoff

import (
	"runtime"
	"sync/atomic"
)

const maxYields = 32

// Lock is a spin lock.
type Lock struct{ state uint32 }

// New returns a free lock.
func New(int) *Lock { return &Lock{} }

// Lock takes the lock.
func (l *Lock) Lock(int) {
	for yields := 1; !l.try(); yields = min(2*yields, maxYields) {
		for range yields {
			runtime.Gosched()
		}
	}
}

func (l *Lock) try() bool {
	return atomic.LoadUint32(&l.state) == 0 && atomic.CompareAndSwapUint32(&l.state, 0, 1)
}

// Unlock frees the lock.
func (l *Lock) Unlock(int) { atomic.StoreUint32(&l.state, 0) }
