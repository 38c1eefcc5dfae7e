// Package faaqueue has short segments without padding, whose slots are the kit's cells.
package faaqueue

import (
	"sync/atomic"

	"lockstep/assignments/kit"
)

const size = 32

type chunk[T any] struct {
	in, out atomic.Uint64
	claimed [size]atomic.Bool
	values  [size]kit.Cell[T]
	next    atomic.Pointer[chunk[T]]
}

type Queue[T any] struct{ front, back atomic.Pointer[chunk[T]] }

func New[T any]() *Queue[T] {
	q := &Queue[T]{}
	q.front.Store(&chunk[T]{})
	q.back.Store(q.front.Load())
	return q
}

func (q *Queue[T]) Enqueue(v T) {
	for {
		c := q.back.Load()
		i := c.in.Add(1) - 1
		if i < size {
			c.values[i].Store(v)
			if !c.claimed[i].Swap(true) {
				return
			}
		} else if next := c.next.Load(); next != nil {
			q.back.CompareAndSwap(c, next)
		} else {
			next = &chunk[T]{}
			next.values[0].Store(v)
			next.claimed[0].Store(true)
			next.in.Store(1)
			if c.next.CompareAndSwap(nil, next) {
				q.back.CompareAndSwap(c, next)
				return
			}
		}
	}
}

func (q *Queue[T]) Dequeue() (T, bool) {
	var none T
	for {
		c := q.front.Load()
		if out := c.out.Load(); out >= size {
			next := c.next.Load()
			if next == nil {
				return none, false
			}
			q.front.CompareAndSwap(c, next)
		} else if out >= c.in.Load() {
			return none, false
		} else if i := c.out.Add(1) - 1; i < size && c.claimed[i].Swap(true) {
			return c.values[i].Load(), true
		}
	}
}
