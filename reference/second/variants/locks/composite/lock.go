// Package composite is a plain backoff lock with a deadline, which keeps the same promises.
package composite

import (
	"math/rand/v2"
	"runtime"
	"sync/atomic"
	"time"
)

type Lock struct{ held atomic.Bool }

func New(int) *Lock { return new(Lock) }

// Lock must get in, although each attempt looks at the clock before it looks at the lock.
func (l *Lock) Lock(id int) {
	for !l.TryLock(id, time.Millisecond) {
	}
}

func (l *Lock) TryLock(_ int, patience time.Duration) bool {
	deadline, limit := time.Now().Add(patience), 2*time.Microsecond
	for time.Now().Before(deadline) {
		if l.held.Load() {
			runtime.Gosched()
			continue
		}
		if l.held.CompareAndSwap(false, true) {
			return true
		}
		time.Sleep(min(rand.N(limit), time.Until(deadline)))
		limit = min(2*limit, time.Millisecond)
	}
	return false
}

func (l *Lock) Unlock(int) { l.held.Store(false) }
