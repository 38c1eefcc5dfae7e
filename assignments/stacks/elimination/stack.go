// Package elimination is a lock-free stack in which a Push and a Pop that run at the same time can
// cancel out, without changing the top. The handout is ../README.md.
package elimination

// Stack is a last-in, first-out stack for any number of threads.
type Stack[T any] struct {
	// TODO: the top node, and an array of slots in which calls can meet.
}

// New returns an empty stack.
func New[T any]() *Stack[T] {
	panic("TODO: implement New (about 1 line)")
}

// Push puts item on top. It must be lock-free.
func (s *Stack[T]) Push(item T) {
	// You have lost the race for the top, and meet another call. What if it is a Push too?
	panic("TODO: implement Push (about 10 lines, and about 20 for a slot)")
}

// Pop removes the newest item; ok is false if the stack is empty. It must be lock-free.
func (s *Stack[T]) Pop() (item T, ok bool) {
	// Your partner stops for ever in the middle of the meeting. Can you still finish?
	panic("TODO: implement Pop (about 10 lines)")
}
