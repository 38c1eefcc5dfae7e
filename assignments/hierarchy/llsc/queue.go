// Package llsc is a lock-free, unbounded first-in, first-out queue that uses its nodes again and
// again. It has kit.LLSC in place of CompareAndSwap. The handout is ../README.md.
package llsc

// Queue is a queue for any number of threads.
type Queue[T any] struct {
	// TODO: both ends, and a list of free nodes.
}

// New returns an empty queue.
func New[T any]() *Queue[T] {
	panic("TODO: implement New (about 5 lines)")
}

// Enqueue adds v at the back. It makes a new node only if none is free.
func (q *Queue[T]) Enqueue(v T) {
	// Your link to a node's next is unbroken. Was that node still in the queue when you took it?
	panic("TODO: implement Enqueue (about 18 lines, and 12 to get a node)")
}

// Dequeue removes the value at the front; ok is false if the queue is empty. It never waits.
func (q *Queue[T]) Dequeue() (v T, ok bool) {
	// A StoreConditional has failed. What does that tell you about the other threads?
	panic("TODO: implement Dequeue (about 20 lines, and 8 to free a node)")
}
