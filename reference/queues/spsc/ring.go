// Package spsc is Lamport's ring (1977) for one producer and one consumer, with indices that only
// grow, as in Linux's kfifo.
package spsc

import (
	"sync/atomic"

	"lockstep/assignments/kit"
)

// Ring is a queue for one thread that calls Offer and one that calls Poll.
//
// Invariant: the slots from head up to tail are the consumer's, and the rest are the producer's.
// A side hands a slot over by storing its index, so the slots themselves can be plain.
type Ring[T any] struct {
	slots []T
	_     kit.Pad
	head  atomic.Int64 // values taken so far; only Poll writes it
	_     kit.Pad
	tail  atomic.Int64 // values added so far; only Offer writes it
}

// New returns an empty ring that holds exactly capacity values.
func New[T any](capacity int) *Ring[T] { return &Ring[T]{slots: make([]T, capacity)} }

// Offer adds v at the back, and reports whether there was room.
func (r *Ring[T]) Offer(v T) bool {
	tail := r.tail.Load()
	if tail-r.head.Load() == int64(len(r.slots)) {
		return false
	}
	*r.slot(tail) = v
	r.tail.Store(tail + 1)
	return true
}

// Poll removes the value at the front; ok is false if the ring is empty.
func (r *Ring[T]) Poll() (v T, ok bool) {
	head := r.head.Load()
	if head == r.tail.Load() {
		return v, false
	}
	v = *r.slot(head)
	r.head.Store(head + 1)
	return v, true
}

func (r *Ring[T]) slot(index int64) *T { return &r.slots[index%int64(len(r.slots))] }
