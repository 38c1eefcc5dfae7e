// Package faaqueue is a lock-free, unbounded first-in, first-out queue of linked arrays, whose slots
// are handed out by fetch-and-add. The handout is ../README.md.
package faaqueue

// Queue is a queue for any number of threads.
type Queue[T any] struct {
	// TODO: the first segment and the last. Each has slots, two counts and a successor.
}

// New returns an empty queue.
func New[T any]() *Queue[T] {
	panic("TODO: implement New (about 4 lines)")
}

// Enqueue adds v at the back.
func (q *Queue[T]) Enqueue(v T) {
	// A Dequeue may spoil every slot that you are given. What can it not spoil?
	panic("TODO: implement Enqueue (about 25 lines)")
}

// Dequeue removes the value at the front; ok is false if the queue is empty. It never waits.
func (q *Queue[T]) Dequeue() (v T, ok bool) {
	// Your slot is still empty, and its Enqueue may never run again. What now?
	panic("TODO: implement Dequeue (about 20 lines)")
}
