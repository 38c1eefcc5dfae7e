// Package wakeup puts two items in before the one taker that was woken has run.
package wakeup

// Step is one step of a schedule.
type Step struct {
	Thread int
	Do     string
}

// New returns the schedule.
func New() []Step {
	return []Step{
		{0, "Take()"}, {0, "Lock"}, {0, "Wait"},
		{1, "Take()"}, {1, "Lock"}, {1, "Wait"},
		{2, "Put(1)"}, {2, "Lock"}, {2, "Signal"}, {2, "Unlock"}, // wakes thread 0
		{2, "Put(2)"}, {2, "Lock"}, {2, "Unlock"}, // the queue was not empty, so nobody wakes thread 1
	}
}
