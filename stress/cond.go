package stress

import (
	"sync"
	"unsafe"
)

// Go documents that a Signal or Broadcast orders memory before the Wait that it wakes, but does not
// tell its race detector, which would then fail code that relies on it.

// Cond is a [sync.Cond] that does tell. Code for stress has Cond[sync.Cond] where its source has sync.Cond.
type Cond[_ any] sync.Cond

// NewCond turns [sync.NewCond] into one that makes a [Cond].
func NewCond(newCond func(sync.Locker) *sync.Cond) func(sync.Locker) *Cond[sync.Cond] {
	return func(l sync.Locker) *Cond[sync.Cond] { return (*Cond[sync.Cond])(newCond(l)) }
}

// Wait is [sync.Cond.Wait].
func (c *Cond[_]) Wait() {
	(*sync.Cond)(c).Wait()
	acquire(unsafe.Pointer(c))
}

// Signal is [sync.Cond.Signal].
func (c *Cond[_]) Signal() {
	release(unsafe.Pointer(c))
	(*sync.Cond)(c).Signal()
}

// Broadcast is [sync.Cond.Broadcast].
func (c *Cond[_]) Broadcast() {
	release(unsafe.Pointer(c))
	(*sync.Cond)(c).Broadcast()
}
