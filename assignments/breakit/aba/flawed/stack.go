// Package flawed is the code to break. The grader runs its own copy, so changing this one has no effect.
package flawed

import "sync/atomic"

type node struct {
	value int
	next  atomic.Pointer[node]
}

// Stack is a linked stack that keeps one popped node, to save the next Push an allocation.
type Stack struct {
	top   atomic.Pointer[node]
	spare atomic.Pointer[node]
}

// New returns an empty stack.
func New() *Stack { return &Stack{} }

// Push puts value on top.
func (s *Stack) Push(value int) {
	n := s.spare.Load()
	if n == nil || !s.spare.CompareAndSwap(n, nil) {
		n = &node{}
	}
	n.value = value
	for {
		top := s.top.Load()
		n.next.Store(top)
		if s.top.CompareAndSwap(top, n) {
			return
		}
	}
}

// Pop takes the top value off; ok is false if there is none.
func (s *Stack) Pop() (value int, ok bool) {
	for {
		top := s.top.Load()
		if top == nil {
			return 0, false
		}
		next := top.next.Load()
		if s.top.CompareAndSwap(top, next) {
			value = top.value
			s.spare.CompareAndSwap(nil, top) // if there is a spare already, this node is garbage
			return value, true
		}
	}
}
