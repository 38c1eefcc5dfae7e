// Package mcs is a queue lock whose threads are busy for so long before they queue that a few never meet.
package mcs

import (
	"runtime"
	"sync/atomic"
)

type waiter struct {
	admitted atomic.Bool
	behind   atomic.Pointer[waiter]
	label    int
}

// Mutex is an MCS lock.
type Mutex struct {
	last   atomic.Pointer[waiter]
	holder *waiter
}

// New returns an unlocked lock.
func New(n int) *Mutex { return &Mutex{} }

// Lock waits for the threads that queued before.
func (m *Mutex) Lock(id int) {
	label := id
	for range 3500 {
		label = label*31 + 7
	}
	w := &waiter{label: label}
	if ahead := m.last.Swap(w); ahead != nil {
		ahead.behind.Store(w)
		for !w.admitted.Load() {
			runtime.Gosched()
		}
	}
	m.holder = w
}

// Unlock admits the next thread.
func (m *Mutex) Unlock(id int) {
	w := m.holder
	if m.last.CompareAndSwap(w, nil) {
		return
	}
	for w.behind.Load() == nil {
		runtime.Gosched()
	}
	w.behind.Load().admitted.Store(true)
}
