// Package lockfree is Michael and Scott's lock-free queue (1996).
package lockfree

import "sync/atomic"

// A node's value never changes once it is linked, and its next changes once, from nil.
type node[T any] struct {
	value T
	next  atomic.Pointer[node[T]]
}

// Queue is a queue for any number of threads.
type Queue[T any] struct {
	head atomic.Pointer[node[T]] // a sentinel: the front value is in its successor
	tail atomic.Pointer[node[T]] // the last node or the one before it, and never behind head
}

// New returns an empty queue.
func New[T any]() *Queue[T] {
	q, sentinel := &Queue[T]{}, &node[T]{}
	q.head.Store(sentinel)
	q.tail.Store(sentinel)
	return q
}

// Enqueue adds v at the back.
func (q *Queue[T]) Enqueue(v T) {
	fresh := &node[T]{value: v}
	for {
		last := q.tail.Load()
		if next := last.next.Load(); next != nil {
			// Finish the other thread's call, since that thread may have stopped.
			q.tail.CompareAndSwap(last, next)
			continue
		}
		// Enqueue linearizes at the swap that links the node.
		if last.next.CompareAndSwap(nil, fresh) {
			q.tail.CompareAndSwap(last, fresh)
			return
		}
	}
}

// Dequeue removes the value at the front; ok is false if the queue is empty.
func (q *Queue[T]) Dequeue() (v T, ok bool) {
	for {
		sentinel := q.head.Load()
		first := sentinel.next.Load()
		if first == nil {
			return v, false
		}
		if q.tail.Load() == sentinel {
			q.tail.CompareAndSwap(sentinel, first)
		}
		// The collector reuses no node that we can still reach, so an equal head is the same head.
		if q.head.CompareAndSwap(sentinel, first) {
			return first.value, true
		}
	}
}
