// Package casonly is a schedule that makes a list without marks lose an update.
// The code to break is in the folder flawed, and the handout is ../README.md.
package casonly

// Step is one step of a schedule.
type Step struct {
	Thread int    // 0 or 1
	Do     string // a call to begin, or the next operation: "Load", "Store" or "CompareAndSwap"
}

// New returns the steps in the order in which they happen.
func New() []Step {
	// Remove looks at its node once more. What stops anybody from changing that node afterwards?
	panic("TODO: implement New")
}
