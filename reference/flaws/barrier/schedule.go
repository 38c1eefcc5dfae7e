// Package barrier has a fast thread come back before the slow one has looked.
package barrier

// Step is one step of a schedule.
type Step struct {
	Thread int
	Do     string
}

// New returns the schedule.
func New() []Step {
	return []Step{
		{0, "Await(0)"}, {0, "Add"},
		{1, "Await(1)"}, {1, "Add"}, {1, "Store"}, // the first round is over
		{1, "Await(1)"}, {1, "Add"}, // before thread 0 has seen the 0
	}
}
