// Package mpmc is a bounded first-in, first-out queue in one array, for any number of producers and
// consumers. The handout is ../README.md.
package mpmc

// Ring is a ring for any number of threads.
type Ring[T any] struct {
	// TODO: a count for each end, and slots that say whose turn it is.
}

// New returns an empty ring that holds exactly capacity values, which is 1 or more.
func New[T any](capacity int) *Ring[T] {
	panic("TODO: implement New (about 5 lines)")
}

// Offer adds v at the back. It returns false only if the ring is full.
func (r *Ring[T]) Offer(v T) bool {
	// Your slot has not been emptied yet. Does that prove that the ring is full?
	panic("TODO: implement Offer (about 15 lines)")
}

// Poll removes the value at the front; ok is false only if the ring is empty.
func (r *Ring[T]) Poll() (v T, ok bool) {
	panic("TODO: implement Poll (about 15 lines)")
}
