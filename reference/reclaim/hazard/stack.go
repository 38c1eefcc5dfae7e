// Package hazard is Treiber's stack with Michael's hazard pointers.
package hazard

import (
	"slices"
	"sync/atomic"

	"lockstep/assignments/kit"
)

type node[T any] struct {
	item T
	next *node[T]
}

type thread[T any] struct {
	hazard  atomic.Pointer[node[T]] // the node that it may be reading
	retired []*node[T]              // popped, and not yet freed
	_       kit.Pad
}

// Stack is a stack for the threads with ids 0 to n-1.
// Invariant: a node that was announced while it was still in the stack is not freed.
type Stack[T any] struct {
	top     atomic.Pointer[node[T]]
	threads []thread[T]
}

// New returns an empty stack.
func New[T any](n int) *Stack[T] { return &Stack[T]{threads: make([]thread[T], n)} }

// Push needs no hazard pointer, since it never looks into the top node.
func (s *Stack[T]) Push(id int, item T) {
	n := kit.Alloc[node[T]]()
	n.item, n.next = item, s.top.Load()
	for !s.top.CompareAndSwap(n.next, n) {
		n.next = s.top.Load()
	}
}

// Pop removes the newest item; ok is false if the stack is empty.
func (s *Stack[T]) Pop(id int) (item T, ok bool) {
	me := &s.threads[id]
	defer me.hazard.Store(nil)
	for {
		top := s.top.Load()
		if top == nil {
			return item, false
		}
		me.hazard.Store(top)
		// A node that cannot be freed cannot come back either, so the swap needs no stamp.
		if s.top.Load() == top && s.top.CompareAndSwap(top, top.next) {
			item = top.item
			s.retire(me, top)
			return item, true
		}
	}
}

// retire scans once there are 2n nodes, of which at least half can then be freed.
func (s *Stack[T]) retire(me *thread[T], popped *node[T]) {
	if me.retired = append(me.retired, popped); len(me.retired) < 2*len(s.threads) {
		return
	}
	var hazards, kept []*node[T]
	for i := range s.threads {
		hazards = append(hazards, s.threads[i].hazard.Load())
	}
	for _, n := range me.retired {
		if slices.Contains(hazards, n) {
			kept = append(kept, n)
		} else {
			kit.Free(n)
		}
	}
	me.retired = kept
}

// Close frees every node.
func (s *Stack[T]) Close() {
	for n := s.top.Load(); n != nil; {
		next := n.next
		kit.Free(n)
		n = next
	}
	for i := range s.threads {
		for _, popped := range s.threads[i].retired {
			kit.Free(popped)
		}
	}
}
