// Package sense is the sense-reversing barrier of Hensgen, Finkel and Manber.
package sense

import (
	"runtime"
	"sync/atomic"
)

// Barrier counts arrivals. The last thread to arrive flips the sense, which ends the round.
type Barrier struct {
	n       int64
	arrived atomic.Int64
	sense   atomic.Bool
}

// New returns a barrier for n threads.
func New(n int) *Barrier { return &Barrier{n: int64(n)} }

// Await returns when all threads have arrived.
func (b *Barrier) Await(id int) {
	// The sense cannot flip before this thread has arrived, nor again before it is back.
	sense := !b.sense.Load()
	if b.arrived.Add(1) == b.n {
		b.arrived.Store(0) // before anybody can come back
		b.sense.Store(sense)
	}
	for b.sense.Load() != sense {
		runtime.Gosched()
	}
}
