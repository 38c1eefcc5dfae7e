// Package elimination is the elimination-backoff stack of Hendler, Shavit and Yerushalmi (2004).
package elimination

import (
	"math/rand/v2"
	"sync/atomic"

	"lockstep/assignments/kit"
)

const (
	width    = 8  // slots of the elimination array
	patience = 32 // looks at a slot before a thread gives up waiting
)

// Invariant: a published node never changes.
type node[T any] struct {
	item T
	next *node[T]
}

// The states of a slot. Only the thread that made it waiting makes it empty again.
const (
	empty = iota
	waiting
	busy
)

// exchanger lets two threads swap nodes. A Push offers its node, and a Pop offers nil.
type exchanger[T any] struct {
	slot kit.Stamped[node[T]]
	_    kit.Pad
}

func (e *exchanger[T]) exchange(mine *node[T]) (theirs *node[T], met bool) {
	theirs, state := e.slot.Load()
	if state == waiting {
		return theirs, e.slot.CompareAndSwap(theirs, mine, waiting, busy)
	}
	if !e.slot.CompareAndSwap(nil, mine, empty, waiting) {
		return nil, false
	}
	for i := 0; i < patience && state != busy; i++ {
		_, state = e.slot.Load()
	}
	if e.slot.CompareAndSwap(mine, nil, waiting, empty) {
		return nil, false
	}
	theirs, _ = e.slot.Load()
	e.slot.Store(nil, empty)
	return theirs, true
}

// Stack is a stack for any number of threads. A Push and a Pop that meet in the array linearize
// at that moment, one right after the other, and leave the stack as it was.
type Stack[T any] struct {
	top   atomic.Pointer[node[T]]
	_     kit.Pad
	array [width]exchanger[T]
}

// New returns an empty stack.
func New[T any]() *Stack[T] { return new(Stack[T]) }

func (s *Stack[T]) visit(mine *node[T]) (theirs *node[T], met bool) {
	return s.array[rand.IntN(width)].exchange(mine)
}

// Push puts item on top.
func (s *Stack[T]) Push(item T) {
	fresh := &node[T]{item: item}
	for {
		fresh.next = s.top.Load()
		if s.top.CompareAndSwap(fresh.next, fresh) {
			return
		}
		if theirs, met := s.visit(fresh); met && theirs == nil {
			return
		}
	}
}

// Pop removes the newest item; ok is false if the stack is empty.
func (s *Stack[T]) Pop() (item T, ok bool) {
	for {
		top := s.top.Load()
		if top == nil {
			return item, false
		}
		if s.top.CompareAndSwap(top, top.next) {
			return top.item, true
		}
		if theirs, met := s.visit(nil); met && theirs != nil {
			return theirs.item, true
		}
	}
}
