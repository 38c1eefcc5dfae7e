// Package filter is Peterson's lock for n threads (1981), known as the Filter lock.
package filter

import (
	"runtime"
	"sync/atomic"
)

// Mutex is a lock for the threads with ids 0 to n-1.
type Mutex struct {
	level  []atomic.Int64 // by thread: the level that it is trying to pass, or 0
	victim []atomic.Int64 // by level: the thread that came last
}

// New returns a free lock for n threads.
func New(n int) *Mutex {
	return &Mutex{level: make([]atomic.Int64, n), victim: make([]atomic.Int64, n)}
}

// Lock returns when thread id holds the lock.
func (m *Mutex) Lock(id int) {
	// Invariant: at most n-level threads are past a level.
	for level := 1; level < len(m.level); level++ {
		m.level[id].Store(int64(level))
		m.victim[level].Store(int64(id))
		for m.hasRival(id, level) && m.victim[level].Load() == int64(id) {
			runtime.Gosched()
		}
	}
}

// hasRival reports whether another thread is at this level or beyond it.
func (m *Mutex) hasRival(id, level int) bool {
	for other := range m.level {
		if other != id && m.level[other].Load() >= int64(level) {
			return true
		}
	}
	return false
}

// Unlock frees the lock.
func (m *Mutex) Unlock(id int) {
	m.level[id].Store(0)
}
