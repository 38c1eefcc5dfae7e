// Package peterson is Peterson's lock, with the fences that its proof needs.
package peterson

import (
	"runtime"

	"lockstep/assignments/kit"
)

// Mutex is a lock for the threads with ids 0 and 1.
type Mutex struct {
	flag   [2]kit.Word
	victim kit.Word
}

// New returns a free lock.
func New(n int) *Mutex { return new(Mutex) }

// Lock returns when thread id holds the lock.
func (m *Mutex) Lock(id int) {
	m.flag[id].Store(1, kit.Relaxed)
	kit.Fence(kit.SeqCst) // whoever overwrites my victim sees my flag
	m.victim.Store(id, kit.Relaxed)
	kit.Fence(kit.SeqCst) // my loads do not overtake my stores
	// Either load may be the one that lets me in, so both acquire.
	for m.flag[1-id].Load(kit.Acquire) == 1 &&
		m.victim.Load(kit.Acquire) == id {
		runtime.Gosched()
	}
}

// Unlock frees the lock.
func (m *Mutex) Unlock(id int) {
	m.flag[id].Store(0, kit.Release)
}
