// Package cancellable is a bounded first-in, first-out queue whose callers sleep until they can go
// on, or until their context is cancelled. The handout is ../README.md.
package cancellable

import "context"

// Queue is a queue for any number of threads.
type Queue[T any] struct {
	// TODO: the values, one lock, and conditions to sleep on.
}

// New returns an empty queue that holds up to capacity values. The capacity is 1 or more.
func New[T any](capacity int) *Queue[T] {
	panic("TODO: implement New (about 3 lines)")
}

// Put adds v at the back and returns nil, or changes nothing and returns ctx.Err().
func (q *Queue[T]) Put(ctx context.Context, v T) error {
	// A Cond knows nothing of contexts. Who wakes you when ctx is cancelled?
	panic("TODO: implement Put (about 8 lines, and a helper of about 14)")
}

// Take removes the value at the front, or changes nothing and returns ctx.Err().
func (q *Queue[T]) Take(ctx context.Context) (v T, err error) {
	// A Put wakes you, just as your context is cancelled. If you leave, who takes its value?
	panic("TODO: implement Take (about 8 lines)")
}
