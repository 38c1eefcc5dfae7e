// Package deque is a schedule that makes a work deque give a wrong result.
// The code to break is in the folder flawed, and the handout is ../README.md.
package deque

// Step is one step of a schedule.
type Step struct {
	Thread int    // 0 is the owner, and 1 the thief
	Do     string // a call to begin, or the next operation: "Load", "Store" or "CompareAndSwap"
}

// New returns the steps in the order in which they happen.
func New() []Step {
	// The thief's swap finds the same top that it read. Is the same item still there?
	panic("TODO: implement New")
}
