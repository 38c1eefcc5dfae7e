// Package treiber is a lock-free stack, kept as a linked list. The handout is ../README.md.
package treiber

// Stack is a last-in, first-out stack for any number of threads.
type Stack[T any] struct {
	// TODO: the top node. Which fields of a node can change once other threads see it?
}

// New returns an empty stack.
func New[T any]() *Stack[T] {
	panic("TODO: implement New (about 1 line)")
}

// Push puts item on top. It must be lock-free.
func (s *Stack[T]) Push(item T) {
	// Another thread changes the top after you have read it. What must you do again?
	panic("TODO: implement Push (about 10 lines)")
}

// Pop removes the newest item; ok is false if the stack is empty. It must be lock-free.
func (s *Stack[T]) Pop() (item T, ok bool) {
	// Two threads read the same top. Which single step decides who gets it?
	panic("TODO: implement Pop (about 10 lines)")
}
