// Package ttas tries once at the start, and from then on only when the lock looks free.
package ttas

import (
	"runtime"
	"sync/atomic"
)

// Lock records its holder's id plus one.
type Lock struct{ owner int64 }

// New returns a free lock.
func New(int) *Lock { return &Lock{} }

// Lock takes the lock.
func (l *Lock) Lock(id int) {
	for !atomic.CompareAndSwapInt64(&l.owner, 0, int64(id)+1) {
		for turns := 1; atomic.LoadInt64(&l.owner) != 0; turns++ {
			if turns%64 == 0 {
				runtime.Gosched()
			}
		}
	}
}

// Unlock frees the lock.
func (l *Lock) Unlock(int) { atomic.StoreInt64(&l.owner, 0) }
