// Package wakeup is a schedule that leaves a thread asleep at a queue that could serve it.
// The code to break is in the folder flawed, and the handout is ../README.md.
package wakeup

// Step is one step of a schedule.
type Step struct {
	Thread int    // 0, 1 or 2
	Do     string // a call to begin, or the next operation: "Lock", "Unlock", "Wait" or "Signal"
}

// New returns the steps in the order in which they happen.
func New() []Step {
	// One Signal wakes one thread. How many can have a reason to go on before that thread has run?
	panic("TODO: implement New")
}
