// Package twolock is Michael and Scott's two-lock queue (1996).
package twolock

import (
	"sync"
	"sync/atomic"
)

// In an empty queue both ends use the sentinel's next, under different locks, so it is atomic.
type node[T any] struct {
	value T
	next  atomic.Pointer[node[T]]
}

// Queue is a queue for any number of threads.
type Queue[T any] struct {
	headLock sync.Mutex
	head     *node[T] // a sentinel: the front value is in its successor

	tailLock sync.Mutex
	tail     *node[T]
}

// New returns an empty queue.
func New[T any]() *Queue[T] {
	sentinel := &node[T]{}
	return &Queue[T]{head: sentinel, tail: sentinel}
}

// Enqueue adds v at the back.
func (q *Queue[T]) Enqueue(v T) {
	fresh := &node[T]{value: v}
	q.tailLock.Lock()
	defer q.tailLock.Unlock()
	q.tail.next.Store(fresh) // Enqueue linearizes here.
	q.tail = fresh
}

// Dequeue removes the value at the front; ok is false if the queue is empty.
func (q *Queue[T]) Dequeue() (v T, ok bool) {
	q.headLock.Lock()
	defer q.headLock.Unlock()
	first := q.head.next.Load()
	if first == nil {
		return v, false
	}
	q.head = first
	return first.value, true
}
