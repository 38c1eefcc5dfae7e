// Package reentrant hands the lock straight to the next waiter, and relies on Signal to order memory.
package reentrant

import (
	"sync"
	"sync/atomic"
)

const nobody = -1

type Lock struct {
	mu      sync.Mutex
	waiters []*waiter
	owner   atomic.Int64
	holds   int // only the owner touches it
}

type waiter struct {
	*sync.Cond
	id int
}

func New(n int) *Lock {
	l := new(Lock)
	l.owner.Store(nobody)
	return l
}

func (l *Lock) Lock(id int) {
	if l.owner.Load() != int64(id) {
		l.mu.Lock()
		if !l.owner.CompareAndSwap(nobody, int64(id)) {
			w := &waiter{sync.NewCond(&l.mu), id}
			l.waiters = append(l.waiters, w)
			w.Wait()
		}
		l.mu.Unlock()
	}
	l.holds++
}

func (l *Lock) Unlock(id int) {
	if l.holds > 1 {
		l.holds--
		return
	}
	l.mu.Lock()
	if len(l.waiters) == 0 {
		l.holds = 0
		l.owner.Store(nobody)
		l.mu.Unlock()
		return
	}
	next := l.waiters[0]
	l.waiters = l.waiters[1:]
	l.owner.Store(int64(next.id))
	l.mu.Unlock()
	l.holds = 0 // nothing but the Signal orders this before the next owner's count
	next.Signal()
}
