// Package waitfree is Herlihy's universal construction (1991).
package waitfree

import (
	"sync/atomic"

	"lockstep/assignments/kit"
)

// node is one call in the log. Several threads may store next and seq, but all store the same.
type node[Op any] struct {
	op         Op
	decideNext kit.Consensus[*node[Op]]
	next       atomic.Pointer[node[Op]]
	seq        atomic.Int64 // its place in the log, from 1; 0 until it is linked in
}

// Object is its initial state and a log. The order of the log is the linearization.
type Object[Op, Result any] struct {
	initial   kit.Sequential[Op, Result] // never changes
	sentinel  *node[Op]
	heads     []atomic.Pointer[node[Op]] // the latest node that each thread has seen
	announced []atomic.Pointer[node[Op]] // each thread's latest call
}

// New returns an object that starts in the state of initial.
func New[Op, Result any](n int, initial kit.Sequential[Op, Result]) *Object[Op, Result] {
	o := &Object[Op, Result]{
		initial: initial, sentinel: new(node[Op]),
		heads: make([]atomic.Pointer[node[Op]], n), announced: make([]atomic.Pointer[node[Op]], n),
	}
	o.sentinel.seq.Store(1)
	for id := range n {
		o.heads[id].Store(o.sentinel)
		o.announced[id].Store(o.sentinel)
	}
	return o
}

// Apply announces its node, and extends the log until the node is in it. Each place in the log is
// one thread's turn to be helped, so that takes about n rounds at most.
func (o *Object[Op, Result]) Apply(id int, op Op) Result {
	mine := &node[Op]{op: op}
	o.announced[id].Store(mine)
	before := o.latest()
	for mine.seq.Load() == 0 {
		// All nodes up to before have their seq, so one that has none is not among them.
		proposal := o.announced[int(before.seq.Load())%len(o.announced)].Load()
		if proposal.seq.Load() != 0 {
			proposal = mine
		}
		after := before.decideNext.Decide(proposal)
		// The winner may have stopped, so everybody links it in.
		before.next.Store(after)
		after.seq.Store(before.seq.Load() + 1)
		o.heads[id].Store(after)
		before = after
	}
	return o.replay(mine)
}

func (o *Object[Op, Result]) latest() *node[Op] {
	latest := o.sentinel
	for id := range o.heads {
		if head := o.heads[id].Load(); head.seq.Load() > latest.seq.Load() {
			latest = head
		}
	}
	return latest
}

// replay works out the result of a node's call on a private copy.
func (o *Object[Op, Result]) replay(last *node[Op]) Result {
	object := o.initial.Clone()
	for n := o.sentinel.next.Load(); n != last; n = n.next.Load() {
		object.Apply(n.op)
	}
	return object.Apply(last.op)
}
