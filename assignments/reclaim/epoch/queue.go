// Package epoch is a lock-free queue that takes its nodes from kit.Alloc and frees them, safely, by
// epochs. The handout is ../README.md.
package epoch

// Queue is a first-in, first-out queue for the threads with ids 0 to n-1.
type Queue[T comparable] struct {
	// TODO: both ends, the epoch, and for each thread the epoch that it is in and what it has yet to free.
}

// New returns an empty queue for n threads.
func New[T comparable](n int) *Queue[T] {
	panic("TODO: implement New (about 6 lines)")
}

// Enqueue adds item at the back.
func (q *Queue[T]) Enqueue(id int, item T) {
	panic("TODO: implement Enqueue (about 15 lines)")
}

// Dequeue removes the item at the front; ok is false if the queue is empty.
func (q *Queue[T]) Dequeue(id int) (item T, ok bool) {
	// You unlink a node in epoch e. In which epochs may a thread that can still reach it have begun?
	panic("TODO: implement Dequeue (about 15 lines, and 25 to retire a node)")
}

// Contains reports whether item is in the queue.
func (q *Queue[T]) Contains(id int, item T) bool {
	panic("TODO: implement Contains (about 8 lines)")
}

// Close frees every node. It is the last call, and overlaps no other.
func (q *Queue[T]) Close() {
	panic("TODO: implement Close (about 10 lines)")
}
