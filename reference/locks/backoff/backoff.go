// Package backoff is the test-and-test-and-set lock with exponential backoff (Anderson, 1990).
package backoff

import (
	"math/rand/v2"
	"runtime"
	"sync/atomic"
	"time"
)

const (
	minDelay = time.Microsecond
	maxDelay = 256 * time.Microsecond
)

// Mutex is a lock for any number of threads.
type Mutex struct {
	held atomic.Bool
}

// New returns a free lock.
func New(n int) *Mutex {
	return &Mutex{}
}

// Lock returns when thread id holds the lock.
func (m *Mutex) Lock(id int) {
	limit := minDelay
	for {
		for m.held.Load() {
			runtime.Gosched()
		}
		if !m.held.Swap(true) {
			return
		}
		// A lost race is a sign of a crowd. A random delay keeps the losers from returning together.
		time.Sleep(rand.N(limit))
		limit = min(2*limit, maxDelay)
	}
}

// Unlock frees the lock.
func (m *Mutex) Unlock(id int) {
	m.held.Store(false)
}
