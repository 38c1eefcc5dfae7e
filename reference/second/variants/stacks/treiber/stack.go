// Package treiber is Treiber's stack with exponential backoff and nodes that are used again. A
// stamp on the top guards against a node that has left and come back.
package treiber

import (
	"math/rand"
	"sync"
	"sync/atomic"
	"time"

	"lockstep/assignments/kit"
)

const minDelay, maxDelay = time.Microsecond, 64 * time.Microsecond

type node[T any] struct {
	value T
	next  atomic.Pointer[node[T]] // a slow Pop may read it while the node is being reused
}

// Stack is a stack for any number of threads.
type Stack[T any] struct {
	top   kit.Stamped[node[T]]
	spare sync.Pool
}

// New returns an empty stack.
func New[T any]() *Stack[T] {
	return &Stack[T]{spare: sync.Pool{New: func() any { return new(node[T]) }}}
}

func backOff(limit time.Duration) time.Duration {
	time.Sleep(time.Duration(rand.Int63n(int64(limit))))
	return min(2*limit, maxDelay)
}

// Push puts value on top.
func (s *Stack[T]) Push(value T) {
	n := s.spare.Get().(*node[T])
	n.value = value
	for limit := minDelay; ; limit = backOff(limit) {
		top, stamp := s.top.Load()
		n.next.Store(top)
		if s.top.CompareAndSwap(top, n, stamp, stamp+1) {
			return
		}
	}
}

// Pop removes the newest value.
func (s *Stack[T]) Pop() (value T, ok bool) {
	for limit := minDelay; ; limit = backOff(limit) {
		top, stamp := s.top.Load()
		if top == nil {
			return value, false
		}
		if s.top.CompareAndSwap(top, top.next.Load(), stamp, stamp+1) {
			value = top.value
			s.spare.Put(top)
			return value, true
		}
	}
}
