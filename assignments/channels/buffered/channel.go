// Package buffered is a bounded first-in, first-out queue that can be closed. The handout is ../README.md.
package buffered

// Channel is for any number of threads.
type Channel[T any] struct {
	// TODO: the values, whether it is closed, one lock, and conditions to sleep on.
}

// New returns an open, empty channel that holds up to capacity values. The capacity is 1 or more.
func New[T any](capacity int) *Channel[T] {
	panic("TODO: implement New (about 3 lines)")
}

// Send sleeps until there is room, and adds v. If the channel is closed first, it returns false.
func (c *Channel[T]) Send(v T) (sent bool) {
	panic("TODO: implement Send (about 11 lines)")
}

// Receive sleeps until there is a value, and removes it. It returns false if none can ever come.
func (c *Channel[T]) Receive() (v T, ok bool) {
	// The channel is closed. What about the values that are still in it?
	panic("TODO: implement Receive (about 11 lines)")
}

// Close ends all sending. Closing again does nothing.
func (c *Channel[T]) Close() {
	// Who may be asleep now, and how many of them?
	panic("TODO: implement Close (about 5 lines)")
}
