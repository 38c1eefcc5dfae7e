// Package tournament is the tournament barrier of Hensgen, Finkel and Manber, with Mellor-Crummey
// and Scott's wake-up along the same tree.
package tournament

import (
	"runtime"
	"sync/atomic"

	"lockstep/assignments/kit"
)

// player has the flags of the one match that a thread loses.
type player struct {
	arrived  atomic.Bool // the winner waits on it
	released atomic.Bool // the loser waits on it
	sense    bool        // only its own thread uses it
	_        kit.Pad
}

// Barrier has threads id and id+gap play each other, for gaps of 1, 2, 4, …. The lower id wins.
type Barrier struct{ players []player }

// New returns a barrier for n threads.
func New(n int) *Barrier { return &Barrier{players: make([]player, n)} }

// Await returns when all threads have arrived.
func (b *Barrier) Await(id int) {
	me, n := &b.players[id], len(b.players)
	me.sense = !me.sense

	gap := 1
	for ; gap < n && id&gap == 0; gap *= 2 {
		if id+gap < n { // otherwise it has a bye
			waitFor(&b.players[id+gap].arrived, me.sense)
		}
	}
	if id != 0 { // thread 0 is the champion, and knows that all are here
		me.arrived.Store(me.sense)
		waitFor(&me.released, me.sense)
	}
	for gap /= 2; gap > 0; gap /= 2 {
		if id+gap < n {
			b.players[id+gap].released.Store(me.sense)
		}
	}
}

func waitFor(flag *atomic.Bool, sense bool) {
	for flag.Load() != sense {
		runtime.Gosched()
	}
}
