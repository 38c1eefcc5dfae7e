// Package aba is a schedule that makes a recycling stack give a wrong result.
// The code to break is in the folder flawed, and the handout is ../README.md.
package aba

// Step is one step of a schedule.
type Step struct {
	Thread int    // 0 or 1
	Do     string // a call to begin, or the next operation: "Load", "Store" or "CompareAndSwap"
}

// New returns the steps in the order in which they happen.
func New() []Step {
	// Pop's CompareAndSwap sees the same node on top. Does that mean that nothing has happened?
	panic("TODO: implement New")
}
