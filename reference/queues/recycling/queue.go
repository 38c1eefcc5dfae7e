// Package recycling is Michael and Scott's lock-free queue (1996), with its free list and stamps.
package recycling

import (
	"sync/atomic"

	"lockstep/assignments/kit"
)

// A slow thread may read any field of a node in its next life, so all are atomic.
// Invariant: no stamp ever goes down, so an equal stamp proves that nothing has happened.
type node[T any] struct {
	value kit.Cell[T]
	next  kit.Stamped[node[T]]
	below atomic.Pointer[node[T]] // on the free list
}

// Queue is a queue for any number of threads.
type Queue[T any] struct {
	head kit.Stamped[node[T]] // a sentinel: the front value is in its successor
	tail kit.Stamped[node[T]] // never behind head, so never a free node
	free kit.Stamped[node[T]] // the top of a stack
}

// New returns an empty queue.
func New[T any]() *Queue[T] {
	q, sentinel := &Queue[T]{}, &node[T]{}
	q.head.Store(sentinel, 0)
	q.tail.Store(sentinel, 0)
	return q
}

// Enqueue adds v at the back.
func (q *Queue[T]) Enqueue(v T) {
	fresh := q.obtain()
	fresh.value.Store(v)
	for {
		last, tailStamp := q.tail.Load()
		next, nextStamp := last.next.Load()
		switch {
		case moved(&q.tail, tailStamp): // next may be from another life of last
		case next != nil:
			swing(&q.tail, last, next, tailStamp)
		case swing(&last.next, nil, fresh, nextStamp):
			swing(&q.tail, last, fresh, tailStamp)
			return
		}
	}
}

// Dequeue removes the value at the front; ok is false if the queue is empty.
func (q *Queue[T]) Dequeue() (v T, ok bool) {
	for {
		sentinel, headStamp := q.head.Load()
		last, tailStamp := q.tail.Load()
		first, _ := sentinel.next.Load()
		switch {
		case moved(&q.head, headStamp): // first may be from another life of sentinel
		case first == nil:
			return v, false
		case sentinel == last:
			swing(&q.tail, last, first, tailStamp)
		default:
			value := first.value.Load() // once head has moved, another Dequeue may free first
			if swing(&q.head, sentinel, first, headStamp) {
				q.release(sentinel)
				return value, true
			}
		}
	}
}

// obtain returns a node that is the caller's alone, and has no successor.
func (q *Queue[T]) obtain() *node[T] {
	for {
		top, freeStamp := q.free.Load()
		if top == nil {
			return &node[T]{}
		}
		if swing(&q.free, top, top.below.Load(), freeStamp) {
			_, stamp := top.next.Load()
			top.next.Store(nil, stamp)
			return top
		}
	}
}

func (q *Queue[T]) release(n *node[T]) {
	for {
		top, freeStamp := q.free.Load()
		n.below.Store(top)
		if swing(&q.free, top, n, freeStamp) {
			return
		}
	}
}

func swing[N any](ref *kit.Stamped[N], from, to *N, stamp int) bool {
	return ref.CompareAndSwap(from, to, stamp, stamp+1)
}

func moved[N any](ref *kit.Stamped[N], stamp int) bool {
	_, now := ref.Load()
	return now != stamp
}
