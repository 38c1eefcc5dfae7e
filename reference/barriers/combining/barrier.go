// Package combining is the combining tree barrier of Yew, Tzeng and Lawrie.
package combining

import (
	"runtime"
	"sync/atomic"

	"lockstep/assignments/kit"
)

const radix = 4

// node is a sense-reversing barrier for up to radix threads.
type node struct {
	parent  *node
	size    int64
	arrived atomic.Int64
	sense   atomic.Bool
	_       kit.Pad
}

// Barrier is a tree of nodes. Each group of radix threads shares a leaf.
type Barrier struct{ leaves []node }

// New returns a barrier for n threads.
func New(n int) *Barrier { return &Barrier{leaves: level(n)} }

// level makes the nodes at which so many threads meet, and all those above them.
func level(threads int) []node {
	nodes := make([]node, (threads+radix-1)/radix)
	for i := range nodes {
		nodes[i].size = int64(min(radix, threads-i*radix))
	}
	if len(nodes) > 1 {
		parents := level(len(nodes))
		for i := range nodes {
			nodes[i].parent = &parents[i/radix]
		}
	}
	return nodes
}

// Await returns when all threads have arrived.
func (b *Barrier) Await(id int) { b.leaves[id/radix].await() }

func (nd *node) await() {
	sense := !nd.sense.Load()
	if nd.arrived.Add(1) == nd.size {
		// The last to arrive stands for the whole subtree, and frees it on the way back.
		if nd.parent != nil {
			nd.parent.await()
		}
		nd.arrived.Store(0)
		nd.sense.Store(sense)
	}
	for nd.sense.Load() != sense {
		runtime.Gosched()
	}
}
