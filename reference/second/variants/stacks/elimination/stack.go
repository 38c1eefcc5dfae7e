// Package elimination is a stack in which only a Push waits in the array, and watches the clock
// as it does. A Pop that has lost a race looks into a few slots, and takes what it finds.
package elimination

import (
	"math/rand"
	"runtime"
	"sync/atomic"
	"time"
)

const (
	slots = 16
	looks = 4
	wait  = 5 * time.Microsecond
)

type node[T any] struct {
	value T
	next  *node[T]
}

// Stack is a stack for any number of threads.
type Stack[T any] struct {
	top    atomic.Pointer[node[T]]
	offers []atomic.Pointer[node[T]]
}

// New returns an empty stack.
func New[T any]() *Stack[T] { return &Stack[T]{offers: make([]atomic.Pointer[node[T]], slots)} }

// Push puts value on top.
func (s *Stack[T]) Push(value T) {
	for {
		n := &node[T]{value: value, next: s.top.Load()}
		if s.top.CompareAndSwap(n.next, n) || s.handOver(n) {
			return
		}
	}
}

// handOver offers n for a while, and reports whether a Pop took it.
func (s *Stack[T]) handOver(n *node[T]) bool {
	slot := &s.offers[rand.Intn(slots)]
	if !slot.CompareAndSwap(nil, n) {
		return false
	}
	for start := time.Now(); slot.Load() == n && time.Since(start) < wait; {
		runtime.Gosched()
	}
	return !slot.CompareAndSwap(n, nil)
}

// Pop removes the newest value.
func (s *Stack[T]) Pop() (value T, ok bool) {
	for n := s.top.Load(); n != nil; n = s.top.Load() {
		if s.top.CompareAndSwap(n, n.next) {
			return n.value, true
		}
		for range looks {
			slot := &s.offers[rand.Intn(slots)]
			if n := slot.Load(); n != nil && slot.CompareAndSwap(n, nil) {
				return n.value, true
			}
		}
	}
	return value, false
}
