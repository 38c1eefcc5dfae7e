// Package lockfree is Michael and Scott's unbounded first-in, first-out queue. It must be
// linearizable and lock-free: a thread that stops in the middle of a call holds up nobody.
// Use sync/atomic and no locks. The handout is ../README.md.
package lockfree

// Queue is a queue for any number of threads.
type Queue[T any] struct {
	// TODO: both ends of a linked list. What do they point to while the queue is empty?
}

// New returns an empty queue.
func New[T any]() *Queue[T] {
	panic("TODO: implement New (about 5 lines)")
}

// Enqueue adds v at the back.
func (q *Queue[T]) Enqueue(v T) {
	// Two pointers must change, and one step changes one. What if a thread stops in between?
	panic("TODO: implement Enqueue (about 12 lines)")
}

// Dequeue removes the value at the front; ok is false if the queue is empty. It never waits.
func (q *Queue[T]) Dequeue() (v T, ok bool) {
	// Two threads see the same first value. Which single step decides who gets it?
	panic("TODO: implement Dequeue (about 15 lines)")
}
