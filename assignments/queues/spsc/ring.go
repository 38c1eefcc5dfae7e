// Package spsc is a first-in, first-out queue of limited capacity for a single producer and a
// single consumer. It must be wait-free, with atomic Load and Store alone. The handout is ../README.md.
package spsc

// Ring is a queue for one thread that calls Offer and one that calls Poll.
type Ring[T any] struct {
	// TODO: the slots, and an index for each side. Which fields end up in the same cache line?
}

// New returns an empty ring that holds exactly capacity values. The capacity is 1 or more.
func New[T any](capacity int) *Ring[T] {
	panic("TODO: implement New (1 line)")
}

// Offer adds v at the back, and reports whether there was room.
func (r *Ring[T]) Offer(v T) bool {
	// Which of your writes tells the consumer that it may read the slot?
	panic("TODO: implement Offer (about 7 lines)")
}

// Poll removes the value at the front; ok is false if the ring is empty.
func (r *Ring[T]) Poll() (v T, ok bool) {
	panic("TODO: implement Poll (about 7 lines)")
}
