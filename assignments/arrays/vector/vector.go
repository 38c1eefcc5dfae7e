// Package vector is a lock-free array that grows at its end. The handout is ../README.md.
package vector

// Vector is an array for any number of threads.
type Vector[T any] struct {
	// TODO: a length, and the current table of slots.
}

// New returns an empty vector with room for capacity values, which is 1 or more.
func New[T any](capacity int) *Vector[T] {
	panic("TODO: implement New (about 3 lines)")
}

// Len returns the number of values.
func (vec *Vector[T]) Len() int {
	panic("TODO: implement Len (1 line)")
}

// Push adds v at the end, and returns its index.
func (vec *Vector[T]) Push(v T) int {
	// It changes a slot and the length. Which comes first, and who finishes if you stop between them?
	panic("TODO: implement Push (about 15 lines, and 20 to grow)")
}

// Get returns the value at index i; ok is false if there is no such index.
func (vec *Vector[T]) Get(i int) (v T, ok bool) {
	panic("TODO: implement Get (about 5 lines)")
}

// Set replaces the value at index i, and returns false if there is no such index.
func (vec *Vector[T]) Set(i int, v T) bool {
	// Your slot may have been copied to a larger table already. How would you know?
	panic("TODO: implement Set (about 12 lines)")
}
