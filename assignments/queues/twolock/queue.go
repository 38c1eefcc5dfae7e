// Package twolock is an unbounded first-in, first-out queue with a lock for each end, so that an
// Enqueue and a Dequeue can run side by side. The handout is ../README.md.
package twolock

// Queue is a queue for any number of threads.
type Queue[T any] struct {
	// TODO: both ends of a linked list, and their locks. Which field do both ends use?
}

// New returns an empty queue.
func New[T any]() *Queue[T] {
	panic("TODO: implement New (about 2 lines)")
}

// Enqueue adds v at the back.
func (q *Queue[T]) Enqueue(v T) {
	// How can the first value go in without a change to the front?
	panic("TODO: implement Enqueue (about 5 lines)")
}

// Dequeue removes the value at the front; ok is false if the queue is empty. It never waits for a value.
func (q *Queue[T]) Dequeue() (v T, ok bool) {
	panic("TODO: implement Dequeue (about 8 lines)")
}
