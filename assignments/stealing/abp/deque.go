// Package abp is the bounded work deque of Arora, Blumofe and Plaxton. One owner pushes and pops
// at the bottom, and other threads steal from the top. Every call must be wait-free.
// Use sync/atomic and the kit, and no locks. The handout is ../README.md.
package abp

// Deque is a work deque in one array.
type Deque[T any] struct {
	// TODO: the slots and both ends. Which end needs a stamp? Can a thief read a slot as the owner writes it?
}

// New returns an empty deque. The capacity is a power of two, 2 or more.
func New[T any](capacity int) *Deque[T] {
	panic("TODO: implement New (about 2 lines)")
}

// PushBottom adds v at the bottom. The owner calls it at most capacity times since New, or since
// PopBottom last failed.
func (d *Deque[T]) PushBottom(v T) {
	// Two writes. After which of them may a thief look?
	panic("TODO: implement PushBottom (about 3 lines)")
}

// PopBottom gives the owner the newest value; ok is false if the deque is empty.
func (d *Deque[T]) PopBottom() (v T, ok bool) {
	// When can a thief want the same value? How does the array become free again?
	panic("TODO: implement PopBottom (about 20 lines)")
}

// Steal gives any other thread the oldest value; ok is false if the deque is empty, and may be if
// the call overlaps another removal.
func (d *Deque[T]) Steal() (v T, ok bool) {
	// You stop just before your last step, and the owner empties and refills the deque. Will you notice?
	panic("TODO: implement Steal (about 10 lines)")
}
