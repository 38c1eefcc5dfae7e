// Package static is a static tree barrier, after Mellor-Crummey and Scott.
package static

import (
	"runtime"
	"sync/atomic"

	"lockstep/assignments/kit"
)

const radix = 4

type node struct {
	children int64
	arrived  atomic.Int64 // children whose subtrees are all here
	_        kit.Pad
}

// Barrier gives each thread a node of a tree, laid out as a heap. Arrivals go up the tree, and the
// root ends the round for all.
type Barrier struct {
	nodes []node
	sense atomic.Bool
}

// New returns a barrier for n threads.
func New(n int) *Barrier {
	b := &Barrier{nodes: make([]node, n)}
	for id := 1; id < n; id++ {
		b.parent(id).children++
	}
	return b
}

func (b *Barrier) parent(id int) *node { return &b.nodes[(id-1)/radix] }

// Await returns when all threads have arrived.
func (b *Barrier) Await(id int) {
	me, sense := &b.nodes[id], !b.sense.Load()
	for me.arrived.Load() < me.children {
		runtime.Gosched()
	}
	me.arrived.Store(0) // no child can come back before this thread has reported
	if id == 0 {
		b.sense.Store(sense)
		return
	}
	b.parent(id).arrived.Add(1)
	for b.sense.Load() != sense {
		runtime.Gosched()
	}
}
