// Package chaselev is Chase and Lev's unbounded work deque. One owner pushes and pops at the
// bottom, and other threads steal from the top. It must be linearizable and lock-free, and the
// owner may use a read-modify-write only for the last value.
// Use sync/atomic and the kit, and no locks. The handout is ../README.md.
package chaselev

// Deque is a work deque in a circular array that grows.
type Deque[T any] struct {
	// TODO: the array and both ends. If the top only ever goes up, does it need a stamp?
}

// New returns an empty deque. The capacity, a power of two and 2 or more, is its first size.
func New[T any](capacity int) *Deque[T] {
	panic("TODO: implement New (about 4 lines)")
}

// PushBottom adds v at the bottom. Only the owner calls it.
func (d *Deque[T]) PushBottom(v T) {
	// Thieves go on stealing while you copy. Which index must each value have afterwards?
	panic("TODO: implement PushBottom (about 15 lines, with growing)")
}

// PopBottom gives the owner the newest value; ok is false if the deque is empty.
func (d *Deque[T]) PopBottom() (v T, ok bool) {
	// Does it matter whether you first move the bottom or first look at the top?
	panic("TODO: implement PopBottom (about 15 lines)")
}

// Steal gives any other thread the oldest value; ok is false only if the deque is empty.
func (d *Deque[T]) Steal() (v T, ok bool) {
	// There are four things to read. How soon can the owner reuse the slot of a value that you have won?
	panic("TODO: implement Steal (about 10 lines)")
}
