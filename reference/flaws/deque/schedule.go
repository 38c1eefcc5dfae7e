// Package deque has the owner empty and refill the deque behind a thief's back.
package deque

// Step is one step of a schedule.
type Step struct {
	Thread int
	Do     string
}

// New returns the schedule.
func New() []Step {
	return []Step{
		{1, "Steal()"}, {1, "Load"}, {1, "Load"}, {1, "Load"}, // sees 10 at top 0
		{0, "PopBottom()"}, {0, "Load"}, {0, "Store"}, {0, "Load"}, {0, "Load"}, // takes 30
		{0, "PopBottom()"}, {0, "Load"}, {0, "Store"}, {0, "Load"}, {0, "Load"}, // takes 20
		{0, "PopBottom()"}, {0, "Load"}, {0, "Store"}, {0, "Load"}, {0, "Load"}, // wants 10
		{0, "Store"}, {0, "CompareAndSwap"}, // gets it, and top is 0 again
		{0, "PushBottom(40)"}, {0, "Load"}, {0, "Store"}, {0, "Store"},
		{1, "CompareAndSwap"}, // hands out 10 again, and loses 40
	}
}
