// Package faaqueue is Ramalhete and Correia's queue of arrays (2016), with the values in the slots.
package faaqueue

import (
	"sync/atomic"

	"lockstep/assignments/kit"
)

const segmentSlots = 64

// The states of a slot. It has one enqueuer and one dequeuer, and the first to change its state wins.
const (
	empty = iota
	full
	taken
)

type slot[T any] struct {
	state atomic.Int32
	value T // the enqueuer's until the slot is full
}

type segment[T any] struct {
	enqueues atomic.Int64 // places handed out, which may be more than there are slots
	_        kit.Pad
	dequeues atomic.Int64
	_        kit.Pad
	next     atomic.Pointer[segment[T]]
	slots    [segmentSlots]slot[T]
}

// Queue is a queue for any number of threads.
type Queue[T any] struct{ head, tail atomic.Pointer[segment[T]] }

// New returns an empty queue.
func New[T any]() *Queue[T] {
	q, first := new(Queue[T]), new(segment[T])
	q.head.Store(first)
	q.tail.Store(first)
	return q
}

// Enqueue adds v at the back.
func (q *Queue[T]) Enqueue(v T) {
	for {
		last := q.tail.Load()
		if i := last.enqueues.Add(1) - 1; i < segmentSlots {
			last.slots[i].value = v
			if last.slots[i].state.CompareAndSwap(empty, full) {
				return
			}
			continue
		}
		linked := last.next.Load() == nil && last.next.CompareAndSwap(nil, segmentWith(v))
		q.tail.CompareAndSwap(last, last.next.Load())
		if linked {
			return
		}
	}
}

// segmentWith has a first value that nobody can spoil, so some Enqueue ends with each new segment.
func segmentWith[T any](v T) *segment[T] {
	s := new(segment[T])
	s.enqueues.Store(1)
	s.slots[0].value = v
	s.slots[0].state.Store(full)
	return s
}

// Dequeue removes the value at the front; ok is false if the queue is empty.
func (q *Queue[T]) Dequeue() (v T, ok bool) {
	for {
		first := q.head.Load()
		if first.dequeues.Load() >= first.enqueues.Load() && first.next.Load() == nil {
			return v, false
		}
		if i := first.dequeues.Add(1) - 1; i < segmentSlots {
			if first.slots[i].state.Swap(taken) == full {
				return first.slots[i].value, true
			}
			continue // The slot is spoilt, and its enqueuer will take another.
		}
		next := first.next.Load()
		if next == nil {
			return v, false
		}
		q.head.CompareAndSwap(first, next)
	}
}
