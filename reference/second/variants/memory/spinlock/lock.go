// Package spinlock is a ticket lock whose steps are all relaxed, with a fence on each side.
package spinlock

import (
	"runtime"

	"lockstep/assignments/kit"
)

type Mutex struct{ next, serving kit.Word }

func New(n int) *Mutex { return &Mutex{} }

func (m *Mutex) Lock(id int) {
	ticket := m.next.Add(1, kit.Relaxed) - 1
	for m.serving.Load(kit.Relaxed) != ticket {
		runtime.Gosched()
	}
	kit.Fence(kit.Acquire)
}

func (m *Mutex) Unlock(id int) {
	kit.Fence(kit.Release)
	m.serving.Add(1, kit.Relaxed)
}
