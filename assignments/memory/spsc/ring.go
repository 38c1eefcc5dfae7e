// Package spsc is a ring for one producer and one consumer, whose slots are plain memory. It uses the
// kit's words with orders, and no sequentially consistent step. The handout is ../README.md.
package spsc

// Ring is a queue for one thread that calls Offer and one that calls Poll.
type Ring[T any] struct {
	// TODO: a slice of T, and a kit.Word for each side.
}

// New returns an empty ring that holds exactly capacity values. The capacity is 1 or more.
func New[T any](capacity int) *Ring[T] {
	panic("TODO: implement New (1 line)")
}

// Offer adds v at the back, and reports whether there was room.
func (r *Ring[T]) Offer(v T) bool {
	// A slot changes hands twice in each lap. What orders your write after the consumer's last read?
	panic("TODO: implement Offer (about 7 lines)")
}

// Poll removes the value at the front; ok is false if the ring is empty.
func (r *Ring[T]) Poll() (v T, ok bool) {
	panic("TODO: implement Poll (about 7 lines)")
}
