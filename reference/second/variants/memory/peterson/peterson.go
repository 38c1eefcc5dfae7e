// Package peterson gives the turn away, waits with relaxed loads, and acquires once at the end.
package peterson

import (
	"runtime"

	. "lockstep/assignments/kit" //nolint:staticcheck // as a student might
)

const loose = Relaxed

type Mutex struct {
	wants []Word
	turn  *Word
}

func New(n int) *Mutex { return &Mutex{make([]Word, n), &Word{}} }

func publish(w *Word, value int, order Order) {
	w.Store(value, order)
	Fence(SeqCst)
}

func (m *Mutex) Lock(id int) {
	other := id ^ 1
	publish(&m.wants[id], 1, loose)
	publish(m.turn, other, loose)
	for m.turn.Load(loose) != id && m.wants[other].Load(loose) != 0 {
		runtime.Gosched()
	}
	Fence(Acquire)
}

func (m *Mutex) Unlock(id int) {
	Fence(Release)
	m.wants[id].Store(0, loose)
}
