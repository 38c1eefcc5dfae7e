// Package waitfree is a universal construction with a fast path, after Kogan and Petrank (2012).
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

// Apply asks for help only after it has lost many rounds, but gives help in all of them.
func (o *Object[Op, Result]) Apply(id int, op Op) Result {
	const fastRounds = 20
	mine := &node[Op]{op: op}
	for round := 0; round < fastRounds && mine.seq.Load() == 0; round++ {
		o.extend(id, o.latest(), mine)
	}
	if mine.seq.Load() == 0 {
		o.announced[id].Store(mine)
		for before := o.latest(); mine.seq.Load() == 0; {
			before = o.extend(id, before, mine)
		}
	}
	return o.replay(mine)
}

// extend links a node in after before, and returns it.
func (o *Object[Op, Result]) extend(id int, before, mine *node[Op]) *node[Op] {
	proposal := o.announced[int(before.seq.Load())%len(o.announced)].Load()
	if proposal.seq.Load() != 0 {
		proposal = mine
	}
	after := before.decideNext.Decide(proposal)
	before.next.Store(after)
	after.seq.Store(before.seq.Load() + 1)
	o.heads[id].Store(after)
	return after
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
