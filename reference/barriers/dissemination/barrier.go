// Package dissemination is the dissemination barrier of Hensgen, Finkel and Manber.
package dissemination

import (
	"math/bits"
	"runtime"
	"sync/atomic"

	"lockstep/assignments/kit"
)

type member struct {
	heard []atomic.Int64 // for each stage, the latest round in which the signal has come
	round int64          // only its own thread uses it
	_     kit.Pad
}

// Barrier has each thread signal the one 2^k places on, in stage k.
//
// Invariant: after k stages, a thread knows that the 2^k threads up to itself have arrived.
type Barrier struct{ members []member }

// New returns a barrier for n threads.
func New(n int) *Barrier {
	b := &Barrier{members: make([]member, n)}
	stages := bits.Len(uint(n - 1)) // ⌈log2 n⌉
	for i := range b.members {
		b.members[i].heard = make([]atomic.Int64, stages)
	}
	return b
}

// Await returns when all threads have arrived.
func (b *Barrier) Await(id int) {
	me := &b.members[id]
	me.round++
	for stage := range me.heard {
		partner := &b.members[(id+1<<stage)%len(b.members)]
		partner.heard[stage].Store(me.round)
		for me.heard[stage].Load() < me.round { // the sender may be a round ahead
			runtime.Gosched()
		}
	}
}
