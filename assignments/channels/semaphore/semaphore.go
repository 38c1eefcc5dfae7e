// Package semaphore lends out permits, several at a time and in the order of the requests. The handout
// is ../README.md.
package semaphore

import "context"

// Semaphore is for any number of threads.
type Semaphore struct {
	// TODO: channels. Which one counts the permits, and which one is the line?
}

// New returns a semaphore with so many permits, all free. There is at least one.
func New(permits int) *Semaphore {
	panic("TODO: implement New (1 line)")
}

// Acquire takes n permits and returns nil, or takes none and returns ctx.Err().
func (s *Semaphore) Acquire(ctx context.Context, n int) error {
	// You have two of your three permits when ctx ends. Who is waiting for them?
	panic("TODO: implement Acquire (about 16 lines)")
}

// Release gives back the n permits of one Acquire.
func (s *Semaphore) Release(n int) {
	panic("TODO: implement Release (about 3 lines)")
}
