// Package reentrant is a lock that its holder may take again.
package reentrant

import "sync"

// Lock is a monitor: mu guards the other fields, and is held only briefly.
type Lock struct {
	mu    sync.Mutex
	free  sync.Cond
	owner int // means nothing while holds is 0
	holds int
}

// New makes a lock for threads with the ids 0 to n-1.
func New(n int) *Lock {
	l := new(Lock)
	l.free.L = &l.mu
	return l
}

// Lock sleeps while another thread holds the lock.
func (l *Lock) Lock(id int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for l.holds > 0 && l.owner != id {
		l.free.Wait()
	}
	l.owner = id
	l.holds++
}

// Unlock undoes the caller's latest Lock.
func (l *Lock) Unlock(id int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.holds--
	if l.holds == 0 {
		l.free.Signal()
	}
}
