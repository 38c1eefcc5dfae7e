// Package combining is the textbook's binary tree barrier, with a sense for each thread. The tree
// is built by halving, so that it fits any n, and counts go down by CompareAndSwap.
package combining

import (
	"runtime"
	"sync/atomic"
)

type TreeBarrier struct {
	leaf        []*Node
	threadSense []bool
}

type Node struct {
	count  atomic.Int32
	sense  atomic.Bool
	size   int32
	parent *Node
}

func New(n int) *TreeBarrier {
	b := &TreeBarrier{leaf: make([]*Node, n), threadSense: make([]bool, n)}
	b.build(nil, 0, n)
	return b
}

func (b *TreeBarrier) build(parent *Node, from, to int) {
	node := &Node{parent: parent, size: int32(min(2, to-from))}
	node.count.Store(node.size)
	if to-from > 2 {
		b.build(node, from, (from+to)/2)
		b.build(node, (from+to)/2, to)
		return
	}
	for id := from; id < to; id++ {
		b.leaf[id] = node
	}
}

func (b *TreeBarrier) Await(me int) {
	b.threadSense[me] = !b.threadSense[me]
	b.leaf[me].await(b.threadSense[me])
}

func (n *Node) getAndDecrement() int32 {
	for {
		if old := n.count.Load(); n.count.CompareAndSwap(old, old-1) {
			return old
		}
	}
}

func (n *Node) await(mySense bool) {
	if n.getAndDecrement() > 1 {
		for n.sense.Load() != mySense {
			runtime.Gosched()
		}
		return
	}
	if n.parent != nil {
		n.parent.await(mySense)
	}
	n.count.Store(n.size)
	n.sense.Store(mySense)
}
