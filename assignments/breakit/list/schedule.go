// Package list is a schedule that makes a list without locks lose an update.
// The code to break is in the folder flawed, and the handout is ../README.md.
package list

// Step is one step of a schedule.
type Step struct {
	Thread int    // 0 or 1
	Do     string // a call to begin, or the next operation: "Load", "Store" or "CompareAndSwap"
}

// New returns the steps in the order in which they happen.
func New() []Step {
	// A CompareAndSwap checks one link. What does it fail to check about the node that the link is in?
	panic("TODO: implement New")
}
