// Package diffracting is a counter built from a diffracting tree. It must be quiescently
// consistent, and under load no word may be changed by nearly all calls. Use sync/atomic and no
// locks. The handout is ../README.md.
package diffracting

// Counter hands out 0, 1, 2, … to the threads 0 to n-1.
type Counter struct {
	// TODO: a tree of balancers, each a prism and a toggle, with a counter at each leaf.
}

// New returns a counter for n threads, where n is 1 or more.
func New(n int) *Counter {
	panic("TODO: implement New (about 10 lines)")
}

// Next returns a number that no other call gets. Once no call is running, none has been skipped.
func (c *Counter) Next(id int) int {
	// You give up waiting in the prism just as a partner arrives. How do both of you learn the same outcome?
	panic("TODO: implement Next (about 6 lines, and 25 for a balancer and its prism)")
}
