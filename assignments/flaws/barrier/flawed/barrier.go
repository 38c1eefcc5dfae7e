// Package flawed is the code to break. The grader runs its own copy, so changing this one has no effect.
package flawed

import "sync/atomic"

const threads = 2

// Barrier holds up the threads 0 and 1 until both have arrived, round after round.
type Barrier struct {
	arrived atomic.Int64 // in this round
}

// New returns a barrier at which nobody waits.
func New() *Barrier { return &Barrier{} }

// Await returns when both threads have called it for this round.
func (b *Barrier) Await(id int) {
	if b.arrived.Add(1) == threads {
		b.arrived.Store(0) // lets the other go, and is ready for the next round
		return
	}
	for b.arrived.Load() != 0 {
		// wait
	}
}
