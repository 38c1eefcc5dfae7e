// Package list removes two neighbours at once.
package list

// Step is one step of a schedule.
type Step struct {
	Thread int
	Do     string
}

// New returns the schedule.
func New() []Step {
	return []Step{
		{0, "Remove(10)"}, {0, "Load"}, {0, "Load"}, // it will link the head to 20
		{1, "Remove(20)"}, {1, "Load"}, {1, "Load"}, {1, "Load"},
		{1, "CompareAndSwap"}, // links 10 to 30
		{0, "CompareAndSwap"}, // and 20 is back
	}
}
