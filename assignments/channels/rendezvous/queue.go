// Package rendezvous is a synchronous queue: each Put waits for a Take, and each Take for a Put. The
// handout is ../README.md.
package rendezvous

// Queue is for any number of threads.
type Queue[T any] struct {
	// TODO: a lock-free queue of waiting calls, each with a kit.Parker of its own.
}

// New returns a queue at which nobody waits.
func New[T any]() *Queue[T] {
	panic("TODO: implement New (about 4 lines)")
}

// Put sleeps until a Take has v.
func (q *Queue[T]) Put(v T) {
	// You find no Take, and a Take finds no Put. What keeps you from both joining the line?
	panic("TODO: implement Put (1 line, and a helper of about 25)")
}

// Take sleeps until a Put gives it a value.
func (q *Queue[T]) Take() T {
	panic("TODO: implement Take (about 2 lines)")
}
