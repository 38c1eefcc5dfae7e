// Package treiber is the lock-free stack of Treiber (1986).
package treiber

import "sync/atomic"

// Invariant: a published node never changes, so Pop reads it without a lock. Nor is it ever reused,
// so if top still points to it, its next is still the node below.
type node[T any] struct {
	item T
	next *node[T]
}

// Stack is a stack for any number of threads.
type Stack[T any] struct {
	top atomic.Pointer[node[T]]
}

// New returns an empty stack.
func New[T any]() *Stack[T] { return new(Stack[T]) }

// Push puts item on top.
func (s *Stack[T]) Push(item T) {
	fresh := &node[T]{item: item}
	for {
		fresh.next = s.top.Load()
		if s.top.CompareAndSwap(fresh.next, fresh) { // Push linearizes at the swap that succeeds.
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
	}
}
