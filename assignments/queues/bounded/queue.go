// Package bounded is a first-in, first-out queue of limited capacity, whose callers sleep until
// they can go on. A Put and a Take must be able to run side by side. The handout is ../README.md.
package bounded

// Queue is a queue for any number of threads.
type Queue[T any] struct {
	// TODO: a lock and a condition for each end. How does one end learn how full the queue is?
}

// New returns an empty queue that holds up to capacity values. The capacity is 1 or more.
func New[T any](capacity int) *Queue[T] {
	panic("TODO: implement New (about 5 lines)")
}

// Put adds v at the back. It sleeps while the queue is full.
func (q *Queue[T]) Put(v T) {
	// A Take has seen that the queue is empty, and is not yet asleep. What if you wake it now?
	panic("TODO: implement Put (about 12 lines)")
}

// Take removes the value at the front. It sleeps while the queue is empty.
func (q *Queue[T]) Take() T {
	// Two threads sleep in Put, and two values are taken. Do both wake?
	panic("TODO: implement Take (about 12 lines)")
}
