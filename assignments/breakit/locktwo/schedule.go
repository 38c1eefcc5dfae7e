// Package locktwo is a schedule that leaves a thread waiting for ever at a lock that nobody holds.
// The code to break is in the folder flawed, and the handout is ../README.md.
package locktwo

// Step is one step of a schedule.
type Step struct {
	Thread int    // 0 or 1
	Do     string // a call to begin, or the next operation: "Load", "Store" or "CompareAndSwap"
}

// New returns the steps in the order in which they happen.
func New() []Step {
	// Whose step ends a thread's wait? Does that step have to come?
	panic("TODO: implement New")
}
