// Package exchanger is a meeting place at which two threads swap values. The handout is ../README.md.
package exchanger

import "time"

// Exchanger pairs off the calls of any number of threads.
type Exchanger[T any] struct {
	// TODO: a slot. What must a thread that arrives be able to learn from it, in one step?
}

// New returns an exchanger at which nobody is waiting.
func New[T any]() *Exchanger[T] {
	panic("TODO: implement New (about 1 line)")
}

// Exchange waits for another call, and returns that call's value while that call returns mine.
// If none has come when patience is over, ok is false, and no call ever gets mine.
func (e *Exchanger[T]) Exchange(mine T, patience time.Duration) (theirs T, ok bool) {
	// Your patience ends just as a partner arrives. Which single step decides whether you met?
	panic("TODO: implement Exchange (about 30 lines)")
}
