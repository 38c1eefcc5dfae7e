// Package counter is the warm-up: a shared counter that hands out 0, 1, 2, … and never gives the
// same number twice. Build it from atomic Load and CompareAndSwap; Add and locks are not allowed.
// The handout, ../README.md, walks through it.
package counter

// Counter hands out consecutive numbers to any number of threads.
type Counter struct {
	// TODO: the next number. Several threads read and write it, so which type must it have?
}

// New returns a counter at 0, for threads with ids 0 to n-1.
func New(n int) *Counter {
	panic("TODO: implement New (1 line)")
}

// Next returns the counter's value and adds 1 to it, as one step. It must be lock-free.
func (c *Counter) Next(id int) int {
	// Two threads read the same value. Which single step decides who may keep it?
	panic("TODO: implement Next (about 6 lines)")
}
