// Package reentrant holds a plain mutex throughout, and lets each thread count for itself.
package reentrant

import "sync"

type Mutex struct {
	inner *sync.Mutex
	depth []uint
}

func New(n int) Mutex { return Mutex{new(sync.Mutex), make([]uint, n)} }

func (m Mutex) Lock(me int) {
	if m.depth[me]++; m.depth[me] == 1 {
		m.inner.Lock()
	}
}

func (m Mutex) Unlock(me int) {
	if m.depth[me] == 0 {
		panic("not the holder")
	}
	if m.depth[me]--; m.depth[me] == 0 {
		m.inner.Unlock()
	}
}
