// Package casonly adds a key behind a node that has been removed.
package casonly

// Step is one step of a schedule.
type Step struct {
	Thread int
	Do     string
}

// New returns the schedule.
func New() []Step {
	return []Step{
		{0, "Add(15)"}, {0, "Load"}, {0, "Load"}, {0, "Store"}, // it will link 10 to 15
		{1, "Remove(10)"}, {1, "Load"}, {1, "Load"}, {1, "CompareAndSwap"},
		{1, "Load"},           // nothing has changed behind 10, so far
		{0, "CompareAndSwap"}, // succeeds, on a node that is out of the list
	}
}
