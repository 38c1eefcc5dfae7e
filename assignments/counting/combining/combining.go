// Package combining is a counter built from a software combining tree. It must be linearizable, and
// under load no word or lock may be changed by most of the calls. Use sync.Mutex and sync.Cond.
// The handout is ../README.md.
package combining

// Counter hands out 0, 1, 2, … to the threads 0 to n-1.
type Counter struct {
	// TODO: a binary tree. What must a node remember while two threads share it?
}

// New returns a counter for n threads, where n is 1 or more, and may be odd.
func New(n int) *Counter {
	panic("TODO: implement New (about 12 lines)")
}

// Next returns the next number.
func (c *Counter) Next(id int) int {
	// One thread carries two requests to the root. Which numbers are its own, and which its partner's?
	panic("TODO: implement Next (about 15 lines, and 60 for a node's methods)")
}
