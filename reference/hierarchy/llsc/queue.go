// Package llsc is Michael and Scott's queue (1996) with its free list, and links in place of stamps.
package llsc

import (
	"sync/atomic"

	"lockstep/assignments/kit"
)

// A slow thread may read any field of a node in its next life, so all are atomic.
type node[T any] struct {
	value kit.LLSC[T]
	next  kit.LLSC[*node[T]]
	below atomic.Pointer[node[T]] // on the free list
}

// Queue is a queue for any number of threads.
type Queue[T any] struct {
	head kit.LLSC[*node[T]] // a sentinel: the front value is in its successor
	tail kit.LLSC[*node[T]] // never behind head, so never a free node
	free kit.LLSC[*node[T]] // the top of a stack
}

// New returns an empty queue.
func New[T any]() *Queue[T] {
	q, sentinel := new(Queue[T]), new(node[T])
	q.head.Store(sentinel)
	q.tail.Store(sentinel)
	return q
}

// Enqueue adds v at the back.
func (q *Queue[T]) Enqueue(v T) {
	fresh := q.obtain()
	fresh.value.Store(v)
	for {
		last, tailLink := q.tail.LoadLinked()
		next, nextLink := last.next.LoadLinked()
		switch {
		case !q.tail.Validate(tailLink): // nextLink may be to another life of last
		case next != nil:
			q.tail.StoreConditional(tailLink, next)
		case last.next.StoreConditional(nextLink, fresh):
			q.tail.StoreConditional(tailLink, fresh) // If this fails, a later call moves tail.
			return
		}
	}
}

// Dequeue removes the value at the front; ok is false if the queue is empty.
func (q *Queue[T]) Dequeue() (v T, ok bool) {
	for {
		sentinel, headLink := q.head.LoadLinked()
		last, tailLink := q.tail.LoadLinked()
		first := sentinel.next.Load()
		switch {
		case !q.head.Validate(headLink): // first may be from another life of sentinel
		case first == nil:
			return v, false
		case sentinel == last:
			q.tail.StoreConditional(tailLink, first)
		default:
			value := first.value.Load() // once head has moved, another Dequeue may free first
			if q.head.StoreConditional(headLink, first) {
				q.release(sentinel)
				return value, true
			}
		}
	}
}

// obtain returns a node that is the caller's alone, and has no successor.
func (q *Queue[T]) obtain() *node[T] {
	for {
		top, link := q.free.LoadLinked()
		if top == nil {
			return new(node[T])
		}
		if q.free.StoreConditional(link, top.below.Load()) {
			top.next.Store(nil)
			return top
		}
	}
}

func (q *Queue[T]) release(n *node[T]) {
	for {
		top, link := q.free.LoadLinked()
		n.below.Store(top)
		if q.free.StoreConditional(link, n) {
			return
		}
	}
}
