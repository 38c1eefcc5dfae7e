// Package barrier is a schedule that leaves a thread waiting at a barrier that both have reached.
// The code to break is in the folder flawed, and the handout is ../README.md.
package barrier

// Step is one step of a schedule.
type Step struct {
	Thread int    // 0 or 1
	Do     string // a call to begin, or the next operation: "Add", "Load" or "Store"
}

// New returns the steps in the order in which they happen.
func New() []Step {
	// A waiting thread looks for one value of the counter. For how long is that value there?
	panic("TODO: implement New")
}
