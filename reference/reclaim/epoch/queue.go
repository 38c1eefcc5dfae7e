// Package epoch is Michael and Scott's queue with Fraser's epochs.
package epoch

import (
	"sync/atomic"

	"lockstep/assignments/kit"
)

type node[T any] struct {
	item T
	next atomic.Pointer[node[T]]
}

// Queue is a queue for the threads with ids 0 to n-1. Its first node holds no item.
type Queue[T comparable] struct {
	head, tail atomic.Pointer[node[T]]
	epochs     epochs[T]
}

// New returns an empty queue.
func New[T comparable](n int) *Queue[T] {
	q := &Queue[T]{epochs: epochs[T]{threads: make([]thread[T], n)}}
	first := kit.Alloc[node[T]]()
	q.head.Store(first)
	q.tail.Store(first)
	return q
}

// Enqueue adds item at the back.
func (q *Queue[T]) Enqueue(id int, item T) {
	defer q.epochs.enter(id).leave()
	n := kit.Alloc[node[T]]()
	n.item = item
	for {
		last := q.tail.Load()
		if last.next.CompareAndSwap(nil, n) {
			q.tail.CompareAndSwap(last, n)
			return
		}
		q.tail.CompareAndSwap(last, last.next.Load())
	}
}

// Dequeue removes the item at the front; ok is false if the queue is empty.
func (q *Queue[T]) Dequeue(id int) (item T, ok bool) {
	defer q.epochs.enter(id).leave()
	for {
		first := q.head.Load()
		next := first.next.Load()
		if next == nil {
			return item, false
		}
		q.tail.CompareAndSwap(first, next) // the tail must not be left at a retired node
		if q.head.CompareAndSwap(first, next) {
			q.epochs.retire(id, first)
			return next.item, true
		}
	}
}

// Contains reports whether item is in the queue. It may walk through nodes that have left since.
func (q *Queue[T]) Contains(id int, item T) bool {
	defer q.epochs.enter(id).leave()
	for n := q.head.Load().next.Load(); n != nil; n = n.next.Load() {
		if n.item == item {
			return true
		}
	}
	return false
}

// Close frees every node.
func (q *Queue[T]) Close() {
	for n := q.head.Load(); n != nil; {
		next := n.next.Load()
		kit.Free(n)
		n = next
	}
	q.epochs.freeAll()
}
