// Package spsc is Lamport's ring, in which a release and an acquire pass each slot to and fro.
package spsc

import "lockstep/assignments/kit"

// Ring is a queue for one producer and one consumer.
// Invariant: the slots from head up to tail are the consumer's, and the others the producer's.
type Ring[T any] struct {
	slots []T
	head  kit.Word // how many values have left; only the consumer stores it
	tail  kit.Word // how many have come; only the producer stores it
}

// New returns an empty ring.
func New[T any](capacity int) *Ring[T] { return &Ring[T]{slots: make([]T, capacity)} }

// Offer adds v at the back, and reports whether there was room.
func (r *Ring[T]) Offer(v T) bool {
	tail := r.tail.Load(kit.Relaxed)
	if tail-r.head.Load(kit.Acquire) == len(r.slots) {
		return false
	}
	r.slots[tail%len(r.slots)] = v
	r.tail.Store(tail+1, kit.Release)
	return true
}

// Poll removes the value at the front; ok is false if the ring is empty.
func (r *Ring[T]) Poll() (v T, ok bool) {
	head := r.head.Load(kit.Relaxed)
	if head == r.tail.Load(kit.Acquire) {
		return v, false
	}
	v = r.slots[head%len(r.slots)]
	r.head.Store(head+1, kit.Release)
	return v, true
}
