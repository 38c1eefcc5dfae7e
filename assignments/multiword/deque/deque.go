// Package deque is Herlihy, Luchangco and Moir's double-ended queue in an array. It must be
// linearizable and obstruction-free, and its two ends must keep out of each other's way.
// Use sync/atomic or kit.Stamped, and no locks. The handout is ../README.md.
package deque

// Deque is a deque that any thread may use at either end.
type Deque[T any] struct {
	// TODO: an array of slots. Each holds a left null, an item or a right null, and a version.
}

// New returns an empty deque with room for capacity/2 items at each end. The capacity is even.
func New[T any](capacity int) *Deque[T] {
	panic("TODO: implement New (about 12 lines)")
}

// PushRight adds v at the right end, or reports false if there is no room there.
func (d *Deque[T]) PushRight(v T) bool {
	// A push and a pop change different slots. How does each make sure that the other notices?
	panic("TODO: implement PushRight (about 18 lines, and 8 to find the end)")
}

// PopRight removes the item at the right end; ok is false if the deque is empty.
func (d *Deque[T]) PopRight() (v T, ok bool) {
	// You have read a left null and then a right null. Were they ever side by side?
	panic("TODO: implement PopRight (about 20 lines)")
}

// PushLeft is the mirror image of PushRight.
func (d *Deque[T]) PushLeft(v T) bool {
	panic("TODO: implement PushLeft (1 line, if the two ends share their code)")
}

// PopLeft is the mirror image of PopRight.
func (d *Deque[T]) PopLeft() (v T, ok bool) {
	panic("TODO: implement PopLeft (1 line, if the two ends share their code)")
}
