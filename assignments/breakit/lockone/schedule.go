// Package lockone is a schedule that drives a lock made of two flags into a deadlock.
// The code to break is in the folder flawed, and the handout is ../README.md.
package lockone

// Step is one step of a schedule.
type Step struct {
	Thread int    // 0 or 1
	Do     string // a call to begin, or the next operation: "Load", "Store" or "CompareAndSwap"
}

// New returns the steps in the order in which they happen.
func New() []Step {
	// What does a thread wait for? Can both come to wait for it at once?
	panic("TODO: implement New")
}
