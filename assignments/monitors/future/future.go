// Package future is a value that is set once, and that threads sleep for without a lock. The
// handout is ../README.md.
package future

// Future is a value for any number of threads.
type Future[T any] struct {
	// TODO: the value, and the waiters, each with a kit.Parker of its own.
}

// New returns a future that is not set.
func New[T any]() *Future[T] {
	panic("TODO: implement New (1 line)")
}

// Set gives the future its value and returns true, unless it has one. It must be lock-free.
func (f *Future[T]) Set(v T) (first bool) {
	panic("TODO: implement Set (about 7 lines)")
}

// Get sleeps until the future is set, and returns its value.
func (f *Future[T]) Get() T {
	// Set wakes all the waiters just before you join them. Who will wake you?
	panic("TODO: implement Get (about 12 lines)")
}
