// Package backoff backs off in a short counted loop, with the textbook's helper object.
package backoff

import (
	"math/rand"
	"runtime"
	"sync/atomic"
)

type backoff struct{ limit, most int }

func (b *backoff) pause() {
	for turns := rand.Intn(b.limit); turns > 0; turns-- { // the empty loop is the delay
	}
	b.limit = min(2*b.limit, b.most)
}

// Lock is a spin lock.
type Lock struct{ state atomic.Bool }

// New returns a free lock.
func New(int) *Lock { return &Lock{} }

// Lock takes the lock.
func (l *Lock) Lock(int) {
	b := &backoff{limit: 4, most: 1024}
	for {
		for l.state.Load() {
			runtime.Gosched()
		}
		if l.state.CompareAndSwap(false, true) {
			return
		}
		b.pause()
	}
}

// Unlock frees the lock.
func (l *Lock) Unlock(int) { l.state.Store(false) }
