// Package recycling is a lock-free, unbounded first-in, first-out queue that uses its nodes again
// and again. Use the kit's Stamped and Cell, and no sync.Pool. The handout is ../README.md.
package recycling

// Queue is a queue for any number of threads.
type Queue[T any] struct {
	// TODO: both ends, and a list of free nodes. Which pointers can leave and come back?
}

// New returns an empty queue.
func New[T any]() *Queue[T] {
	panic("TODO: implement New (about 5 lines)")
}

// Enqueue adds v at the back. It makes a new node only if none is free.
func (q *Queue[T]) Enqueue(v T) {
	// The node that you took for the last one may be on the free list by now. How would you know?
	panic("TODO: implement Enqueue (about 20 lines, and 12 to get a node)")
}

// Dequeue removes the value at the front; ok is false if the queue is empty. It never waits.
func (q *Queue[T]) Dequeue() (v T, ok bool) {
	// Until when is the value in the first node still the one that you are after?
	panic("TODO: implement Dequeue (about 20 lines, and 8 to free a node)")
}
