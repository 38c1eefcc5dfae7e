// Package hazard is a lock-free stack that takes its nodes from kit.Alloc and frees them, safely, with
// hazard pointers. The handout is ../README.md.
package hazard

// Stack is a last-in, first-out stack for the threads with ids 0 to n-1.
type Stack[T any] struct {
	// TODO: the top, and for each thread what it is reading and what it has yet to free.
}

// New returns an empty stack for n threads.
func New[T any](n int) *Stack[T] {
	panic("TODO: implement New (1 line)")
}

// Push puts item on top.
func (s *Stack[T]) Push(id int, item T) {
	panic("TODO: implement Push (about 8 lines)")
}

// Pop removes the newest item; ok is false if the stack is empty.
func (s *Stack[T]) Pop(id int) (item T, ok bool) {
	// The node may be freed between your load and your announcement. How do you find out?
	panic("TODO: implement Pop (about 15 lines, and 20 to retire a node)")
}

// Close frees every node. It is the last call, and overlaps no other.
func (s *Stack[T]) Close() {
	panic("TODO: implement Close (about 10 lines)")
}
